# shellcheck shell=bash disable=SC2034
# The packages that each kind of work needs, by their names in Debian and Ubuntu. Sourced by ./run.
# tools/install-packages.sh has the names that Fedora and Rocky Linux give to the first list.

BUILD_PACKAGES=(
    gcc libc6-dev meson ninja-build pkgconf gettext
    libglib2.0-dev libcjson-dev libcglm-dev libgeos-dev libzstd-dev libdeflate-dev libassimp-dev
    libwebp-dev libsqlite3-dev ocl-icd-opencl-dev pocl-opencl-icd
    libprotobuf-c-dev protobuf-c-compiler libbz2-dev liblzma-dev liblz4-dev libproj25
    libepoxy-dev libgdk-pixbuf-2.0-dev libmeshoptimizer-dev libegl1 libegl-mesa0 libgl1
    libgles2 libgl1-mesa-dri libgtk-4-dev libadwaita-1-dev adwaita-icon-theme librsvg2-common
)
TEST_PACKAGES=(
    libcunit1-dev python3 python3-numpy python3-scipy python3-shapely python3-matplotlib
    python3-jsonschema python3-h5py python3-pip blender oclgrind parallel ffmpeg
    xvfb xauth xdotool dbus-x11 fonts-cantarell
    git locales dpkg-dev patchelf
    groff-base desktop-file-utils appstream shared-mime-info
)
LINT_PACKAGES=(git clang-format clang-tidy shellcheck flake8 mypy python3-numpy)
BENCH_PACKAGES=(g++ librecast-dev)
FARM_PACKAGES=(slurmctld slurmd slurm-client munge)
WHEEL_PACKAGES=(git python3-venv)
PACKAGE_PACKAGES=(dpkg-dev patchelf)
SYSTEMS_PACKAGES=(debootstrap git python3)
# Some releases lack these. The tests that use them then say that they were skipped.
OPTIONAL_PACKAGES=(libproj25 oclgrind)
