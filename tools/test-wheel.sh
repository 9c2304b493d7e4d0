#!/usr/bin/env bash
# Proves the Python package as its users get it: from a wheel, and from the repository's git URL, each
# in a fresh virtual environment outside the checkout. Both are of the last commit, and each is a whole
# build. Their results are held against those of build/throng. Further words pick the tests.
set -euo pipefail
cd "$(dirname "$0")/.."
source_folder=$PWD
home=$(mktemp -d -t throng-wheel-XXXXXX)
trap 'rm -rf "$home"' EXIT
cd "$home"

# The second word is what pip installs.
prove() {
    "$1/bin/pip" install --quiet "$2"
    rm -rf source
    [[ $("$1/bin/throng" --version) == "$("$source_folder/build/throng" --version)" ]]
    "$1/bin/python" -c 'import sys, throng; assert throng.__file__.startswith(sys.prefix)'
    env -u THRONG_LIBRARY THRONG_INSTALLED=1 PYTHONPATH="$source_folder/tests/support" \
        PYTHONDONTWRITEBYTECODE=1 "$home/$1/bin/python" \
        "$source_folder/tests/python/test_package.py" "${@:3}"
    echo "The package works $1"
}

/usr/bin/python3 -m venv from-wheel
git clone --quiet "$source_folder" source
from-wheel/bin/pip wheel --quiet --no-deps --wheel-dir . ./source
prove from-wheel ./throng-*.whl "$@"

/usr/bin/python3 -m venv from-git
prove from-git "git+file://$source_folder@$(git -C "$source_folder" rev-parse HEAD)" "$@"
