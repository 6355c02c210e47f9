"""Proves between C and Python, each way round, and prints what both sides concluded."""
import contextlib
import functools
import itertools
import json
import sys

from support import PEER, SMALL, Listener, harness, next_line

OPEN_CLUES = [harness.ROOT / "examples" / name
              for name in ("open-clues.txt", "open-clues.solution.txt")]
PROGRAM = {"prover": harness.PROVER, "verifier": harness.VERIFIER}
DIAL = {"prover": "prove", "verifier": "challenge"}
IN_BATCHES = ["--window", "2", "--batch-piles"]  # Small ones, so that claims cross batches.

# A heading, the files, the dialer's options, and a cheat's moves. These cheats lay the first and
# last clues' rectangles over each other.
COLUMNS = [
    ("flooding", SMALL, ["--protocol", "flooding"], ""),
    ("in batches", SMALL, ["--protocol", "flooding", *IN_BATCHES, "70"], ""),
    ("cheat", SMALL, ["--protocol", "flooding"], "7 1 7 8 1 8  11 1 11 12 1 12  8 0 8 13 0 13"),
    ("cover", SMALL, ["--protocol", "cover"], ""),
    ("with ?", OPEN_CLUES, ["--protocol", "cover"], ""),
    ("in batches", OPEN_CLUES, ["--protocol", "cover", *IN_BATCHES, "16"], ""),
    ("cheat", SMALL, ["--protocol", "cover"], "1 0 1"),
]

servers = contextlib.ExitStack()


@functools.cache
def listening(language, role, *words):
    server = (harness.Daemon(PROGRAM[role], "--json", *words) if language == "C"
              else Listener(role, *words))
    servers.callback(server.close)
    return server


def reason_in(line, language):
    return json.loads(line)["reason"] if language == "C" else line.strip()


def play(language, dialer, files, options, moves):
    """The dialer's reason and the listener's. `language` has each role's."""
    listener = "prover" if dialer == "verifier" else "verifier"
    words = {"prover": files + (["--moves", *moves.split()] if moves else []),
             "verifier": files[:1] if dialer == "verifier" else []}
    server = listening(language[listener], listener, *words[listener])
    command = ([PROGRAM[dialer], DIAL[dialer], "--json"] if language[dialer] == "C"
               else [*PEER, dialer, "dial"])
    done = harness.run(*command, server.address, *words[dialer], *options)
    if not done.stdout:
        raise AssertionError(done.stderr)
    return (reason_in(done.stdout, language[dialer]),
            reason_in(next_line(server.process), language[listener]))


def show(*cells):
    print("".join(cell.ljust(11) for cell in cells).rstrip(), flush=True)


def main():
    wrong = 0
    show("prover", "verifier", "dialer", *(column[0] for column in COLUMNS))
    for prover, verifier, dialer in itertools.product(("C", "Python"), ("C", "Python"), PROGRAM):
        cells = []
        for _, files, options, moves in COLUMNS:
            if moves and prover == "C":
                cells.append("-")
                continue
            reasons = play({"prover": prover, "verifier": verifier}, dialer, files, options, moves)
            if set(reasons) == {"claims" if moves else "ok"}:
                cells.append("rejected" if moves else "accepted")
            else:
                cells.append("WRONG: %s, %s " % reasons)
                wrong += 1
        show(prover, verifier, dialer, *cells)
    print("The C prover cannot be made to cheat." if not wrong else f"{wrong} wrong")
    return wrong


if __name__ == "__main__":
    with servers:
        sys.exit(bool(main()))
