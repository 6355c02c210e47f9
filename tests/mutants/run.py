"""`make mutants`: plants each fault of the lists (see lists.py) in a scratch copy of the sources.
Exits 1 if one survives its test, does not compile, or no longer applies."""
import argparse
import os
import pathlib
import re
import signal
import subprocess
import sys
import time

from lists import Misfit, read_lists

ROOT = pathlib.Path(__file__).resolve().parents[2]
SOURCES = ("Makefile", "README.md", ".ci", ".packaging", "common", "docs", "examples", "proto",
           "prover", "tests", "verifier")


def files_under(root):
    return {path.relative_to(root) for name in SOURCES
            for path in (root / name, *(root / name).rglob("*")) if path.is_file()}


class Scratch:
    """The copy stays between runs, so that only what has changed is compiled again."""

    def __init__(self, folder):
        self.folder, self.output = folder, ""
        wanted = files_under(ROOT)
        for name in files_under(folder) - wanted:
            (folder / name).unlink()
        for name in wanted:
            self.restore(name)

    def restore(self, name):
        source, copy = ROOT / name, self.folder / name
        if not copy.exists() or copy.read_bytes() != source.read_bytes():
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_bytes(source.read_bytes())
            copy.chmod(source.stat().st_mode)

    def make(self, *words, seconds=None):
        """Whether it succeeds. A mutant may leave a variable unused, so warnings are off."""
        command = [os.environ.get("MAKE", "make"), "-s", "BUILD=build", "CFLAGS=-O2 -w", *words]
        with subprocess.Popen(command, cwd=self.folder, text=True, errors="replace",
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                              env={**os.environ, "MAKEFLAGS": "", "CMOCKA_TEST_ABORT": "1"},
                              start_new_session=True) as process:
            try:
                self.output = process.communicate(timeout=seconds)[0]
            except subprocess.TimeoutExpired:
                self.output = "FAIL: never-ending"
            finally:
                if process.poll() is None:
                    os.killpg(process.pid, signal.SIGKILL)
        return process.returncode == 0

    def builds(self, targets):
        """With `true` in place of whatever would run the tests."""
        return self.make(f"-j{os.cpu_count()}", "RUNNER=true", "PYTHON=true", *targets)

    def failed_test(self):
        names = re.findall(r"^(?:\[ RUN +\]|FAIL:|ERROR:) (\S+)", self.output, re.MULTILINE)
        return names[-1] if names else "its target"


def time_unmutated(scratch, test):
    if scratch.builds(test.split()):
        began = time.monotonic()
        if scratch.make(*test.split()):
            return time.monotonic() - began
    sys.exit(f"{scratch.output}\n{test} fails with no mutant, so its failing would prove nothing.")


def try_mutant(scratch, mutant, seconds):
    """Returns whether it was killed, and what to say of it."""
    texts = mutant.apply(scratch.folder)
    try:
        for name, text in texts.items():
            (scratch.folder / name).write_text(text)
        if not scratch.builds(mutant.test.split()):
            return False, "DOES NOT COMPILE\n" + scratch.output
        if scratch.make(*mutant.test.split(), seconds=seconds):
            return False, "SURVIVES " + mutant.test
        return True, "killed by " + scratch.failed_test()
    finally:
        for name in texts:
            scratch.restore(name)


def applies(mutant):
    try:
        return bool(mutant.apply(ROOT))
    except Misfit as why:
        print(f"{mutant.name}: NO LONGER APPLIES: {why}")
        return False


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pattern", nargs="?", default="", help="a regular expression for names")
    parser.add_argument("--scratch", type=pathlib.Path, default=ROOT / "build/mutants")
    parser.add_argument("--apply-only", action="store_true", help="build and run nothing")
    parser.add_argument("--test", help="make targets to run in place of each mutant's own")
    args = parser.parse_args()
    mutants = [m for m in read_lists(ROOT / "tests/mutants") if re.search(args.pattern, m.name)]
    if not mutants:
        sys.exit(f"No mutant's name matches '{args.pattern}'.")
    fitting = [mutant for mutant in mutants if applies(mutant)]
    if args.apply_only:
        print(f"{len(fitting)} of {len(mutants)} mutants apply.")
        return len(fitting) < len(mutants)

    scratch, seconds, killed = Scratch(args.scratch), {}, 0
    for mutant in fitting:
        mutant.test = args.test or mutant.test
        if mutant.test not in seconds:
            seconds[mutant.test] = 120 + 20 * time_unmutated(scratch, mutant.test)
        was_killed, words = try_mutant(scratch, mutant, seconds[mutant.test])
        killed += was_killed
        print(f"{mutant.name}: {words}", flush=True)
    print(f"{killed} of {len(mutants)} mutants were killed.")
    return killed < len(mutants)


if __name__ == "__main__":
    try:
        sys.exit(main())
    except Misfit as misfit:
        sys.exit(str(misfit))
