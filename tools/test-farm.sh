#!/usr/bin/env bash
# Runs the farm's tests against a real Slurm: one node, on loopback, with a key and ports of its
# own, and all its files in a temporary folder. It runs as the calling user and is stopped after.
set -euo pipefail
cd "$(dirname "$0")/.."
PATH=$PATH:/usr/sbin

home=$(mktemp -d -t throng-slurm-XXXXXX)
daemons=()
stop() {
    local status=$?
    if ((${#daemons[@]} == 3)); then timeout 10 scancel --me || true; fi
    kill "${daemons[@]}" 2>/dev/null || true
    wait
    ((status == 0)) || tail -n 15 "$home"/*.log >&2
    rm -rf "$home"
}
trap stop EXIT

free_port() {
    /usr/bin/python3 -c 'import socket; print(socket.create_server(("127.0.0.1", 0)).getsockname()[1])'
}

export SLURM_CONF=$home/slurm.conf
cat >"$SLURM_CONF" <<END
ClusterName=throng
SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmctldPort=$(free_port)
SlurmdPort=$(free_port)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$home/munge.socket
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
StateSaveLocation=$home/state
SlurmdSpoolDir=$home/spool
SlurmctldPidFile=$home/slurmctld.pid
SlurmdPidFile=$home/slurmd.pid
ProctrackType=proctrack/pgid
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=node NodeHostname=127.0.0.1 NodeAddr=127.0.0.1 CPUs=2 RealMemory=8000
PartitionName=crowd Nodes=node Default=YES State=UP
END

# The daemons listen at the address of the machine's name, which must so be on loopback.
if getent ahostsv4 "$(hostname)" | grep -qv '^127\.'; then
    echo "$(hostname) is not a loopback name here; add it to /etc/hosts as 127.0.1.1" >&2
    exit 1
fi

mkdir "$home/state" "$home/spool"
chmod 711 "$home"
mungekey --create --keyfile="$home/munge.key"
munged --foreground --key-file="$home/munge.key" --socket="$home/munge.socket" \
    --pid-file="$home/munged.pid" --seed-file="$home/munged.seed" >"$home/munged.log" 2>&1 &
daemons+=($!)
for _ in $(seq 100); do [[ -S $home/munge.socket ]] || sleep 0.1; done
slurmctld -D >"$home/slurmctld.log" 2>&1 &
daemons+=($!)
slurmd -D -N node >"$home/slurmd.log" 2>&1 &
daemons+=($!)
until [[ $(sinfo --noheader --format=%T 2>/dev/null) == idle ]]; do
    ((SECONDS < 90)) || { echo "Slurm did not start" >&2 && exit 1; }
    sleep 0.5
done

THRONG_TEST_SCHEDULER=slurm PYTHONPATH=tests/support PYTHONDONTWRITEBYTECODE=1 \
    /usr/bin/python3 tests/app/farm/test_farm.py "$@"
