#!/usr/bin/env bash
# tarball.sh BUILD OUT: packs the command line and the library of the build folder BUILD, with the
# libraries that they load, to run from any folder. BUILD must have been set up with --prefix=/usr
# and -Dportable=true. Prints the path of the tarball, which is in the folder OUT.
set -euo pipefail
export LC_ALL=C
source_folder=$(cd "$(dirname "$0")/.." && pwd)
build=$1
mkdir -p "$2"
out=$(cd "$2" && pwd)
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT

# The machine's OpenCL and OpenGL drivers need its own copies of these, which may be newer.
SYSTEM_LIBRARIES='^(ld-linux.*|lib(c|m|mvec|dl|rt|pthread|resolv|util|stdc\+\+|gcc_s))\.so'
# The newest symbols of theirs that Rocky Linux 9 has.
OLDEST_SYSTEM=(GLIBC_2.34 GLIBCXX_3.4.29 CXXABI_1.3.13 GCC_7.0.0)

umask 022
meson install -C "$build" --destdir "$stage/all" --strip --quiet >&2
installed=$stage/all/usr
name=throng-$("$installed/bin/throng" --version | cut -d' ' -f2)-linux-$(uname -m)
root=$stage/$name
mkdir -p "$root"/{bin,lib/throng,share/doc/throng/licences}
cp "$installed/bin/throng" "$root/bin"
cp -r "$installed/include" "$root"
cp -a "$(dirname "$(find "$installed" -name libthrong.so)")"/{libthrong.so*,pkgconfig} "$root/lib"
cp -r "$installed"/share/{throng,doc,man,locale,bash-completion} "$root/share"
cp "$source_folder/LICENSE" "$root/share/doc/throng"
# shellcheck disable=SC2016
sed -i 's|^prefix=.*|prefix=${pcfiledir}/../..|; s|^libdir=.*|libdir=${prefix}/lib|' \
    "$root/lib/pkgconfig/throng.pc"
library=$(realpath "$root/lib/libthrong.so")

# The OpenCL loader is among them, so that Throng can start and say that a driver is missing.
bundle_libraries() {
    local soname path package
    while read -r soname _ path _; do
        [[ $soname =~ $SYSTEM_LIBRARIES ]] && continue
        path=$(realpath "$path")
        install -m644 "$path" "$root/lib/throng/$soname"
        # shellcheck disable=SC2016
        patchelf --set-rpath '$ORIGIN' "$root/lib/throng/$soname"
        package=$(dpkg-query --search "*${path#/usr}" | sed -n '1s/:.*//p')
        cp "/usr/share/doc/$package/copyright" "$root/share/doc/throng/licences/$package" ||
            echo "tarball.sh: found no licence for $soname" >&2
        dpkg-query -W -f "$soname"' ${source:Package} ${source:Version}\n' "$package" \
            >>"$root/share/doc/throng/licences/sources.txt"
    done < <(ldd "$root/bin/throng" "$library" | grep ' => ' | sort -u -k1,1)
}

warn_of_new_symbols() {
    local file oldest newest
    for file in "$root/bin/throng" "$library" "$root"/lib/throng/*; do
        for oldest in "${OLDEST_SYSTEM[@]}"; do
            newest=$({ echo "$oldest" && objdump -p "$file"; } |
                grep -o "\b${oldest%_*}_[0-9.]\+" | sort -V | tail -n 1)
            [[ $newest == "$oldest" ]] ||
                echo "tarball.sh: ${file##*/} needs $newest, which Rocky Linux 9 lacks;" \
                    "a tarball made on Debian 12 runs on the most systems" >&2
        done
    done
}

bundle_libraries
# shellcheck disable=SC2016
patchelf --set-rpath '$ORIGIN/../lib/throng' "$root/bin/throng"
# shellcheck disable=SC2016
patchelf --set-rpath '$ORIGIN/throng' "$library"
warn_of_new_symbols
tarball=$out/$name.tar.gz
tar -C "$stage" --owner=0 --group=0 --sort=name -czf "$tarball.part" "$name"
mv "$tarball.part" "$tarball"
echo "$tarball"
