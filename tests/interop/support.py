"""What the tests in this folder share. The peer runs in threads, as Python is slow to start."""
import contextlib
import json
import pathlib
import queue
import select
import socket
import sys
import threading
import unittest

import peer
from channel import CAN_ENCRYPT, NO_NOISE

HERE = pathlib.Path(__file__).resolve().parent
sys.path.append(str(HERE.parent / "e2e"))
import harness  # noqa: E402

SMALL = [HERE / "small.txt", HERE / "small.solution.txt"]
PROGRAM = {"prover": harness.PROVER, "verifier": harness.VERIFIER}
DIAL = {"prover": "prove", "verifier": "challenge"}
OTHER = {"prover": "verifier", "verifier": "prover"}


def needs_noise(test):
    if not CAN_ENCRYPT:
        print(f"Skipping {test.__name__}: {NO_NOISE}", file=sys.stderr)
    return unittest.skipUnless(CAN_ENCRYPT, NO_NOISE)(test)


def files_for(role, direction, files=SMALL):
    return files if role == "prover" else files[:direction == "dial"]


def python_peer(role, direction, words, **options):
    return peer.Peer(peer.parse_options([role, direction, "127.0.0.1:0", *map(str, words)]),
                     **options)


def next_line(process):
    ready, _, _ = select.select([process.stdout], [], [], harness.PATIENCE)
    return process.stdout.readline() if ready else ""


class PythonListener:
    def __init__(self, role, *words):
        self.outcomes = queue.Queue()
        self.peer = python_peer(role, "listen", words, report=self.outcomes.put)
        self.server = socket.create_server(("127.0.0.1", 0))
        self.address = "%s:%d" % self.server.getsockname()
        threading.Thread(target=self.serve, daemon=True).start()

    def serve(self):
        with self.server, contextlib.suppress(OSError):
            self.peer.serve(self.server)

    def next_outcome(self):
        return self.outcomes.get(timeout=harness.PATIENCE)

    def close(self):
        self.server.shutdown(socket.SHUT_RDWR)


class CListener(harness.Daemon):
    def __init__(self, role, *words):
        super().__init__(PROGRAM[role], "--json", *words)

    def next_outcome(self):
        return json.loads(next_line(self.process))


LISTENER = {"C": CListener, "Python": PythonListener}


def dial(language, role, address, *words):
    """The dialer's outcome. Both languages give `reason`, `protocol` and `encrypted`."""
    if language == "Python":
        return python_peer(role, "dial", words).dial(peer.address(address))
    done = harness.run(PROGRAM[role], DIAL[role], "--json", address, *words)
    assert done.stdout, done.stderr
    return json.loads(done.stdout)
