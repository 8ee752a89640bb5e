#!/bin/sh
# Power-cycles a device if a check of it fails. It also works while the window is open.
# The device is wired normally closed, so it has power unless the relay is on. Even a crash of this
# computer cannot leave it off, since the board times the pulse.
set -eu
if [ $# -lt 2 ] || ! command -v "$2" >/dev/null; then
    echo "Usage: revive.sh RELAY CHECK..., as in: revive.sh Router ping -c 1 router.example" >&2
    exit 2
fi
relay=$1
shift

"$@" && exit
echo "The check failed, so $relay gets 10 s without power."
relaydeck-cli pulse "$relay" 10s
