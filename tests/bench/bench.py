"""`make bench`: each figure of docs/performance.md beside its target. Exits 1 if one is missed."""
import pathlib
import statistics
import sys
import tempfile

from harness import PROVER, run
from measure import prove, unit

FOLDER = tempfile.TemporaryDirectory()
BACKENDS = [name for name in ("ifma", "portable")
            if run(PROVER, "--version", env={"SHIKAKU_BACKEND": name}).returncode == 0]
missed = []


def puzzle(side):
    path = pathlib.Path(FOLDER.name, f"{side}.txt")
    if not path.exists():
        made = run(PROVER, "generate", "--size", f"{side}x{side}", "--seed", 1,
                   "--solution", path.with_suffix(".solution.txt"))
        made.check_returncode()
        path.write_text(made.stdout)
    return path


def tenfold(path):
    """Ten copies of a puzzle in one grid, so that the clues are alike."""
    for end in ".txt", ".solution.txt":
        rows = [line.split() for line in path.with_suffix(end).read_text().splitlines()]
        suffix = "abcdefghij" if end != ".txt" else [""] * 10
        path.with_name("tenfold" + end).write_text("".join(
            " ".join(cell + suffix[5 * down + across] for across in range(5) for cell in row) + "\n"
            for down in range(2) for row in rows))
    return path.with_name("tenfold.txt")


def show(what, value, units="", limit=None):
    target = "" if limit is None else f"at most {limit:,}" + ("  MISSED" if value > limit else "")
    figure = f"{value:,.0f}" if value >= 1000 else f"{value:.3g}"
    print(f"  {what:58} {figure:>8} {units:3} {target}".rstrip(), flush=True)
    if limit is not None and value > limit:
        missed.append(what)


def best(*words, runs=3, **options):
    """Other work on the machine only ever adds time, to a proof and to U: take each's least."""
    results = [prove(*words, **options) for _ in range(runs)]
    return min(results, key=lambda r: r.wall)._replace(unit=min(r.unit for r in results))


def in_units(result):
    return result.cpu / result.unit


def per_pile(result):
    return in_units(result) / result.report["piles"]


def flooding():
    for backend in BACKENDS:
        result = best(puzzle(15), "flooding", backend)
        show(f"15x15, CPU per pile, {backend}", per_pile(result), "U",
             {"ifma": 0.25, "portable": 1.5}[backend])
        result = best(puzzle(15), "flooding", backend, core_each=True)
        show(f"15x15, a core each, wall time, {backend}", result.wall, "s")
        show(f"15x15, a core each, wall time over CPU time, {backend}", result.wall / result.cpu,
             "", 0.65)
    show("7x7, CPU per pile, sodium", per_pile(prove(puzzle(7), "flooding", "sodium")), "U")


def both_listeners(path, protocol, backend):
    return [prove(path, protocol, backend, prover_listens=it) for it in (True, False)]


def show_memory(side, results):
    for role, result in zip(("prover", "verifier"), results):
        show(f"{side}x{side}, peak memory, {role}", result.megabytes, "MB", 200)


def growth():
    for backend in BACKENDS:
        small = [prove(puzzle(10), "flooding", backend) for _ in range(8)]
        large = both_listeners(puzzle(25), "flooding", backend)
        means = [statistics.mean(map(per_pile, results)) for results in (small, large)]
        show(f"10x10, mean CPU per pile, {backend}", means[0], "U")
        show(f"25x25, mean CPU per pile, {backend}", means[1], "U")
        show(f"25x25 over 10x10, {backend}", means[1] / means[0], "", 1.25)
        show(f"25x25, wall time, {backend}", large[0].wall, "s")
        show_memory(25, large)
    for side, result in (10, small[0]), (25, large[0]):
        sent = result.report["bytes_sent"] + result.report["bytes_received"]
        show(f"{side}x{side}, on the wire per pile", sent / result.report["piles"], "B", 100)


def latency():
    for backend in BACKENDS:
        near, far = (best(puzzle(10), "flooding", backend, round_trip=delay)
                     for delay in (0, 0.1))
        show(f"10x10, time added by a 100 ms round trip, {backend}", far.wall - near.wall, "s", 1)


def cover():
    sizes = puzzle(50), tenfold(puzzle(50))
    for backend in BACKENDS:
        small = best(sizes[0], "cover", backend, runs=11)
        large = best(sizes[1], "cover", backend, runs=5)
        show(f"50x50 with {small.report['clues']} clues, CPU, {backend}", in_units(small), "U",
             {"ifma": 6000, "portable": 25000}[backend])
        show(f"50x50, wall time, {backend}", small.wall, "s")
        show(f"100x250 over 50x50, CPU, {backend}", in_units(large) / in_units(small), "", 12)
        show(f"100x250 over 50x50, wall time, {backend}", large.wall / small.wall, "", 12)
        show(f"256x256, wall time, {backend}", prove(puzzle(256), "cover", backend).wall, "s")
    small, large = (both_listeners(path, "cover", BACKENDS[0]) for path in sizes)
    for role, a, b in zip(("prover", "verifier"), small, large):
        show(f"100x250 over 50x50, peak memory, {role}", b.megabytes / a.megabytes, "", 12)


def memory():
    results = both_listeners(puzzle(40), "flooding", BACKENDS[0])
    show(f"40x40, wall time, {BACKENDS[0]}", results[0].wall, "s")
    show_memory(40, results)


def main(names):
    parts = {part.__name__: part for part in (flooding, latency, cover, growth, memory)}
    if not set(names) <= set(parts):
        sys.exit("BENCH takes some of: " + " ".join(parts))
    for name in names or parts:
        print(name)
        parts[name]()
    print(f"U = {unit() * 1e6:.1f} us")
    sys.exit(1 if missed else 0)


if __name__ == "__main__":
    with FOLDER:
        main(sys.argv[1:])
