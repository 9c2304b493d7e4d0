#!/usr/bin/env bash
# package.sh BUILD OUT: makes a Debian package in the folder OUT from the build folder BUILD, which
# must have been set up with --prefix=/usr. Prints the package's path.
set -euo pipefail
source_folder=$(cd "$(dirname "$0")/.." && pwd)
build=$1
mkdir -p "$2"
out=$(cd "$2" && pwd)
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
root=$stage/debian/throng

umask 022
meson install -C "$build" --destdir "$root" --strip --quiet >&2
install -Dm644 "$source_folder/LICENSE" "$root/usr/share/doc/throng/copyright"
gzip -9n "$root/usr/share/man/man1/throng.1"
version=$("$root/usr/bin/throng" --version | cut -d' ' -f2)
architecture=$(dpkg --print-architecture)

# dpkg-shlibdeps expects to stand in a source package.
cd "$stage"
mkdir "$root/DEBIAN"
touch debian/control
mapfile -t programs < <(find "$root/usr/bin" "$root/usr/lib" -type f \
    \( -path '*/bin/*' -o -name 'libthrong.so.*' \))
libraries=$(dpkg-shlibdeps -O "${programs[@]}" 2>/dev/null)

echo 'activate-noawait ldconfig' >"$root/DEBIAN/triggers"
cat >"$root/DEBIAN/control" <<EOF
Package: throng
Version: $version
Architecture: $architecture
Maintainer: The Throng authors
Section: graphics
Priority: optional
Installed-Size: $(du -sk "$root/usr" | cut -f1)
Depends: ${libraries#shlibs:Depends=}, pocl-opencl-icd | opencl-icd, libegl1, libgl1, libgl1-mesa-dri, adwaita-icon-theme, librsvg2-common
Recommends: libhdf5-103-1 | libhdf5-310
Suggests: blender, ffmpeg, parallel
Description: offline crowd animation for film and games
 Lay out a set, draw paths, simulate on OpenCL, and export a skeletal
 animation for each agent to FBX or glTF.
EOF
package=$out/throng_${version}_$architecture.deb
dpkg-deb --root-owner-group -Zzstd --build "$root" "$package.part" >&2
mv "$package.part" "$package"
echo "$package"
