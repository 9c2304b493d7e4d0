# shellcheck shell=bash disable=SC2034
# The Debian 12 packages that each kind of work needs, and their installation. Sourced by ./run.

BUILD_PACKAGES=(
    gcc libc6-dev meson ninja-build pkgconf gettext
    libglib2.0-dev libcjson-dev libcglm-dev libgeos-dev libzstd-dev libdeflate-dev libassimp-dev
    libsqlite3-dev ocl-icd-opencl-dev pocl-opencl-icd
    libepoxy-dev libgdk-pixbuf-2.0-dev libmeshoptimizer-dev libegl1 libegl-mesa0 libgl1
    libgl1-mesa-dri libgtk-4-dev libadwaita-1-dev adwaita-icon-theme librsvg2-common
)
TEST_PACKAGES=(
    libcunit1-dev python3 python3-numpy python3-scipy python3-shapely python3-matplotlib
    python3-jsonschema python3-h5py blender oclgrind parallel ffmpeg
    xvfb xauth xdotool dbus-x11 fonts-cantarell
    git locales dpkg-dev groff-base desktop-file-utils appstream shared-mime-info
)
LINT_PACKAGES=(git clang-format clang-tidy shellcheck flake8 mypy)
BENCH_PACKAGES=(g++ librecast-dev)
FARM_PACKAGES=(slurmctld slurmd slurm-client munge)

is_debian() {
    # shellcheck source=/dev/null
    command -v apt-get >/dev/null && (source /etc/os-release && [[ $ID == debian ]])
}

# Installs those of the packages that are missing. On another system, only names them.
need_packages() {
    if ! is_debian; then
        echo "This is not Debian, so nothing is installed. Its names for what is needed are:" >&2
        echo "  $*" | fold -s -w 100 >&2
        return
    fi
    local missing=() package as_root=()
    for package in "$@"; do
        [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null) == installed* ]] ||
            missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "There is no sudo. As root, run: apt-get install ${missing[*]}" >&2
            return 1
        fi
        as_root=(sudo)
    fi
    echo "Installing ${missing[*]}"
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}"
}
