# Builds the packages on each system. For a tag, it also drafts a release that holds them.
# This workflow has not been run on any system yet, and neither have the AppImage, the dmg or the Windows installer
# been built. docs/install.md lists what has been run.
name: Release
on:
  push:
    tags: ["v*"]
  workflow_dispatch:
permissions:
  contents: read

jobs:
  package:
    strategy:
      fail-fast: false
      matrix:
        # node-pty is installed for the machine's own processor, so each has a runner.
        include:
          - { runner: ubuntu-latest, command: release/linux-unpacked/yonder }
          - { runner: macos-latest, command: release/mac-arm64/Yonder.app/Contents/Resources/yonder }
          - { runner: windows-latest, command: release/win-unpacked/bin/yonder.cmd }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 30
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - name: Check that the tag is the version
        if: github.ref_type == 'tag'
        run: test "$GITHUB_REF_NAME" = "v$(node -p 'require("./package.json").version')"
      - run: npm run package -- --official
      - name: Run the packaged command
        env:
          YONDER: ${{ matrix.command }}
          YONDER_HOME: ${{ runner.temp }}/yonder
        run: |
          "$YONDER" ls docs | grep install.md
          "$YONDER" plugin ls | grep -i teams
      - if: runner.os == 'Linux'
        run: npm pack --pack-destination release
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.runner }}
          if-no-files-found: error
          path: |
            release/*.AppImage
            release/*.deb
            release/*.dmg
            release/*.exe
            release/*.tgz

  draft:
    if: github.ref_type == 'tag'
    needs: package
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - env:
          GH_TOKEN: ${{ github.token }}
        run: |
          sha256sum yonder* > SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --draft --generate-notes yonder* SHA256SUMS
