# shellcheck shell=bash
# Installs the packages of tools/packages.sh, or names them. Sourced by ./run, after that file.

# Fedora's and Rocky Linux's names for what the build needs.
declare -A RPM_NAMES=(
    [adwaita-icon-theme]=adwaita-icon-theme [gcc]=gcc [gettext]=gettext [meson]=meson
    [ninja-build]=ninja-build [pkgconf]=pkgconf-pkg-config [libc6-dev]=glibc-devel
    [libadwaita-1-dev]=libadwaita-devel [libassimp-dev]=assimp-devel [libcglm-dev]=cglm-devel
    [libcjson-dev]=cjson-devel [libdeflate-dev]=libdeflate-devel [libegl-mesa0]=mesa-libEGL
    [libegl1]=libglvnd-egl [libepoxy-dev]=libepoxy-devel [libgdk-pixbuf-2.0-dev]=gdk-pixbuf2-devel
    [libgeos-dev]=geos-devel [libgl1]=libglvnd-glx [libgl1-mesa-dri]=mesa-dri-drivers
    [libgles2]=libglvnd-gles [libglib2.0-dev]=glib2-devel [libgtk-4-dev]=gtk4-devel
    [libmeshoptimizer-dev]=meshoptimizer-devel [librsvg2-common]=librsvg2
    [libsqlite3-dev]=sqlite-devel [libzstd-dev]=libzstd-devel [pocl-opencl-icd]=pocl
    [libprotobuf-c-dev]=protobuf-c-devel [protobuf-c-compiler]=protobuf-c-compiler
    [libbz2-dev]=bzip2-devel [liblzma-dev]=xz-devel [libproj25]=proj [libwebp-dev]=libwebp-devel
    [liblz4-dev]=lz4-devel
    [ocl-icd-opencl-dev]="ocl-icd-devel opencl-headers"
)

# debian, rpm or other.
system_family() {
    local ID="" ID_LIKE="" file=${THRONG_OS_RELEASE:-/etc/os-release}
    # shellcheck source=/dev/null
    [[ ! -r $file ]] || source "$file"
    case " $ID $ID_LIKE " in
    *" debian "* | *" ubuntu "*) echo debian ;;
    *" fedora "* | *" rhel "*) echo rpm ;;
    *) echo other ;;
    esac
}

name_debian_packages() {
    echo "Nothing is installed on this system. Debian's names for what may be missing are:"
    echo "$*" | fold -s -w 98 | sed 's/^/  /'
}

name_rpm_packages() {
    local missing=() unknown=() package name
    for package in "$@"; do
        [[ -n ${RPM_NAMES[$package]:-} ]] || unknown+=("$package")
        for name in ${RPM_NAMES[$package]:-}; do
            rpm --quiet -q --whatprovides "$name" 2>/dev/null || missing+=("$name")
        done
    done
    if ((${#missing[@]})); then
        echo "Some packages are missing. On Rocky Linux, first enable CRB and EPEL. As root, run:"
        echo "  dnf install ${missing[*]}"
    fi
    ((${#unknown[@]} == 0)) || name_debian_packages "${unknown[@]}"
}

is_optional() {
    [[ " ${OPTIONAL_PACKAGES[*]} " == *" $1 "* ]]
}

is_on_offer() {
    LC_ALL=C apt-cache policy "$1" | grep 'Candidate: [^(]' >/dev/null
}

install_debian_packages() {
    local missing=() wanted=() package as_root=()
    for package in "$@"; do
        [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null) == installed* ]] ||
            missing+=("$package")
    done
    # An optional package that is not on offer is no reason to ask for a password.
    for package in "${missing[@]}"; do
        is_optional "$package" && ! is_on_offer "$package" || wanted+=("$package")
    done
    ((${#wanted[@]})) || return 0
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "There is no sudo. As root, run: apt-get install ${wanted[*]}" >&2
            return 1
        fi
        as_root=(sudo)
    fi
    "${as_root[@]}" apt-get update -qq
    wanted=()
    for package in "${missing[@]}"; do
        is_optional "$package" && ! is_on_offer "$package" || wanted+=("$package")
    done
    echo "Installing ${wanted[*]}"
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${wanted[@]}"
}

# Installs those of the packages that are missing, on Debian and its kin. Elsewhere, names them.
need_packages() {
    case $(system_family) in
    debian) install_debian_packages "$@" ;;
    rpm) name_rpm_packages "$@" >&2 ;;
    *) name_debian_packages "$@" >&2 ;;
    esac
}
