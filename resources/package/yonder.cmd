@echo off
rem The yonder command of the Windows package: the app's own Electron, run as Node.
setlocal
set ELECTRON_RUN_AS_NODE=1
"%~dp0..\Yonder.exe" "%~dp0..\resources\app\dist\cli\yonder.js" %*
exit /b %errorlevel%
