#!/usr/bin/env bash
# test-systems.sh [STEP...]: proves the last commit in chroots of other Debian releases. It needs
# root. The chroots are kept in $THRONG_SYSTEMS and used again; the step `fresh` removes them.
# The steps are the step_ functions below. Those after `demo` use what it has built.
set -euo pipefail
cd "$(dirname "$0")/.."
source_folder=$PWD
systems=${THRONG_SYSTEMS:-/var/tmp/throng-systems}
shared=${THRONG_SHARED:-$source_folder/../shared}
out=$source_folder/out/systems
ALL_STEPS=(demo editor assets mesa tarball tests)
((EUID == 0)) || exec sudo --preserve-env=THRONG_SYSTEMS,THRONG_SHARED tools/test-systems.sh "$@"

# inside CHROOT SCRIPT: mounts and processes end with it. /out is out/systems.
inside() {
    local root=$systems/$1
    mkdir -p "$root"/{out,src/shared} "$out"
    # shellcheck disable=SC2016
    unshare --mount --pid --fork --kill-child bash -ec '
        mount -t proc proc "$1/proc"
        mount --rbind /dev "$1/dev"
        mount --rbind /sys "$1/sys"
        mount --bind "$3" "$1/out"
        [[ ! -d $4 ]] || mount --bind -o ro "$4" "$1/src/shared"
        exec chroot "$1" env -i PATH=/usr/sbin:/usr/bin HOME=/root LANG=C.UTF-8 CFLAGS=-g0 \
            DEBIAN_FRONTEND=noninteractive bash -ec "$2"' - "$root" "$2" "$out" "$shared"
}

# make_chroot NAME RELEASE PACKAGE...
make_chroot() {
    local root=$systems/$1 mirror
    if [[ ! -e $root/usr/sbin/policy-rc.d ]]; then
        # shellcheck disable=SC2016
        mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
        mkdir -p "$systems"
        rm -rf --one-file-system "$root"
        debootstrap --variant=minbase "$2" "$root" "${mirror:?apt knows no mirror of Debian}" \
            >"$root.log"
        # Packages are to start no services. This also marks the chroot as whole.
        install -m755 <(printf '#!/bin/sh\nexit 101\n') "$root/usr/sbin/policy-rc.d"
    fi
    # A host whose mirror is a dated snapshot is set up to accept it. The chroot follows the host.
    apt-config dump Acquire::Check-Valid-Until >"$root/etc/apt/apt.conf.d/50host"
    inside "$1" "dpkg -s ${*:3} >/dev/null 2>&1 || { apt-get update -qq &&
        apt-get install -y -qq --no-install-recommends ${*:3}; }" >>"$root.log"
}

step_fresh() {
    rm -rf --one-file-system "$systems"/{trixie,unstable,bare,bookworm}
}

step_demo() {
    local release
    for release in trixie unstable; do
        make_chroot "$release" "$release" ccache
        rm -rf --one-file-system "$systems/$release/src/throng"
        git -c safe.directory='*' clone --quiet "$source_folder" "$systems/$release/src/throng"
        inside "$release" "cd /src/throng; ./run demo; cp out/demo.png /out/demo-$release.png"
    done
}

step_editor() {
    make_chroot trixie trixie weston xvfb xauth x11-apps netpbm fonts-cantarell
    inside trixie "/src/throng/tools/editor-screenshots.sh /out"
}

step_assets() {
    [[ -d $shared ]] || { echo "Skipped: $shared is absent" && return; }
    local release
    tools/inspect-assets.sh build/throng "$shared/assets" "$out/assets-here"
    for release in trixie unstable; do
        inside "$release" "cd /src/throng
            tools/inspect-assets.sh build/throng ../shared/assets /out/assets-$release"
    done
    python3 tools/compare_assets.py "$out"/assets-{here,trixie,unstable}
}

step_mesa() {
    make_chroot trixie trixie mesa-opencl-icd libcunit1-dev
    # shellcheck disable=SC2016
    inside trixie 'cd /src/throng
        export RUSTICL_ENABLE=llvmpipe OCL_ICD_VENDORS=/etc/OpenCL/vendors/rusticl.icd
        build/throng devices --check
        for run in 1 2 3 4 5; do
            build/throng simulate data/examples/plaza.throng -o /tmp/$run.tracks --quiet
            cmp /tmp/1.tracks /tmp/$run.tracks
        done
        meson configure build -Dtests=enabled >/dev/null
        meson test -C build --test-args among_walls sim/crowd/test-reference-scenes'
}

# bake_from_tarball CHROOT WORDS: as an ordinary user, in a folder with a space in its name.
bake_from_tarball() {
    inside "$1" "id artist >/dev/null 2>&1 || useradd --create-home artist
        setpriv --reuid artist --regid artist --clear-groups --reset-env bash -ec '
            cd; rm -rf .cache my\\ tools; mkdir my\\ tools; cd my\\ tools
            tar -xf /out/throng.tar.gz --strip-components 1
            RUSTICL_ENABLE=llvmpipe bin/throng bake share/throng/examples/plaza.throng -o a.glb $2'"
}

step_tarball() {
    mkdir -p "$out"
    cp "$(./run package | tail -n 1)" "$out/throng.tar.gz"
    make_chroot bare trixie pocl-opencl-icd
    bake_from_tarball bare ""
    # Mesa 22.3 either proves itself or is passed over.
    make_chroot bookworm bookworm pocl-opencl-icd mesa-opencl-icd
    bake_from_tarball bookworm "--device llvmpipe" || bake_from_tarball bookworm ""
}

step_tests() {
    make_chroot trixie trixie git
    inside trixie "cd /src/throng; ./run test"
}

steps=("$@")
((${#steps[@]})) || steps=("${ALL_STEPS[@]}")
for step in "${steps[@]}"; do
    declare -F "step_$step" >/dev/null ||
        { echo "There is no step $step. There are: fresh ${ALL_STEPS[*]}" >&2 && exit 2; }
done
for step in "${steps[@]}"; do
    echo "== $step"
    "step_$step"
done
echo "Passed: ${steps[*]}. Pictures are in $out"
