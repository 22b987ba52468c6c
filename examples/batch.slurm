#!/bin/sh
# Checks one shard of a manifest in each task of a job array, which counts from 0:
#
#   sbatch --array=0-7 examples/batch.slurm jobs.tsv results [FLAG...]
#
# Submitting it again resumes. To redo only some tasks, give the number of shards:
#
#   SHARDS=8 sbatch --array=2,5 examples/batch.slurm jobs.tsv results
#
#SBATCH --job-name=certify
#SBATCH --cpus-per-task=1
#SBATCH --requeue
set -eu
manifest=$1 results=$2
shift 2
shard=${SLURM_ARRAY_TASK_ID:?submit this script with sbatch --array}
mkdir -p "$results"
exec certify batch "$manifest" --shard "$shard/${SHARDS:-$SLURM_ARRAY_TASK_COUNT}" \
	--out "$results/shard-$shard.jsonl" --threads "${SLURM_CPUS_PER_TASK:-1}" "$@"
