# shellcheck shell=bash
# Bash completion for throng. Commands and options come from the program's own help.

_throng() {
    local program=$1 word=$2 before=$3 choices
    if ((COMP_CWORD == 1)); then
        choices="--help --version $("$program" --help | sed -n 's/^  throng \([a-z]*\).*/\1/p')"
    elif [[ $word == -* ]]; then
        choices=$("$program" "${COMP_WORDS[1]}" --help 2>/dev/null |
            sed -n 's/^  \(-., \)\{0,1\}\(--[a-z-]*\).*/\2/p')
    elif [[ $before == --device ]]; then
        choices="gpu cpu"
    elif [[ $before == --scheduler ]]; then
        choices="slurm parallel"
    elif [[ $before == --tracks-unit ]]; then
        choices="m cm mm"
    else
        # Leaves file names to bash.
        COMPREPLY=()
        return
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _throng throng
