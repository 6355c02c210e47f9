#!/bin/sh
# Plays a small contest on this machine, and prints its scoreboard. Given a new FOLDER, it leaves
# the keys, puzzles, log and transcripts there.
set -eu
examples=$(cd "$(dirname "$0")/.." && pwd)
. "$examples/common.sh"

[ $# -le 1 ] || usage '[FOLDER]'
folder=${1:-$scratch/contest}
mkdir -- "$folder"
cd -- "$folder"
contest='Example cup'

# The judge publishes the puzzles, its public key and the contest's name.
shikaku-verifier keygen judge.key >/dev/null
judge=judge.key.pub
mkdir puzzles
for size in 4x4 5x5 6x6; do
    shikaku-prover generate --size $size >puzzles/$size.txt
done

# Each entrant makes a key, and sends the judge the public half.
for entrant in red green blue; do
    echo "$(shikaku-prover keygen $entrant.key) Team $entrant" >>entrants
done

start_daemon shikaku-verifier --key judge.key --authorized-keys entrants --puzzles puzzles \
    --context "$contest" --log results.jsonl --transcript proofs --quiet

# enter ENTRANT PUZZLE. These entrants let the prover do their solving.
enter() {
    verdict=$(shikaku-prover prove "$address" "puzzles/$2.txt" --solve --key "$1.key" \
        --peer "$judge" --context "$contest" --retry 3) || [ $? = 1 ]
    printf '%-10s%s\n' "$1" "$verdict"
}

enter blue 4x4
enter green 4x4
enter red 5x5
enter green 6x6
enter blue 4x4 # Proving a puzzle twice scores once.
shikaku-prover keygen stranger.key >/dev/null
enter stranger 4x4

# Anyone can check the log and every proof in it. A fault ends this script, so nothing is scored.
echo
shikaku-verifier audit-log results.jsonl --verifier "$judge" --puzzle puzzles --context "$contest"

echo
python3 "$examples/contest/scoreboard.py" "$judge" results.jsonl
