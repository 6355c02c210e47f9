#!/bin/sh
# Proves Figure 1 of the paper between two processes on this machine.
set -eu
examples=$(dirname "$0")
. "$examples/common.sh"

start_daemon shikaku-prover --quiet "$examples/figure1.txt" "$examples/figure1.solution.txt"
echo "A prover that knows the solution listens on $address."
echo "A verifier that has only the puzzle challenges it:"
echo
echo "\$ shikaku-verifier challenge $address $examples/figure1.txt"
shikaku-verifier challenge "$address" "$examples/figure1.txt"
