#!/bin/bash
# One run on several nodes. It saves a checkpoint shortly before the time limit, and goes back into the queue.
#
#     sbatch mpi.sbatch CASE [OPTIONS OF isph run]
#
#SBATCH --job-name=isph-mpi
#SBATCH --nodes=2
#SBATCH --ntasks-per-node=8
#SBATCH --cpus-per-task=4
# `isph check` prints the memory that a case needs.
#SBATCH --mem-per-cpu=2G
#SBATCH --time=04:00:00
# Leave time for one step and one checkpoint. Slurm may send the signal up to a minute earlier.
#SBATCH --signal=USR1@300
#SBATCH --requeue
#SBATCH --open-mode=append

# `srun --mpi=list` shows what the cluster has. Open MPI needs pmix, and MPICH pmi2.
ISPH_SHARE_RUN=1 srun --export=ALL --mpi="${SLURM_MPI_TYPE:-pmix}" --cpus-per-task="$SLURM_CPUS_PER_TASK" \
  "${ISPH:-isph}" run "$@" --resume --threads "$SLURM_CPUS_PER_TASK"
status=$?

# isph also exits with 75 when the job is cancelled, and without Incomplete Slurm would requeue that too.
if ((status == 75)); then scontrol requeue Incomplete "$SLURM_JOB_ID"; fi
exit $status
