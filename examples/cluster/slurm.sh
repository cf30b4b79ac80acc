#!/usr/bin/env bash
# Submits a search in shards as a Slurm job array: slurm.sh FOLDER [COUNT [SBATCH_OPTION...]]
# Every node must see FOLDER and the binary, which ALG names. A job that is requeued or submitted
# again goes on from its checkpoint. SEARCH names the script of one shard, which is shard.alg by default.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
mkdir -p "${1:?usage: slurm.sh FOLDER [COUNT [SBATCH_OPTION...]]}"
export ALG=${ALG:-alg} SCRIPTS=$here COUNT=${2:-8}
FOLDER=$(cd "$1" && pwd)
SEARCH=$(realpath "${SEARCH:-$here/shard.alg}")
export FOLDER SEARCH

search=$(sbatch --parsable --job-name=alg-search --array="0-$((COUNT - 1))" --requeue \
  --output="$FOLDER/shard-%a.log" "${@:3}" <<'JOB'
#!/bin/sh
exec "$ALG" --threads "${SLURM_CPUS_PER_TASK:-1}" "$SEARCH" "$SLURM_ARRAY_TASK_ID" "$COUNT" "$FOLDER"
JOB
)

sbatch --job-name=alg-merge --dependency="afterok:${search%%;*}" --kill-on-invalid-dep=yes \
  --output="$FOLDER/merge.log" "${@:3}" <<'JOB'
#!/bin/sh
exec "$ALG" "$SCRIPTS/merge.alg" "$COUNT" "$FOLDER"
JOB
