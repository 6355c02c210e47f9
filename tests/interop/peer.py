"""A Shikaku ZK peer for tests, written from docs/protocol.md alone. It is slow, and does not guard
its secrets. It prints each session's reason. A dialer exits with 0 for accepted, 1 for rejected,
2 for bad input, and 3 for no verdict."""
import argparse
import socket
import sys
import threading

import checks
from parties import Prover, Verifier
from scripts import SCRIPTS
from session import Session
from statement import read_puzzle, read_solution
from wire import CODES, OK, PROVER, REJECTED, VERIFIER, Connection, encode

LIMITS = {"batch_piles": 4096, "batch_cards": 262144, "batch_cuts": 256, "window": 6}


def converse(link, party, dialer):
    """Runs a session, and tells the peer of a fault. Returns the reason, and perhaps a detail."""
    try:
        try:
            return Session(link, party, dialer).run()
        except TimeoutError:
            raise checks.Fault("timeout", "the peer made no progress") from None
    except checks.Fault as fault:
        link.send(encode("abort", reason=CODES[fault.reason]))
        return str(fault)
    except checks.Ended as end:
        return str(end)


def attend(peer, party, dialer, patience):
    link = Connection(peer, patience)
    try:
        outcome = converse(link, party, dialer)
        print(outcome + "\n", end="", flush=True)
        return outcome
    finally:
        link.close()


def address(text):
    host, _, port = text.rpartition(":")
    if not host or not 0 <= int(port) < 65536:
        raise ValueError(text)
    return host, int(port)


def parse_options():
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("role", choices=["prover", "verifier"])
    add("direction", choices=["dial", "listen"])
    add("address", type=address, help="HOST:PORT; a listener's port 0 picks one")
    add("puzzle", nargs="?", help="a plain grid; a listening verifier has none, and takes any")
    add("solution", nargs="?", help="a prover's plain grid")
    add("--protocol", choices=[name.decode() for name in SCRIPTS], default="cover")
    add("--context", default="")
    for name, default in LIMITS.items():
        add("--" + name.replace("_", "-"), type=int, default=default, metavar="N")
    add("--timeout", type=float, default=60, metavar="SECONDS")
    add("--moves", type=int, nargs="+", help="cheat: play these in place of the solution's")
    add("--without", metavar="CHECK", help="leave out one check")
    options = parser.parse_args()
    files = 2 if options.role == "prover" else int(options.direction == "dial")
    if bool(options.puzzle) + bool(options.solution) != files:
        parser.error("a prover takes a puzzle and a solution, a dialing verifier a puzzle, "
                     "and a listening verifier neither")
    return options


def main(options):
    checks.removed.add(options.without)
    puzzle = options.puzzle and read_puzzle(options.puzzle)
    rectangles = options.solution and read_solution(options.solution, puzzle)
    proposal = puzzle and {
        "statement": puzzle.form, "protocol": options.protocol.encode(),
        "context": options.context.encode(), **{name: getattr(options, name) for name in LIMITS}}
    role = PROVER if options.role == "prover" else VERIFIER

    def party():
        if role == PROVER:
            return Prover(proposal, puzzle, rectangles, options.moves)
        return Verifier(proposal)

    if options.direction == "dial":
        peer = socket.create_connection(options.address, options.timeout)
        code = CODES.get(attend(peer, party(), role, options.timeout))
        return 0 if code == OK else 1 if code in REJECTED else 3
    with socket.create_server(options.address) as server:
        print("listening on %s:%d" % server.getsockname(), flush=True)
        while True:
            threading.Thread(target=attend, daemon=True, args=(
                server.accept()[0], party(), PROVER + VERIFIER - role, options.timeout)).start()


if __name__ == "__main__":
    try:
        sys.exit(main(parse_options()))
    except (OSError, ValueError, checks.Fault) as error:
        print(f"peer.py: {error}", file=sys.stderr)
        sys.exit(3 if isinstance(error, (ConnectionError, TimeoutError)) else 2)
