#!/usr/bin/env bash
# inspect-assets.sh THRONG ASSETS OUT: saves in the folder OUT what THRONG finds in each model, take
# and set under ASSETS, for compare_assets.py.
set -euo pipefail
throng=$(realpath "$1")
rm -rf "$3"
mkdir -p "$3"
out=$(realpath "$3")
cd "$2"
find . -type f -regex '.*\.\(bvh\|fbx\|glb\|gltf\|obj\)' -printf '%P\n' | while read -r file; do
    # A file that is refused must be refused everywhere, and the summary then holds the error.
    "$throng" inspect "$file" --json >"$out/${file//\//-}.json" 2>/dev/null || true
done
