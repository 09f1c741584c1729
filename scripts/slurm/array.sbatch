#!/bin/bash
# A sweep as a job array. A task that runs out of time goes back into the queue.
#
#     ./array.sbatch CASE --vary KEY=A,B,C [OPTIONS OF isph sweep]
#
# Run it without sbatch: it checks and counts the members, submits itself as an array, and then submits a job
# that writes sweep.csv once all tasks have ended. Choose the partition and the account below, or with
# SBATCH_PARTITION and SBATCH_ACCOUNT.
#
#SBATCH --job-name=isph-sweep
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=1
# `isph check` prints the memory that a member needs.
#SBATCH --mem-per-cpu=2G
#SBATCH --time=04:00:00
#SBATCH --signal=USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append

# With more members than this, or than the cluster's MaxArraySize, a task runs several in turn.
most_tasks=1000

submit() {
  set -euo pipefail
  if [[ -n ${SLURM_ARRAY_TASK_ID:-} ]]; then
    echo "error: each task would submit the whole sweep again; run this script without sbatch" >&2
    exit 2
  fi
  local isph count allowed tasks array
  isph=$(command -v -- "${ISPH:-isph}") || { echo "error: found no isph; put it on PATH or in ISPH" >&2 && exit 2; }
  isph=$(realpath -s -- "$isph")
  # This also refuses --overwrite, with which a requeued task would start again for ever.
  count=$("$isph" sweep "$@" --resume --list | wc -l)
  allowed=$(scontrol show config | sed -n 's/^MaxArraySize *= *//p') || true
  tasks=$(printf '%s\n' "$count" "$most_tasks" "${allowed:-$most_tasks}" | sort -n | sed -n 1p)
  # What a job must know goes in its arguments, since a site may keep the environment from it.
  array=$(sbatch --parsable --export=ALL --array="0-$((tasks - 1))" "$0" --task "$isph" "$count" "$tasks" "$@")
  echo "Submitted $count members as job ${array%%;*}"
  sbatch --export=ALL --dependency="afterany:${array%%;*}" "$0" --collect-with "$isph" "$@"
}

# The signal goes to job steps, so all of a task's members run within one.
run_task() {
  srun --cpus-per-task="${SLURM_CPUS_PER_TASK:-1}" /bin/bash "$0" --members "$@"
  local status=$?
  # isph also exits with 75 when the job is cancelled, and without Incomplete Slurm would requeue that too.
  if ((status == 75)); then scontrol requeue Incomplete "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID"; fi
  exit $status
}

run_members() {
  local isph=$1 count=$2 tasks=$3 index status worst=0 signalled=0
  shift 3
  # Slurm signals every process of the step, so the member that is running hears it too.
  trap 'signalled=1' USR1 TERM
  for ((index = SLURM_ARRAY_TASK_ID; index < count; index += tasks)); do
    if ((signalled)); then exit 75; fi
    "$isph" sweep "$@" --index "$index" --threads "${SLURM_CPUS_PER_TASK:-1}"
    status=$?
    if ((status == 75)); then exit 75; fi
    if ((status > worst)); then worst=$status; fi
  done
  exit $worst
}

case ${1:-} in
  --task) run_task "${@:2}" ;;
  --members) run_members "${@:2}" ;;
  --collect-with) "$2" sweep "${@:3}" --collect ;;
  *) submit "$@" ;;
esac
