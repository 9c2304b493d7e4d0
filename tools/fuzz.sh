#!/usr/bin/env bash
# fuzz.sh [SECONDS [READER...]]: fuzzes each of our readers with libFuzzer, under ASan and UBSan.
# What breaks one is left in tests/fuzz/found/, where the tests replay it from then on.
set -euo pipefail
cd "$(dirname "$0")/.."
seconds=${1:-60}
readers=("${@:2}")
((${#readers[@]})) || mapfile -t readers < <(ls tests/fuzz/found)

[[ -f build-fuzz/build.ninja ]] || CC=clang meson setup build-fuzz -Doptimization=1 \
    -Db_sanitize=address,undefined -Db_lundef=false -Deditor=disabled \
    -Dc_args='-fsanitize=fuzzer-no-link -fno-sanitize-recover=all -gline-tables-only'
ninja -C build-fuzz tests/fuzz/fuzz

status=0
for reader in "${readers[@]}"; do
    mkdir -p "build-fuzz/corpus/$reader"
    THRONG_FUZZ=$reader THRONG_FUZZ_FOLDER=build-fuzz G_DEBUG=fatal-criticals G_SLICE=always-malloc \
        build-fuzz/tests/fuzz/fuzz -max_total_time="$seconds" -timeout=20 -max_len=4096 \
        -verbosity=0 -print_funcs=0 -print_final_stats=1 -artifact_prefix="tests/fuzz/found/$reader/" \
        "build-fuzz/corpus/$reader" "tests/fuzz/found/$reader" || status=1
done
exit "$status"
