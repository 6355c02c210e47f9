"""What the tests in this folder share."""
import pathlib
import select
import subprocess
import sys

HERE = pathlib.Path(__file__).resolve().parent
sys.path.append(str(HERE.parent / "e2e"))
import harness  # noqa: E402

PEER = [sys.executable, "-B", str(HERE / "peer.py")]
SMALL = [HERE / "small.txt", HERE / "small.solution.txt"]


def next_line(process):
    ready, _, _ = select.select([process.stdout], [], [], harness.PATIENCE)
    return process.stdout.readline() if ready else ""


class Listener:
    """The Python peer, listening on a free loopback port."""

    def __init__(self, role, *words, **options):
        self.process = subprocess.Popen([*PEER, role, "listen", "127.0.0.1:0", *words], text=True,
                                        stdout=subprocess.PIPE, **options)
        self.address = next_line(self.process).removeprefix("listening on ").strip()

    def close(self):
        self.process.terminate()
        self.process.communicate()
