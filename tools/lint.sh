#!/usr/bin/env bash
# Runs every linter on every source, tests included. Needs a finished build/; see ./run lint.
set -uo pipefail
cd "$(dirname "$0")/.." || exit

sources() {
    git ls-files -z --cached --others --exclude-standard -- "$@"
}

format_c() {
    sources '*.c' '*.h' '*.cl' '*.cpp' | xargs -0 clang-format --dry-run --Werror
}

tidy_c() {
    sources '*.c' | xargs -0 -n 4 -P "$(nproc)" clang-tidy -p build --quiet \
        --extra-arg=-Wno-error --extra-arg=-fno-caret-diagnostics
}

lint_shell() {
    sources run .ci/run '*.sh' '*.bash' | xargs -0 shellcheck --external-sources
}

lint_python() {
    sources '*.py' | xargs -0 /usr/bin/python3 -m flake8
}

type_python() {
    sources '*.py' ':!tests' | xargs -0 /usr/bin/python3 -m mypy --strict \
        --cache-dir build/mypy-cache
}

# Each folder may include only itself and those before it, and only the editor may include GTK.
layers() {
    local later='kernels|sim|motion|app|tests' folder
    for folder in base kernels sim motion app; do
        git grep --untracked -nE "#include \"($later)/" -- "$folder" && return 1
        later=${later#*|}
    done
    git grep --untracked -nE '#include <(gtk/|adwaita)' -- '*.[ch]' ':!app/editor' \
        ':!tests/app/editor' ':!tests/bench' && return 1
    ! git grep --untracked -nE '#include <CL/' -- '*.[ch]' ':!kernels' ':!tests/kernels'
}

# Only base/os/ may call the operating system directly.
operating_system() {
    local headers='(sys|linux|EGL|netinet|arpa)/|epoxy/(egl|glx)|glib-unix|gio/gunix'
    headers+='|(unistd|fcntl|signal|dirent|dlfcn|poll|pthread|sched|spawn|termios|utime|netdb)\.h'
    ! git grep --untracked -nE "#include <($headers)|\"/(proc|sys|dev)/|\brealpath\(|\bst_mtim\b" \
        -- '*.[ch]' ':!base/os' ':!tests'
}

# Any header can be included with any other.
headers_together() {
    local flags
    read -ra flags < <(pkg-config --cflags libadwaita-1 assimp cglm epoxy libcjson)
    sources '*.h' ':!tests' | xargs -0 printf '#include "%s"\n' |
        cc -fsyntax-only -std=gnu11 -Werror -D_GNU_SOURCE -DCL_TARGET_OPENCL_VERSION=120 \
            -DGETTEXT_PACKAGE='"throng"' -I. -Ibuild \
            "${flags[@]}" -x c -
}

# A Thr name stands for one type, even where the type is private to a .c file.
unique_types() {
    local definition='^(\} |struct _?(?=\w+ \{)|typedef (?!struct \w+ \w+;).*?(\(\*| (?=\w+;)))'
    local twice
    twice=$(git grep --untracked -hoP "$definition\KThr\w+" -- '*.[ch]' ':!tests' | sort | uniq -d)
    [[ -z $twice ]] || echo "Defined more than once: ${twice//$'\n'/ }"
    [[ -z $twice ]]
}

failed=()
format_c || failed+=(clang-format)
tidy_c || failed+=(clang-tidy)
lint_shell || failed+=(shellcheck)
lint_python || failed+=(flake8)
type_python || failed+=(mypy)
layers || failed+=(layers)
operating_system || failed+=(operating-system)
headers_together || failed+=(headers)
unique_types || failed+=(type-names)
if ((${#failed[@]})); then
    echo "Lint failed: ${failed[*]}"
    exit 1
fi
echo "Lint passed"
