#!/usr/bin/env bash
# Runs a search in shards with GNU parallel: parallel.sh FOLDER [COUNT [PARALLEL_OPTION...]]
# After a kill, the same command runs only what is left. ALG names the binary.
# SEARCH names the script of one shard, which is shard.alg by default.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
mkdir -p "${1:?usage: parallel.sh FOLDER [COUNT [PARALLEL_OPTION...]]}"
folder=$(cd "$1" && pwd)
count=${2:-8}
alg=${ALG:-alg}
search=$(realpath "${SEARCH:-$here/shard.alg}")

# Usage: for_each_shard ARGUMENTS_OF_PARALLEL..., with {} for the number of the shard
for_each_shard() {
  seq 0 $((count - 1)) | parallel "${options[@]}" --quote "$@"
}
options=("${@:3}")

# Finished shards are run again, so that their checkpoints refuse another question. An exact search
# then ends at once, and flips that have not reached their goal go on.
for_each_shard --halt soon,fail=1 --joblog "$folder/search.log" \
  "$alg" --threads 1 "$search" {} "$count" "$folder" || {
  echo "A shard failed. If the question or the count has changed, use a new folder." >&2
  exit 1
}

# The checker replays each part, however long that takes. The log is named after the shards' content,
# so that it vouches for no others.
content=$(cat "$folder"/shard-*.json | cksum | cut -d ' ' -f 1)
for_each_shard --joblog "$folder/verify-$content.log" --resume-failed \
  "$alg" verify --timeout 1e9 "$folder/shard-{}.json"
"$alg" "$here/merge.alg" "$count" "$folder"
