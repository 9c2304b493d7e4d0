#!/usr/bin/env bash
# Renews the list of sources with messages, the template and every translation in po/.
set -euo pipefail
cd "$(dirname "$0")/.."
{
    git grep -lE '\b(N_|C_|_|g_dngettext|ngettext)\(|translatable=' -- '*.c' '*.ui' ':!tests'
    git ls-files 'data/desktop/*.in'
} >po/POTFILES
meson compile -C build throng-update-po
