# shellcheck shell=sh
# Shared by the example scripts, which set $examples first: a scratch folder, and background
# processes that end with the script.

# In a checkout, the programs need not be installed.
PATH=$PATH:${examples:?}/../build
if ! command -v shikaku-verifier >/dev/null; then
    echo "shikaku-verifier is not on PATH: build or install it first." >&2
    exit 2
fi

scratch=$(mktemp -d)
started=

stop_all() {
    for pid in $started; do
        kill "$pid" 2>/dev/null || true
    done
    wait
    rm -rf "$scratch"
}
trap stop_all EXIT
trap 'exit 3' HUP INT TERM

usage() {
    echo "Usage: $0 $*" >&2
    exit 2
}

# start_daemon PROGRAM ARGUMENT...
# Runs `PROGRAM serve` on a free loopback port, and sets $address once it listens.
start_daemon() {
    program=$1
    shift
    mkfifo "$scratch/ready"
    "$program" serve --listen 127.0.0.1:0 "$@" >"$scratch/ready" &
    started="$started $!"
    # "listening on HOST:PORT". A daemon that cannot start says why, and prints no such line.
    # shellcheck disable=SC2034 # For the caller.
    read -r _ _ address <"$scratch/ready" || exit 2
    rm "$scratch/ready"
}
