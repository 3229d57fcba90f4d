#!/bin/sh
# Usage: sbatch --array=1-N conquer.sbatch FOLDER
#SBATCH --cpus-per-task=1
tierce conquer "$1" --shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT" --jobs "$SLURM_CPUS_PER_TASK"
status=$?
# Slurm takes any exit code but 0 for a failure, and 10 and 20 are verdicts.
case $status in 10 | 20) exit 0 ;; *) exit $status ;; esac
