#!/bin/bash
# A run that outlasts the time limit: it saves a checkpoint shortly before, and goes back into the queue.
#
#     sbatch requeue.sbatch CASE [OPTIONS OF isph run]
#
#SBATCH --job-name=isph
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=8
# `isph check` prints the memory that a case needs.
#SBATCH --mem-per-cpu=2G
#SBATCH --time=04:00:00
# Leave time for one step and one checkpoint. Slurm may send the signal up to a minute earlier.
#SBATCH --signal=USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append

# The signal goes to job steps, which is why this uses srun. It does not inherit --cpus-per-task everywhere.
srun --cpus-per-task="$SLURM_CPUS_PER_TASK" "${ISPH:-isph}" run "$@" --resume --threads "$SLURM_CPUS_PER_TASK"
status=$?

# isph also exits with 75 when the job is cancelled, and without Incomplete Slurm would requeue that too.
if ((status == 75)); then scontrol requeue Incomplete "$SLURM_JOB_ID"; fi
exit $status
