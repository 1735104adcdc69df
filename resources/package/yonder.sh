#!/bin/sh
# The yonder command of the Linux and macOS packages: the app's own Electron, run as Node.
here=$(dirname "$(readlink -f "$0")")
if [ -d "$here/../MacOS" ]; then
  electron=$here/../MacOS/Yonder app=$here/app
else
  electron=$here/yonder-window app=$here/resources/app
fi

# An AppImage puts this first where the system forbids Chromium's sandbox.
if [ "$1" = --no-sandbox ]; then
  export YONDER_NO_SANDBOX=1
  shift
fi

# From the desktop entry. What follows is a link that anyone may have written, and never an option.
if [ "$1" = --from-desktop ]; then
  shift
  unset ELECTRON_RUN_AS_NODE
  if [ -n "$YONDER_NO_SANDBOX" ] || [ "$(id -u)" = 0 ]; then exec "$electron" --no-sandbox -- "$@"; fi
  exec "$electron" -- "$@"
fi

ELECTRON_RUN_AS_NODE=1 exec "$electron" "$app/dist/cli/yonder.js" "$@"
