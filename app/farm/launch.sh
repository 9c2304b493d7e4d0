# shellcheck shell=sh disable=SC2154
# Starts those tasks of task.new that are neither finished nor under way. It prints the state of every
# task, and "job STAGE NUMBER" for each job that it submits.
rm -f runner
queued=$(sh task.new queue)
if [ -n "$queued" ]; then
    if [ "$scheduler" != slurm ] || [ "$(cat submitted 2>/dev/null)" != "$identity" ]; then
        echo "Jobs for this output are still queued, with another scene or other options." >&2
        echo conflict
        exit 1
    fi
fi
mv task.new task.sh
key=$(pwd -P | md5sum | cut -c 1-12)

# Prints a column of the tasks for which a condition holds. Its $2 is the stage, $3 the number, $4 the
# version, $5 the state and $6 the job.
pick() {
    echo "$states" | awk "$2 { print \$$1 }"
}
# shellcheck disable=SC2016
is_due='($5 == "undone" || $5 == "failed")'

# Tracks are made only where something still needs them. Shards of other tracks would not fit
# together, so a new simulation is followed by all of its own.
states=$(sh task.sh states)
simulations=
for version in $(pick 3 "\$2 == \"simulate\" && $is_due"); do
    users="(\$2 == \"sheet\" || \$2 == \"shard\" && \$4 == $version)"
    [ -n "$(pick 3 "$users && \$5 != \"finished\"")" ] || continue
    simulations="$simulations $version"
    for task in $(pick "2 \"-\" \$3" "$users"); do rm -f "$task.done"; done
done
# What waits for a simulation that has failed would never run.
if [ -n "$simulations" ] && [ -n "$(pick 6 "\$2 != \"simulate\" && \$6")" ]; then
    for stage in sheet shard; do scancel --name="throng-$stage-$key"; done
fi
[ -z "$simulations" ] || states=$(sh task.sh states)
shards=$(pick 3 "\$2 == \"shard\" && $is_due")
sheets=$(pick 3 "\$2 == \"sheet\" && $is_due")
echo "$states"

announce() {
    for number in $2; do
        rm -f "$1-$number.started" "$1-$number.failed"
        echo "start $1"
    done
}

run_here() {
    [ -n "$2" ] || return 0
    announce "$1" "$2"
    for number in $2; do echo "$number"; done | run_parallel sh task.sh "$1" {} >&2
}

# No job can have more than the largest node has.
smaller() {
    if [ -n "$2" ] && [ "$2" -lt "$1" ]; then echo "$2"; else echo "$1"; fi
}

submit() {
    stage=$1 numbers=$2
    [ -n "$numbers" ] || return 0
    announce "$stage" "$numbers"
    set -- --parsable --job-name="throng-$stage-$key"
    if [ "$stage" = shard ] || { [ "$stage" = simulate ] && [ "$versions" -gt 1 ]; }; then
        set -- "$@" --array="$(echo "$numbers" | xargs | tr ' ' ,)" --output="$stage-%a.log"
    else
        set -- "$@" --output="$stage.log"
    fi
    if [ "$stage" != simulate ] && [ -n "$awaited" ]; then
        set -- "$@" --dependency="afterok$awaited" --kill-on-invalid-dep=yes
    fi
    job=$("submit_$stage" "$@" task.sh "$stage")
    job=${job%%;*}
    echo "job $stage $job"
    [ "$stage" != simulate ] || awaited=$awaited:$job
}

if [ "$scheduler" = slurm ]; then
    largest=$(sinfo --noheader --exact --format='%m %c' 2>/dev/null | sort -n | tail -n 1)
    # shellcheck disable=SC2034
    node_memory=${largest%% *} node_cpus=${largest##* }
    awaited=$(pick 6 "\$2 == \"simulate\" && \$6" | sed 's/^/:/' | tr -d '\n')
    [ -z "$simulations$shards$sheets" ] || echo "$identity" >submitted
    submit simulate "$simulations"
    submit sheet "$sheets"
    submit shard "$shards"
else
    rm -f submitted
    echo "$(uname -n) $$" >runner
    run_here simulate "$simulations"
    status=0
    run_here sheet "$sheets" || status=$?
    run_here shard "$shards"
    exit "$status"
fi
