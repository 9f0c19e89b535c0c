#!/usr/bin/env bash
# Run a command beside a private one-node Slurm. It needs root, and Debian's slurm-wlm, munge and iproute2.
set -euo pipefail
if [ "${1:-}" != --inside ]; then
    for program in slurmctld slurmd munged ip unshare; do
        command -v $program > /dev/null || { echo "$program is missing: apt-get install slurm-wlm munge iproute2"; exit 1; }
    done
    exec unshare --net --mount "$0" --inside "$@"
fi
shift
home=$(mktemp -d)
chmod 755 "$home"
mkdir "$home"/{etc,state,spool,munge}
ip link set lo up
ip address add 127.0.0.2/8 dev lo   # with only 127.0.0.1, Slurm's name lookups find no address
mount --bind "$home/etc" /etc/slurm # Snakemake's plugin drops SLURM_CONF
node=$(hostname -s)
cat > /etc/slurm/slurm.conf << END
ClusterName=test
SlurmctldHost=$node(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$home/munge/socket
StateSaveLocation=$home/state
SlurmdSpoolDir=$home/spool
SlurmctldPidFile=$home/slurmctld.pid
SlurmdPidFile=$home/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SlurmdParameters=config_overrides
MinJobAge=600
NodeName=$node NodeAddr=127.0.0.1 CPUs=2 RealMemory=16000
PartitionName=all Nodes=$node Default=YES State=UP
END
head -c 128 /dev/urandom > "$home/munge/key"
chmod 600 "$home/munge/key"
daemons=()
trap 'kill "${daemons[@]}"; wait; umount /etc/slurm; rm -r "$home"' EXIT
munged --foreground --force --socket "$home/munge/socket" --key-file "$home/munge/key" \
    --pid-file "$home/munge/pid" --seed-file "$home/munge/seed" 2> "$home/munged.log" &
daemons+=($!)
sleep 1
for daemon in slurmctld slurmd; do
    $daemon -D 2> "$home/$daemon.log" &
    daemons+=($!)
done
for _ in $(seq 30); do
    [ "$(sinfo --noheader --format %T 2> /dev/null)" = idle ] && break
    sleep 1
done
[ "$(sinfo --noheader --format %T)" = idle ] || { tail "$home"/*.log; exit 1; }
SSI_TEST_CLUSTER=1 "$@"
