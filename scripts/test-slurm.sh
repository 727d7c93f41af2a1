#!/usr/bin/env bash
# Tests both Slurm recipes on a real single-node Slurm of its own, in namespaces of its own.
# It needs root, and Debian's slurmctld, slurmd, slurm-client, munge and iproute2.
set -euo pipefail
[[ $$ == 1 ]] || exec unshare --net --uts --pid --fork --kill-child --mount-proc "$0"

checkout=$(realpath "$(dirname "$0")/..")
export KNIGHTLOOP=${KNIGHTLOOP:-$checkout/target/release/knightloop}
submit=$checkout/deploy/slurm/submit.sh
scratch=$(mktemp -d)
trap '(($? == 0)) || tail -n 8 "$scratch"/*.log "$scratch"/*/logs/*; kill -KILL -1; rm -rf "$scratch"' EXIT
cd "$scratch"
chmod 755 .

hostname localhost
ip link set lo up
# Slurm resolves names only when an address other than 127.0.0.1 exists.
ip address add 127.0.0.2/8 dev lo
mungekey --create --keyfile munge.key
munged --force --key-file "$PWD/munge.key" --socket "$PWD/munge" --pid-file "$PWD/munge.pid" \
  --log-file "$PWD/munge.log" --seed-file "$PWD/munge.seed"
export SLURM_CONF=$PWD/slurm.conf
cat >slurm.conf <<END
ClusterName=test
SlurmctldHost=localhost
AuthInfo=socket=$PWD/munge,cred_expire=5
StateSaveLocation=$PWD/controller
SlurmdSpoolDir=$PWD/node
SlurmctldPidFile=$PWD/controller.pid
SlurmdPidFile=$PWD/node.pid
SlurmctldLogFile=$PWD/controller.log
SlurmdLogFile=$PWD/node.log
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SlurmdParameters=config_overrides
SchedulerParameters=sched_interval=1,batch_sched_delay=0
PreemptType=preempt/partition_prio
PreemptMode=REQUEUE
MailProg=/bin/true
Epilog=$PWD/epilog
NodeName=localhost CPUs=8 RealMemory=16000
PartitionName=usual Nodes=localhost Default=YES PriorityTier=1
PartitionName=urgent Nodes=localhost PriorityTier=2
END
# While this file exists, a job that has ended stays in the queue as completing.
printf '#!/bin/sh\nwhile [ -e %s/linger ]; do sleep 1; done\n' "$PWD" | install /dev/stdin epilog
mkdir controller node
slurmctld
slurmd

await() {
  echo "awaiting $1"
  shift
  for _ in {1..1500}; do
    "$@" 2>/dev/null && return
    sleep 0.2
  done
  return 1
}
status_has() { "$KNIGHTLOOP" status --address-file "$1/address" --token-file "$1/token" | grep -E "$2" >/dev/null; }
restarted() { scontrol show job "$1" | grep -E "Restarts=$2" >/dev/null; }
is_idle() { [[ -z $(squeue --noheader) ]]; }
has_result() { await "an empty queue" is_idle && [[ $(<"$1/result") == "$2" ]]; }

echo "== what Slurm would refuse leaves nothing in the queue"
refused() { ! "$submit" "${@:2}" refused 8 2>refusal && grep -i "$1" refusal && await "an empty queue" is_idle; }
refused "MaxArraySize allows --workers 1000" --workers 1001
refused memory --memory 99000

echo "== a cancelled task, a requeued coordinator, and a run that is cancelled and submitted again"
# All workers here have one name, so with two replicas the run lasts until it is cancelled.
read -r _ coordinator _ workers < <("$submit" --workers 3 --cpus 2 "a run" 10 --replicas 2 | tr -d ,)
await "three workers" status_has "a run" '^3 worker'
status_has "a run" ': 2 thread'
grep -q "take 3.1 GB of memory" "a run"/logs/worker-*
await "their results" status_has "a run" 'another worker'
scancel "${workers}_1"
first_address=$(<"a run/address")
scontrol requeue "$coordinator"
await "the requeue" test ! -e "a run/address"
await "the workers at the new address" status_has "a run" '^2 worker'
[[ $(<"a run/address") != "$first_address" ]]
touch linger
scancel --me
await "the coordinator's end" test ! -e "a run/address"
[[ ! -e "a run/result" && $(squeue --noheader --jobs "$coordinator" --format %T) == COMPLETING ]]
"$KNIGHTLOOP" status --state "a run/state"
(sleep 3 && rm linger) &
"$submit" --workers 2 "a run" 10..12 --replicas 1
has_result "a run" $'k=10: 12000 cycles, 3034 uncrossed\nk=12: 350286 cycles, 64877 uncrossed'

echo "== preemption and time limits, on a run that waits for a second name"
read -r _ coordinator _ workers < <("$submit" --workers 1 patient 12 --replicas 2 | tr -d ,)
await "the worker" status_has patient 'another worker'
sbatch --quiet --partition urgent --cpus-per-task 8 --mem 1M --output /dev/null --wrap true
for job in "$coordinator" "${workers}_1"; do await "a preemption" restarted "$job" 1; done
await "the worker" status_has patient '^1 worker'
for job in "$coordinator" "${workers}_1"; do scontrol update JobId="$job" TimeLimit=1; done
for job in "$coordinator" "${workers}_1"; do await "a time limit" restarted "$job" 2; done
await "the worker" status_has patient '^1 worker'
"$KNIGHTLOOP" worker --address-file patient/address --token-file patient/token --name second --give-up 60
has_result patient "k=12: 350286 cycles, 64877 uncrossed"

echo "== shards, one of them cancelled"
scontrol update PartitionName=usual State=DOWN
read -r _ shards _ < <("$submit" --shards 3 shards 12 --format bfile | tr -d ,)
scancel "${shards}_1"
scontrol update PartitionName=usual State=UP
await "an empty queue" is_idle
[[ ! -e shards/result ]]
grep missing shards/logs/verify-*
"$submit" --shards 3 shards 12 --format bfile
has_result shards "6 350286"

echo "== a cluster that does not know its nodes' memory"
scontrol shutdown
await "the daemons' end" test ! -e controller.pid -a ! -e node.pid
sed -i 's/ RealMemory=16000//; s/CR_CPU_Memory/CR_CPU/' slurm.conf
slurmctld -c
slurmd -c
"$submit" --workers 1 --memory 400 forgetful 8
has_result forgetful "k=8: 480 cycles, 178 uncrossed"
grep -q "take 314.6 MB of memory" forgetful/logs/worker-*
"$submit" --shards 2 forgetful-shards 8
has_result forgetful-shards "k=8: 480 cycles, 178 uncrossed"
echo "both recipes work"
