"""Proves between C and Python, each way round, and prints what both sides concluded."""
import contextlib
import functools
import itertools
import sys

from channel import CAN_ENCRYPT, NO_NOISE
from support import HERE, LISTENER, OTHER, SMALL, dial, files_for, harness

OPEN_CLUES = [harness.ROOT / "examples" / name
              for name in ("open-clues.txt", "open-clues.solution.txt")]
PAIR = [HERE / "pair.txt", HERE / "pair.solution.txt"]
DIAMOND = [HERE / "diamond.txt", HERE / "diamond.solution.txt"]
IN_BATCHES = ["--window", "2", "--batch-piles"]  # Small ones, so that claims cross batches.

# A heading, the protocol, the files, the dialer's options, and a cheat's moves. The Shikaku cheats
# lay one rectangle over another, and the Shakashaka cheat leaves out a triangle.
RUNS = [
    ("in batches", "flooding", PAIR, [*IN_BATCHES, "40"], ""),
    ("cheat", "flooding", PAIR, [], "5 0 5 9 0 9  9 1 9 10 1 10"),
    ("in batches", "local-flooding", SMALL, [*IN_BATCHES, "40"], ""),
    ("cheat", "local-flooding", PAIR, [], "1 0 1 0 0 0 1 1 0 0  1 0 1 0 0 0 1 1 0 0"),
    ("", "cover", SMALL, [], ""),
    ("with ?, in batches", "cover", OPEN_CLUES, [*IN_BATCHES, "16"], ""),
    ("cheat", "cover", SMALL, [], "1 0 1"),
    ("in batches", "shakashaka", DIAMOND, [*IN_BATCHES, "16"], ""),
    ("cheat", "shakashaka", DIAMOND, [], "1 2 4 0 0 0"),
]
# The languages of the prover and the verifier, and the role that dials.
WAYS = list(itertools.product(LISTENER, LISTENER, OTHER))

servers = contextlib.ExitStack()


@functools.cache
def listening(language, role, *words):
    return servers.enter_context(contextlib.closing(LISTENER[language](role, *words)))


def play(language, dialer, files, options, moves):
    """The dialer's outcome and the listener's. `language` has each role's."""
    listener = OTHER[dialer]
    cheat = {"prover": ["--moves", *moves.split()] if moves else [], "verifier": []}
    server = listening(language[listener], listener, *files_for(listener, "listen", files),
                       *cheat[listener])
    return (dial(language[dialer], dialer, server.address, *files_for(dialer, "dial", files),
                 *options, *cheat[dialer]), server.next_outcome())


def cell_for(way, encrypted, protocol, files, options, moves):
    prover, verifier, dialer = way
    if moves and prover == "C":
        return "-"
    if encrypted and not CAN_ENCRYPT and "Python" in way:
        return "skipped"
    options = ["--protocol", protocol, "--encryption", "required" if encrypted else "off", *options]
    outcomes = play({"prover": prover, "verifier": verifier}, dialer, files, options, moves)
    expected = {"reason": "claims" if moves else "ok", "protocol": protocol, "encrypted": encrypted}
    if all(outcome.items() >= expected.items() for outcome in outcomes):
        return "rejected" if moves else "accepted"
    print(f"expected {expected} of both sides, but got", *outcomes, sep="\n  ", file=sys.stderr)
    return "WRONG"


def show(heading, cells):
    print(heading.ljust(28) + " ".join(cell.ljust(8) for cell in cells).rstrip(), flush=True)


def main():
    for heading, cells in zip(("prover", "verifier", "dialer"), zip(*WAYS)):
        show(heading, cells)
    wrong = 0
    for encrypted in (False, True):
        print("encrypted" if encrypted else "plain")
        for heading, protocol, *run in RUNS:
            if encrypted and heading == "cheat" and protocol != "cover":
                continue  # One rejection shows that the channel carries them.
            cells = [cell_for(way, encrypted, protocol, *run) for way in WAYS]
            show(f"  {protocol} {heading}", cells)
            wrong += cells.count("WRONG")
    if not CAN_ENCRYPT:
        print("Skipped Python's encrypted runs:", NO_NOISE)
    print(f"{wrong} wrong" if wrong else "The C prover cannot be made to cheat.")
    return wrong


if __name__ == "__main__":
    with servers:
        sys.exit(bool(main()))
