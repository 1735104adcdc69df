# Read by `npm run package`, which adds the runtime and the hooks of scripts/package: the command and the fuses.
appId: org.yonder.Yonder
productName: Yonder
artifactName: ${name}-${version}-${os}-${arch}.${ext}
icon: resources/icon.svg
publish: null
directories:
  output: release
  buildResources: resources/package
extraMetadata:
  author: Yonder maintainers
  desktopName: yonder.desktop

# Plug-in threads and the command need real files.
asar: false
# node-pty comes built for Node-API, and ssh2 does without its native parts.
npmRebuild: false
files:
  - package.json
  - "!**/node_modules/{cpu-features,nan,buildcheck}{,/**}"
  - "!**/node_modules/ssh2/lib/protocol/crypto/{build,src,binding.gyp}{,/**}"
  - "!**/node_modules/**/*.{map,ts,mts,cts,bare}"
# Under `files`, a plug-in would lose files for their names alone, such as *.d.ts.
extraResources:
  - from: dist
    to: app/dist
    filter: ["**/*", "!cli/main.js.cache"]
electronLanguages: [en, en-US]

protocols:
  - name: SSH and SFTP
    schemes: [sftp, ssh]
    role: Viewer

linux:
  target: [AppImage, deb]
  executableName: yonder
  # electron-builder adds %U.
  executableArgs: [--from-desktop]
  syncDesktopName: true
  category: Network;FileTransfer;RemoteAccess
  synopsis: Desktop explorer for remote systems
  maintainer: Yonder maintainers
  desktop:
    entry:
      GenericName: Remote System Explorer
      Keywords: ssh;sftp;scp;terminal;server;
deb:
  appArmorProfile: resources/package/apparmor-profile
  depends: [libgtk-3-0, libnss3, libgbm1, libasound2, libxss1, libxtst6]
  recommends: [openssh-client, libsecret-1-0, xdg-utils]

mac:
  target: dmg
  category: public.app-category.developer-tools
  extraResources:
    - from: resources/package/yonder.sh
      to: yonder

win:
  target: nsis
  extraFiles:
    - from: resources/package/yonder.cmd
      to: bin/yonder.cmd
  extraResources:
    - from: resources/package/user-path.ps1
      to: user-path.ps1
nsis:
  include: resources/package/installer.nsh
