#!/usr/bin/env bash
# editor-screenshots.sh FOLDER: opens the built editor on X11 and on Wayland, with OpenGL and with
# OpenGL ES, and saves a picture of each. Fails if the viewport does not draw in that dialect.
set -euo pipefail
folder=$(realpath "$1")
cd "$(dirname "$0")/.."
scratch=$(mktemp -d)
trap 'jobs -rp | xargs -r kill || true; rm -rf "$scratch"' EXIT
export XDG_RUNTIME_DIR=$scratch XDG_STATE_HOME=$scratch XDG_CONFIG_HOME=$scratch GTK_A11Y=none \
    DBUS_SESSION_BUS_ADDRESS=disabled: G_MESSAGES_DEBUG=Throng
PATIENCE_SECONDS=300

wait_until() {
    local deadline=$((SECONDS + PATIENCE_SECONDS))
    until "$@"; do
        ((SECONDS < deadline)) || { echo "Waited in vain for: $*" >&2 && exit 1; }
        sleep 1
    done
}

is_idle() {
    local before
    before=$(cut -d' ' -f14 "/proc/$1/stat")
    sleep 3
    (($(cut -d' ' -f14 "/proc/$1/stat") - before < 3)) && [[ -z $(cat /proc/"$1"/task/*/children) ]]
}

capture_x11() {
    xwd -root -silent | xwdtopnm 2>/dev/null | pnmtopng >"$1"
}

capture_wayland() {
    (cd "$scratch" && weston-screenshooter && mv wayland-screenshot*.png "$1")
}

# shoot BACKEND NAME DISABLED_API VERSION_PATTERN
shoot() {
    local log=$folder/editor-$1-$2.log editor
    GDK_BACKEND=$1 GDK_DISABLE=$3 build/throng-editor data/examples/plaza.throng >"$log" 2>&1 &
    editor=$!
    wait_until grep -q "viewport draws with" "$log"
    wait_until is_idle "$editor"
    "capture_$1" "${log%.log}.png"
    kill "$editor"
    grep "viewport draws with $4" "$log"
    if grep -E "CRITICAL|ERROR" "$log"; then exit 1; fi
}

Xvfb -displayfd 3 -nolisten tcp -noreset -screen 0 1280x800x24 3>"$scratch/display" 2>/dev/null &
weston --backend=headless --renderer=gl --debug --socket=throng --width=1280 --height=800 \
    --idle-time=0 --shell=kiosk >"$folder/weston.log" 2>&1 &
wait_until test -s "$scratch/display" -a -S "$scratch/throng"
DISPLAY=:$(<"$scratch/display")
export DISPLAY WAYLAND_DISPLAY=throng
for backend in x11 wayland; do
    shoot "$backend" gl gles-api "[0-9]"
    shoot "$backend" gles gl-api "OpenGL ES"
done
