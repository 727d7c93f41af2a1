#!/usr/bin/env bash
# Submits a run to Slurm, or resumes it. docs/cluster.md explains both recipes.
set -euo pipefail

usage() {
  cat <<'END'
usage: submit.sh [--workers N | --shards N] [--cpus N] [--memory MB] DIR K [problem and output options]

  --workers N  a coordinator and an array of N workers (default: 4)
  --shards N   N independent shards and a final check, with no network between nodes
  --cpus N     cores for each worker or shard (default: 1)
  --memory MB  megabytes for each worker or shard (default: 2000 for each core)

DIR is on a file system that all nodes share; the result appears as DIR/result.
Set the partition, account and time limit as for sbatch: SBATCH_PARTITION, SBATCH_ACCOUNT,
SBATCH_TIMELIMIT. KNIGHTLOOP names the binary, if it is not on the PATH.

example: submit.sh --workers 25 --cpus 4 ~/run24 24 --method burnside
END
}

refuse() {
  echo "submit.sh: $1" >&2
  exit 2
}

recipe=--workers tasks=4 cpus=1 memory=
while [[ ${1-} == -* ]]; do
  case $1 in
    --workers | --shards) recipe=$1 tasks=${2-} ;;
    --cpus) cpus=${2-} ;;
    --memory) memory=${2-} ;;
    -h | --help) usage && exit ;;
    *) refuse "unknown option $(printf %q "$1"); see --help" ;;
  esac
  [[ ${2-} =~ ^[1-9][0-9]{0,7}$ ]] || refuse "$1 needs a positive whole number"
  shift 2
done
(($# >= 2)) || refuse "name a directory and a length; see --help"
command -v sbatch >/dev/null || refuse "sbatch is not on the PATH"
binary=$(realpath -e "$(command -v "${KNIGHTLOOP:-knightloop}")" 2>/dev/null) || refuse "cannot find knightloop; set KNIGHTLOOP"
here=$(dirname "$(realpath "$0")")
directory=$1
shift

# A mistake is better found now than after hours in the queue.
if [[ $recipe == --shards ]]; then
  "$binary" count "$@" --check
  first=0
else
  "$binary" coordinator "$@" --state "$directory/state" --check
  first=1
fi
bound=$(scontrol show config | sed -n 's/^MaxArraySize *= *//p')
((first + tasks <= bound)) || refuse "this Slurm's MaxArraySize allows $recipe $((bound - first)) at most"
array=(--array "$first-$((first + tasks - 1))" --cpus-per-task "$cpus")
memory=${memory:-$((2000 * cpus))}
# A node whose RealMemory is not configured counts as having 1 MB, and no job that asks for more could start.
largest=$(sinfo --noheader --Node --format %m ${SBATCH_PARTITION:+--partition "$SBATCH_PARTITION"} | sort -n | tail -n 1)

mkdir -p -- "$directory/logs"
cd -- "$directory"
name=knightloop-$(pwd -P | cksum | cut -d ' ' -f 1)
# usage: submit ROLE MEGABYTES [options of sbatch] -- [arguments of the role]
submit() {
  local role=$1 megabytes=$2 options=()
  shift 2
  while [[ $1 != -- ]]; do options+=("$1") && shift; done
  [[ $largest == 1 ]] || options+=(--mem "${megabytes}M")
  sbatch --parsable --job-name "$name-$role" --output "logs/$role-%j.log" --open-mode append --requeue \
    --signal B:USR1@60 "${options[@]}" "$here/job.sh" "$binary" "$name" "$megabytes" "$role" "${@:2}" | cut -d ';' -f 1
}
queued() { squeue --noheader --me --name "$name-$1" --format %F | head -n 1; }

# A job that is ending may be gone for good or about to be requeued, and only time tells which.
for ((waited = 0; ; waited++)); do
  [[ -n $(squeue --noheader --me --name "$name-coordinator,$name-shard" --states COMPLETING) ]] || break
  ((waited < 300)) || refuse "this directory's earlier jobs are still ending; try again when squeue shows none"
  sleep 1
done

# If Slurm refuses the second half of a recipe, the first must not wait for it in vain.
half=
trap '(($? == 0)) || [[ -z $half ]] || scancel "$half"' EXIT

if [[ $recipe == --shards ]]; then
  [[ -z $(queued shard) ]] || refuse "the shards of this directory are still in the queue"
  rm -f result
  half=$(submit shard "$memory" "${array[@]}" -- "$tasks" "$@")
  check=$(submit verify 1000 --dependency "afterany:$half" -- "$tasks" "$@")
  echo "shards $half, check $check"
else
  [[ -s token ]] || (umask 077 && od -An -N32 -tx1 /dev/urandom | tr -d ' \n' >token)
  coordinator=$(queued coordinator)
  if [[ -z $coordinator ]]; then
    rm -f result address
    half=$(submit coordinator 1000 --dependency singleton -- "$@")
    coordinator=$half
  else
    echo "submit.sh: this directory's coordinator is in the queue, so only workers are added to its run" >&2
  fi
  workers=$(submit worker "$memory" --dependency "after:$coordinator" "${array[@]}" --)
  echo "coordinator $coordinator, workers $workers"
fi
