#!/usr/bin/env bash
# Renews po/POTFILES, the template and every translation from the sources. With a folder, writes
# only the list and the template, there.
set -euo pipefail
cd "$(dirname "$0")/.."
folder=${1:-po}
{
    grep -rlE --include='*.[ch]' --include='*.ui' '\b(N?C?_|g_dngettext|ngettext)\(|translatable=' \
        app base kernels motion sim
    ls data/desktop/*.in
} | LC_ALL=C sort >"$folder/POTFILES"
xgettext --files-from="$folder/POTFILES" --output="$folder/throng.pot" --package-name=throng \
    --copyright-holder="the Throng authors" --from-code=UTF-8 --no-location --sort-output \
    --add-comments=Translators --keyword=_ --keyword=N_ --keyword=C_:1c,2 --keyword=NC_:1c,2 \
    --keyword=g_dngettext:2,3 --flag=g_dngettext:{2,3}:pass-c-format
# A date would change the file on every run.
sed -i '/^"POT-Creation-Date/d' "$folder/throng.pot"
if [ $# -eq 0 ]; then
    for translation in po/*.po; do
        msgmerge --quiet --update --backup=none --sort-output "$translation" po/throng.pot
        msgattrib --no-obsolete --output-file="$translation" "$translation"
        msgfmt --check --statistics --verbose --output-file=/dev/null "$translation"
    done
fi
