"""Proves or refuses each case of a folder's index.tsv, as docs/formats.md describes."""
import csv
import json
import pathlib
import resource
import sys

from harness import PROVER, VERIFIER, Daemon, run

CAUSES = {
    "refuse:solution-incomplete": "incomplete",
    "refuse:stray-border": "stray border",
    "refuse:seed-only": "sgt-rect --generate",
    "refuse:size-missing": "--size",
    "refuse:question-mark-clue": "cover",
}


def not_proved(done, case):
    if done.returncode != 0:
        return f"exit {done.returncode}: {done.stderr.strip()} {done.stdout.strip()}"
    report = json.loads(done.stdout)
    wanted = {"verdict": "accepted", **{key: int(case[key]) for key in ("rows", "cols", "clues")}}
    got = {key: report[key] for key in wanted}
    return None if got == wanted else f"expected {wanted}, got {got}"


def not_refused(done, cause):
    if done.returncode == 2 and cause in done.stderr:
        return None
    return f"expected exit 2 and '{cause}', got exit {done.returncode}: {done.stderr.strip()}"


def fault_in(case, folder, address, protocol):
    """What went otherwise than the index says, or None."""
    def prove(*options, protocol=protocol):
        solution = "--solve" if case["solution"] == "-" else folder / case["solution"]
        return run(PROVER, "prove", address, folder / case["puzzle"], solution,
                   "--protocol", protocol, "--json", *options)

    expected = case["expected"]
    if expected == "solvable":
        return not_proved(prove(), case)
    if expected not in CAUSES:
        return f"unknown outcome '{expected}'"
    if expected == "refuse:question-mark-clue":
        other = "flooding" if protocol in ("cover", "auto") else protocol
        return (not_refused(prove(protocol=other), CAUSES[expected])
                or not_proved(prove(protocol="cover"), case))
    fault = not_refused(prove(), CAUSES[expected])
    if expected == "refuse:size-missing":
        return fault or not_proved(prove("--size", f"{case['rows']}x{case['cols']}"), case)
    return fault


def solver_seconds(puzzle):
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    run(PROVER, "solve", puzzle)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main(folder, protocol):
    with open(folder / "index.tsv", newline="") as index:
        cases = list(csv.DictReader(index, delimiter="\t"))
    daemon, faults = Daemon(VERIFIER), 0
    try:
        for case in cases:
            fault = fault_in(case, folder, daemon.address, protocol)
            faults += fault is not None
            print("FAILED" if fault else "ok", case["puzzle"], fault or case["expected"],
                  flush=True)
    finally:
        daemon.close()
    slowest = max((solver_seconds(folder / case["puzzle"]) for case in cases), default=0)
    print(f"{len(cases) - faults} of {len(cases)} cases as expected; "
          f"the slowest solve took {slowest:.3f} s of CPU")
    return 1 if faults or not cases else 0


if __name__ == "__main__":
    sys.exit(main(pathlib.Path(sys.argv[1]).expanduser(), sys.argv[2]))
