#!/usr/bin/env bash
# Runs a command beside a one-node Slurm of its own, to try the scripts in jobs/.
# Both live in new namespaces. The network has only loopback, since srun and mpirun listen on every
# address that there is. And when the first process ends, the kernel ends the others, and no more.
started_in=$PWD
# shellcheck source=tools/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

usage() {
    cat <<'TEXT'
usage: tools/with-slurm.sh COMMAND [ARGUMENT]...

As root: installs Slurm if it is missing, starts it on loopback, runs COMMAND and stops it again.
The node claims 8 CPUs and one GPU, whatever the machine has. Jobs in the partition `urgent`
preempt the others.
TEXT
}

configure() {
    echo "Name=gpu File=/dev/null" >"$folder/gres.conf"
    cat >"$SLURM_CONF" <<TEXT
ClusterName=trial
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=$folder/munge.socket,cred_expire=5
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/spool
SlurmctldPidFile=$folder/slurmctld.pid
SlurmdPidFile=$folder/slurmd.pid
TmpFS=$folder
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
PreemptType=preempt/partition_prio
PreemptMode=REQUEUE
KillWait=5
SlurmdParameters=config_overrides
GresTypes=gpu
NodeName=localhost NodeAddr=127.0.0.1 CPUs=8 Gres=gpu:1
PartitionName=usual Nodes=ALL Default=YES PriorityTier=1
PartitionName=urgent Nodes=ALL PriorityTier=2
TEXT
}

await() {
    local deadline=$((SECONDS + 60))
    while ((SECONDS < deadline)); do
        "$@" && return
        sleep 0.1
    done
    tail -n 20 "$folder"/*.log >&2
    fail "Slurm did not start: $*"
}

node_is_idle() {
    [[ $(sinfo --noheader --format=%T 2>/dev/null) == idle ]]
}

start_slurm() {
    ip link set lo up
    ip address add 127.0.0.2/8 dev lo # with 127.0.0.1 alone, glibc resolves no name for Slurm
    hostname localhost
    mkdir "$folder/spool"
    mungekey --create --keyfile="$folder/munge.key"
    munged --foreground --key-file="$folder/munge.key" --socket="$folder/munge.socket" \
        --pid-file="$folder/munged.pid" --seed-file="$folder/munged.seed" &>"$folder/munged.log" &
    await test -S "$folder/munge.socket"
    slurmctld -D &>"$folder/slurmctld.log" &
    slurmd -D &>"$folder/slurmd.log" &
    await node_is_idle
    local strays
    strays=$(ss --no-header --listening --numeric --tcp --udp | awk '$5 !~ /^127\.0\.0\.1:/')
    [[ -z $strays ]] || fail "Slurm listens beyond loopback: $strays"
}

if (($$ == 1)) && [[ ${1-} == --inside ]]; then
    folder=$2
    export SLURM_CONF=$folder/slurm.conf
    configure
    start_slurm </dev/null
    use_local_mpi
    cd "$3"
    "${@:4}"
    exit
fi

case ${1-} in
-h | --help) usage && exit ;;
'' | -*) usage >&2 && exit 2 ;;
esac
((EUID == 0)) || fail "Slurm's daemons need root"
install_debian slurm-wlm munge iproute2 >&2
folder=$(mktemp -d /tmp/slurm.XXXXXX) # short, for the sockets
trap 'rm -rf "$folder"' EXIT
chmod 711 "$folder" # munged insists
# If this script is killed, so is unshare, and with it the namespaces.
setpriv --pdeathsig KILL unshare --net --uts --pid --mount-proc --kill-child \
    tools/with-slurm.sh --inside "$folder" "$started_in" "$@"
