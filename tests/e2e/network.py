"""What the tests of the network commands share: small puzzles, and a relay that meddles."""
import contextlib
import json
import os
import pathlib
import signal
import socket
import struct
import subprocess
import threading
import unittest

from harness import BUILD, PATIENCE, PROVER, VERIFIER, Case, run, wait_until

QUITTER = BUILD / "tests/quitter"
UP, DOWN = "from the dialer", "from the listener"
# Each side's frames are numbered from 0. The third is the Proposal, or the Answer.
HELLO, AUTH, TERMS, FIRST_OF_PROOF = range(4)
PLAIN = ("--encryption", "off")  # For a test that reads or changes frames.
TIMEOUT, CANCELLED, OVERLOADED = 47, 48, 49


def framed(payload):
    return struct.pack(">I", len(payload)) + payload


def abort_frame(reason):
    return framed(bytes([0x5a, 2, 8, reason]))


def read_frame(stream):
    header = stream.read(4)
    return stream.read(struct.unpack(">I", header)[0]) if len(header) == 4 else None


def read_to_end(peer):
    with peer.makefile("rb") as stream:
        return stream.read()


def stripes(rows, cols):
    """A puzzle whose rectangles are its rows, and its solution."""
    puzzle = [[str(cols) if c == r % cols else "." for c in range(cols)] for r in range(rows)]
    return ("".join(" ".join(row) + "\n" for row in puzzle),
            "".join(" ".join([str(r + 1)] * cols) + "\n" for r in range(rows)))


def reload(daemon):
    before = daemon.log().count(": reload")
    daemon.process.send_signal(signal.SIGHUP)
    wait_until(lambda: daemon.log().count(": reload") > before)


def entries(log):
    return [json.loads(line) for line in log.read_text().splitlines()]


def open_files(daemon, kind=""):
    """What it has open, but for the spare that libuv opens at the first connection."""
    if not os.access(f"/proc/{daemon.process.pid}/fd", os.R_OK):
        raise unittest.SkipTest("only root can count the descriptors of an undumpable prover")
    targets = []
    for link in pathlib.Path(f"/proc/{daemon.process.pid}/fd").iterdir():
        with contextlib.suppress(FileNotFoundError):
            targets.append(os.readlink(link))
    return [target for target in targets if target != os.devnull and target.startswith(kind)]


def descriptors(daemon, kind=""):
    return len(open_files(daemon, kind))


def kilobytes(daemon, field):
    status = pathlib.Path(f"/proc/{daemon.process.pid}/status").read_text()
    return int(status.split(field + ":")[1].split()[0])


class Relay:
    """Passes frames between dialers and a daemon. Where `at` names a direction and a frame's
    number, `meddle(payload, sink)` does that in its place, and returns whether to go on. Without
    `meddle`, the frame is held until `release`. Only the first connection is meddled with.
    A `narrow` relay has buffers so small that a batch blocks the daemon's write."""

    def __init__(self, daemon, at=None, meddle=None, narrow=False):
        self.port, self.at, self.meddle, self.narrow = daemon.port, at, meddle or self.hold, narrow
        self.frames = {UP: [], DOWN: []}
        self.reached, self.released = threading.Event(), threading.Event()
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.address = "127.0.0.1:%d" % self.listener.getsockname()[1]
        self.sockets = [self.listener]
        threading.Thread(target=self.accept, daemon=True).start()

    def accept(self):
        with contextlib.suppress(OSError):
            while True:
                dialer = self.listener.accept()[0]
                daemon = socket.socket()
                self.sockets += dialer, daemon
                if self.narrow:
                    daemon.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 8192)
                    daemon.setsockopt(socket.IPPROTO_TCP, socket.TCP_MAXSEG, 536)
                daemon.connect(("127.0.0.1", self.port))
                for ends in (UP, dialer, daemon), (DOWN, daemon, dialer):
                    ends[2].setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                    threading.Thread(target=self.pump, args=ends, daemon=True).start()

    def pump(self, direction, source, sink):
        frames = self.frames[direction]
        with contextlib.suppress(OSError), source.makefile("rb") as stream:
            while (payload := read_frame(stream)) is not None:
                frames.append(payload)
                if (direction, len(frames) - 1) != self.at:
                    sink.sendall(framed(payload))
                    continue
                self.reached.set()
                if not self.meddle(payload, sink):
                    break
        with contextlib.suppress(OSError):
            sink.shutdown(socket.SHUT_WR)

    def hold(self, payload, sink):
        self.released.wait(PATIENCE)
        return sink.sendall(framed(payload)) is None

    def release(self):
        self.released.set()

    def close(self):
        for each in self.sockets:
            with contextlib.suppress(OSError):
                each.shutdown(socket.SHUT_RDWR)
            each.close()
        self.release()


