#!/bin/sh
# Runs three verifier daemons behind HAProxy, until Ctrl-C. They share KEY_FILE, so that provers
# see one verifier. Each OPTION goes to every `shikaku-verifier serve`.
set -eu
examples=$(dirname "$0")/..
. "$examples/common.sh"

[ $# -ge 2 ] || usage HOST:PORT KEY_FILE '[OPTION...]'
listen=$1 key=$2
shift 2

PATH=$PATH:/usr/sbin
if ! command -v haproxy >/dev/null; then
    echo "This example needs the package haproxy." >&2
    exit 2
fi

for number in 1 2 3; do
    start_daemon shikaku-verifier --key "$key" "$@"
    export "VERIFIER$number=$address"
    echo "verifier $number is process $! on $address"
done

# With -D, HAProxy returns once it listens.
LISTEN=$listen haproxy -D -f "$examples/haproxy/haproxy.cfg" -p "$scratch/haproxy.pid" || exit 2
started="$started $(cat "$scratch/haproxy.pid")"
echo "listening on $listen"
wait
