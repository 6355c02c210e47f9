#!/bin/sh
# Has a remote prover, known by its key, prove each puzzle, and keeps the proofs for `audit`.
# Prints a line for each puzzle, and exits with the highest of their codes.
set -eu
examples=$(dirname "$0")
. "$examples/common.sh"

[ $# -ge 4 ] || usage 'HOST[:PORT]' KEY FOLDER PUZZLE...
prover=$1 key=$2 folder=$3
shift 3
mkdir -p "$folder"

worst=0
for puzzle; do
    # The hash is the same in every file format, and differs between puzzles of one name.
    facts=$(shikaku-verifier inspect -- "$puzzle")
    proof=$folder/$(printf '%s\n' "$facts" | sed -n 's/^puzzle //p').transcript

    code=0
    shikaku-verifier challenge --peer "$key" --retry 3 --quiet --log "$folder/log.jsonl" \
        --transcript "$proof" -- "$prover" "$puzzle" || code=$?
    case $code in
    0) printf 'proved      %s  %s\n' "$puzzle" "$proof" ;;
    1) printf 'not proved  %s\n' "$puzzle" ;;
    2) exit 2 ;;
    *) printf 'no answer   %s\n' "$puzzle" ;;
    esac
    [ "$code" -le "$worst" ] || worst=$code
done
exit "$worst"
