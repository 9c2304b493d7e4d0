# shellcheck shell=sh disable=SC2154
# One task of a farm, or a question about all of them. Slurm keeps a copy of this, so it needs nothing
# but the settings above. A task is a stage (simulate, shard or sheet) and a number.
cd "$folder" || exit
key=$(pwd -P | md5sum | cut -c 1-12)

result() {
    if [ "$digits" = 0 ]; then
        printf '%s%s' "$prefix" "$suffix"
    else
        printf "%s%0${digits}d%s" "$prefix" "$1" "$suffix"
    fi
}

choose_task() {
    stage=$1 task=$1-$2 version=0
    case $stage in
    simulate)
        version=$2
        choose_version "$version"
        stamp=$simulate_stamp
        ;;
    shard)
        choose_version 0
        while [ "$2" -ge $((first_shard + shards)) ]; do
            version=$((version + 1))
            choose_version "$version"
        done
        shard=$(($2 - first_shard)) stamp=$shard_stamp
        ;;
    sheet) stamp=$sheet_stamp ;;
    esac
}

# Runs a command on each file that shows the task's work to be whole, until that fails.
for_results() {
    case $stage in
    simulate) "$@" "$tracks" ;;
    sheet) "$@" "$sheet" ;;
    shard)
        for result in $(numbers "$shard"); do
            "$@" "$(result "$result")$last_ending" || return 1
        done
        ;;
    esac
}

is_finished() {
    [ -e "$task.done" ] && read -r found <"$task.done" && [ "$found" = "$stamp" ] &&
        for_results test -e
}

ask_slurm() {
    [ "$scheduler" = slurm ] || [ -e submitted ] || return 0
    squeue --noheader --all --array --format='%j %T %i' \
        --name="throng-simulate-$key,throng-shard-$key,throng-sheet-$key"
}

# Prints "TASK STATE JOB" for each of this folder's tasks that Slurm has yet to end.
queue() {
    answer=$(ask_slurm)
    echo "$answer" | while read -r name state job; do
        name=${name#throng-} number=0
        case $job in *_*) number=${job#*_} ;; esac
        case $state in
        '' | COMPLETING) ;;
        PENDING) echo "${name%-*}-$number queued $job" ;;
        *) echo "${name%-*}-$number running $job" ;;
        esac
    done
}

runs_here() {
    [ -s runner ] && ! flock --nonblock lock true
}

print_state() {
    choose_task "$1" "$2"
    entry=${queued#*"$newline$task "}
    if is_finished; then
        state=finished
    elif [ "$entry" != "$queued" ]; then
        state=${entry%%"$newline"*}
    elif [ -e "$task.started" ] && [ -n "$is_live" ]; then
        state=running
    elif [ -e "$task.started" ] || [ -e "$task.failed" ]; then
        state=failed
    elif [ -n "$is_live" ]; then
        state=queued
    else
        state=undone
    fi
    echo "task $1 $2 $version $state"
}

# Prints "task STAGE NUMBER VERSION STATE [JOB]" for each. The queue is asked first, so that a task
# that ends meanwhile is not taken for one that is lost.
states() {
    newline='
'
    queued=$newline$(queue)
    is_live=
    if runs_here; then is_live=yes; fi
    for number in $(seq 0 $((simulations - 1))); do print_state simulate "$number"; done
    for number in $(seq 0 $((all_shards - 1))); do print_state shard "$number"; done
    [ -z "$sheet" ] || print_state sheet 0
}

make_sheet() {
    for version in $(seq 0 $((versions - 1))); do
        choose_version "$version"
        { rm -rf "preview-$version" && mkdir "preview-$version" && preview; } || return 1
    done
    join_previews
}

run_task() {
    choose_task "$1" "$2"
    # Left alone, each of these would start a thread for every processor of the node.
    if [ -n "${SLURM_CPUS_PER_TASK:-}" ]; then
        for name in THRONG_THREADS POCL_MAX_PTHREAD_COUNT POCL_CPU_MAX_CU_COUNT LP_NUM_THREADS; do
            export "$name=$SLURM_CPUS_PER_TASK"
        done
    fi
    rm -f "$task.done"
    : >"$task.started"
    case $stage in
    simulate) simulate ;;
    shard) work "$shard" ;;
    sheet) make_sheet ;;
    esac || {
        mv "$task.started" "$task.failed"
        exit 1
    }
    echo "$stamp" >"$task.started"
    mv "$task.started" "$task.done"
}

set_aside() {
    [ -f "$1" ] || return 0
    mkdir -p unfinished
    mv -f "$1" unfinished/
    echo aside
}

stop_tasks() {
    if runs_here; then
        read -r host group <runner
        [ "$host" = "$(uname -n)" ] || { echo "It runs on $host: cancel it there." >&2 && exit 1; }
        kill -TERM "-$group"
    fi
    exec 9>>lock
    flock --wait 120 9 || [ ! -s runner ]
    for _ in $(seq 600); do
        answer=$(ask_slurm)
        [ -n "$answer" ] || return 0
        # Later stages go first, or they could start as the earlier ones end.
        for stage in sheet shard simulate; do scancel --name="throng-$stage-$key"; done
        sleep 0.5
    done
    echo "Slurm has not ended the jobs in five minutes." >&2
    exit 1
}

# An unfinished task's files are a part of its work, or are left from other settings.
cancel() {
    before=$(states)
    stop_tasks
    rm -f runner submitted
    echo "$before" | while read -r _ stage number version state _; do
        choose_task "$stage" "$number"
        if is_finished; then
            state=finished
        else
            [ "$stage" = simulate ] || for_results set_aside
            case $state in queued | running) state=cancelled && rm -f "$task.started" "$task.failed" ;; esac
        fi
        echo "task $stage $number $version $state"
    done
}

case $1 in
queue | states | cancel) "$1" ;;
*) run_task "$1" "${2:-${SLURM_ARRAY_TASK_ID:-0}}" ;;
esac