class NetworkCase(Case):
    def setUp(self):
        super().setUp()
        self.puzzle = self.write("tiny.txt", "2 .\n. 2\n")
        self.solution = self.write("tiny.solution.txt", "a a\nb b\n")

    def striped(self, rows, cols, folder="."):
        puzzle, solution = stripes(rows, cols)
        return (self.write(f"{folder}/{rows}x{cols}.txt", puzzle),
                self.write(f"{folder}/{rows}x{cols}.solution.txt", solution))

    def prover(self, *words, **options):
        return self.serve(PROVER, self.puzzle, self.solution, *words, **options)

    def prove(self, peer, *words):
        return (PROVER, "prove", peer.address, self.puzzle, self.solution, *words)

    def challenge(self, peer, *words):
        return (VERIFIER, "challenge", peer.address, self.puzzle, *words)

    def ends(self, code, reason, *words, **options):
        report = self.report(code, *words, **options)
        self.assertEqual(report["reason"], reason, report)
        return report

    def keygen(self, name):
        path = self.folder / name
        return path, run(PROVER, "keygen", path).stdout.strip()

    def relay(self, daemon, *how, **options):
        relay = Relay(daemon, *how, **options)
        self.addCleanup(relay.close)
        return relay

    def connect(self, daemon):
        return self.enterContext(socket.create_connection(("127.0.0.1", daemon.port), PATIENCE))

    def enterContext(self, manager):  # unittest has it only from Python 3.11.
        self.addCleanup(manager.__exit__, None, None, None)
        return manager.__enter__()

    def launch(self, *words, **options):
        """Starts any command. Its standard error is the file `errors`."""
        options.setdefault("stdout", subprocess.DEVNULL)
        with open(self.folder / "errors", "w") as errors:
            process = self.enterContext(
                subprocess.Popen([*map(str, words)], stderr=errors, **options))
        self.addCleanup(process.kill)
        return process

    def start(self, *words):
        client = self.enterContext(subprocess.Popen(
            [*map(str, words), "--json"], stdout=subprocess.PIPE, stderr=subprocess.PIPE,
            text=True))
        self.addCleanup(client.kill)
        return client

    def finish(self, client, code, reason):
        out, errors = client.communicate(timeout=PATIENCE)
        self.assertEqual(client.returncode, code, out + errors)
        self.assertEqual(json.loads(out)["reason"], reason, out)
        return json.loads(out)

    def hold_proof(self, daemon, command, *words):
        """Starts a client whose proof the daemon has agreed to, and which waits for the relay."""
        relay = self.relay(daemon, (DOWN, TERMS))
        client = self.start(*command(relay, *words))
        self.assertTrue(relay.reached.wait(PATIENCE))
        return relay, client

    def queue_proof(self, daemon, command, *words):
        """Starts a client, and waits until its proposal has gone to the daemon."""
        relay = self.relay(daemon)
        client = self.start(*command(relay, *words))
        wait_until(lambda: len(relay.frames[UP]) > TERMS)
        return relay, client
