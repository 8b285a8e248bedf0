#!/bin/sh
#SBATCH --job-name=cg-shard
#SBATCH --cpus-per-task=1
# Usage: sbatch --array TASKS shard.sh SHARDS FOLDER COMMAND...
# One task of a Slurm job array: the shard of COMMAND that has the task's number.
set -eu
shard=${SLURM_ARRAY_TASK_ID:?submit this with sbatch --array}
shards=$1
folder=$2
shift 2
exec "$@" --shard "$shard/$shards" -o "$folder/shard-$shard.tsv"
