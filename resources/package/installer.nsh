; Offers Yonder for sftp:// and ssh:// under Default Apps, and puts the command on the PATH.
!include WinMessages.nsh

!macro editUserPath FLAGS
  nsExec::Exec '"$SYSDIR\WindowsPowerShell\v1.0\powershell.exe" -NoProfile -ExecutionPolicy Bypass -File "$INSTDIR\resources\user-path.ps1" ${FLAGS}'
  Pop $0
  SendMessage ${HWND_BROADCAST} ${WM_SETTINGCHANGE} 0 "STR:Environment" /TIMEOUT=2000
!macroend

; A program that already has the scheme keeps it, until the user chooses.
!macro offerScheme SCHEME
  WriteRegStr SHCTX "Software\Classes\${SCHEME}" "URL Protocol" ""
  WriteRegStr SHCTX "Software\Yonder\Capabilities\URLAssociations" "${SCHEME}" "Yonder.Url"
!macroend

!macro customInstall
  WriteRegStr SHCTX "Software\Classes\Yonder.Url" "" "SSH or SFTP link"
  WriteRegStr SHCTX "Software\Classes\Yonder.Url\DefaultIcon" "" "$INSTDIR\Yonder.exe,0"
  ; After the two dashes nothing is an option, even if the link breaks out of its quotes.
  WriteRegStr SHCTX "Software\Classes\Yonder.Url\shell\open\command" "" '"$INSTDIR\Yonder.exe" -- "%1"'
  WriteRegStr SHCTX "Software\Yonder\Capabilities" "ApplicationName" "Yonder"
  WriteRegStr SHCTX "Software\Yonder\Capabilities" "ApplicationDescription" "A desktop explorer for remote systems"
  WriteRegStr SHCTX "Software\RegisteredApplications" "Yonder" "Software\Yonder\Capabilities"
  !insertmacro offerScheme sftp
  !insertmacro offerScheme ssh
  !insertmacro editUserPath ""
!macroend

!macro customUnInstall
  DeleteRegKey SHCTX "Software\Classes\Yonder.Url"
  DeleteRegKey SHCTX "Software\Yonder"
  DeleteRegValue SHCTX "Software\RegisteredApplications" "Yonder"
  !insertmacro editUserPath "-Remove"
!macroend
