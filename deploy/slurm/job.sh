#!/usr/bin/env bash
# The batch script of every role. submit.sh starts it in the run's directory.
set -uo pipefail
binary=$1 name=$2 megabytes=$3 role=$4
shift 4
# Not every Slurm puts its limit in a cgroup. A quarter is left for the program itself.
memory=(--memory "$((megabytes * 3 / 4))MiB")
resources=(--threads "${SLURM_CPUS_PER_TASK:-1}" "${memory[@]}")

requeue() { scontrol requeue "${SLURM_ARRAY_JOB_ID:-$SLURM_JOB_ID}${SLURM_ARRAY_TASK_ID:+_$SLURM_ARRAY_TASK_ID}"; }

# Runs knightloop in the background, because bash handles signals only while it waits. USR1 comes
# shortly before the time limit, and TERM with a requeue, a preemption or a cancellation.
run() {
  "$binary" "$@" &
  local child=$!
  trap requeue USR1
  trap 'kill -TERM "$child" 2>/dev/null' TERM
  while kill -0 "$child" 2>/dev/null; do wait "$child"; done
  wait "$child"
}

case $role in
  coordinator)
    run coordinator "$@" --state state --listen 0.0.0.0:0 --address-file address --token-file token "${memory[@]}" >result.draft
    status=$?
    rm -f address
    ((status == 0)) && mv result.draft result
    # After an interruption the workers wait for this job to come back.
    ((status > 128)) || scancel --me --name "$name-worker"
    exit "$status"
    ;;
  worker)
    [[ -e result ]] && exit
    run worker --address-file address --token-file token "${resources[@]}"
    status=$?
    # It gave up on a coordinator that is waiting for a node, so it waits in the queue as well.
    if ((status == 1)) && [[ -n $(squeue --noheader --me --name "$name-coordinator" --states PENDING) ]]; then
      requeue
    fi
    exit "$status"
    ;;
  shard)
    shards=$1
    shift
    run count "$@" --shard "$SLURM_ARRAY_TASK_ID/$shards" --ledger "shard-$SLURM_ARRAY_TASK_ID-of-$shards.jsonl" "${resources[@]}"
    ;;
  verify)
    shards=$1 output=()
    # Of the run's options, those that shape its output apply here too.
    while shift && (($#)); do
      case $1 in
        --format | --by) output+=("$1" "$2") ;;
        --format=* | --by=* | --uncrossed) output+=("$1") ;;
      esac
    done
    "$binary" ledger verify shard-*-of-"$shards".jsonl "${output[@]}" >result.draft && mv result.draft result
    ;;
esac
