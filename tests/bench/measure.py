"""Runs one proof between the two programs, and measures both processes."""
import collections
import ctypes
import ctypes.util
import json
import os
import pathlib
import queue
import socket
import subprocess
import threading
import time

from harness import PROVER, VERIFIER

Run = collections.namedtuple("Run", "report cpu wall megabytes unit")
SODIUM = ctypes.CDLL(ctypes.util.find_library("sodium"))


def unit():
    """U: the CPU seconds of one crypto_scalarmult_ristretto255."""
    assert SODIUM.sodium_init() >= 0
    point, scalar, out = (ctypes.create_string_buffer(32) for _ in range(3))
    SODIUM.crypto_core_ristretto255_random(point)
    SODIUM.crypto_core_ristretto255_scalar_random(scalar)
    start = time.thread_time()
    for _ in range(2000):
        SODIUM.crypto_scalarmult_ristretto255(out, scalar, point)
    return (time.thread_time() - start) / 2000


class SlowLink:
    """Relays one connection, half of the round trip late in each direction."""

    def __init__(self, address, round_trip):
        self.delay = round_trip / 2
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.address = "127.0.0.1:%d" % self.listener.getsockname()[1]
        threading.Thread(target=self.join, args=[int(address.rsplit(":", 1)[1])],
                         daemon=True).start()

    def join(self, port):
        with self.listener:
            near = self.listener.accept()[0]
        time.sleep(2 * self.delay)  # TCP's own handshake.
        far = socket.create_connection(("127.0.0.1", port))
        for source, sink in (near, far), (far, near):
            sink.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            pending = queue.SimpleQueue()
            threading.Thread(target=self.take, args=[source, pending], daemon=True).start()
            threading.Thread(target=self.give, args=[sink, pending], daemon=True).start()

    def take(self, source, pending):
        while data := source.recv(1 << 20):
            pending.put((time.monotonic() + self.delay, data))
        pending.put((time.monotonic() + self.delay, b""))

    def give(self, sink, pending):
        while True:
            due, data = pending.get()
            time.sleep(max(0, due - time.monotonic()))
            if not data:
                return sink.shutdown(socket.SHUT_WR)
            sink.sendall(data)


def start(words, backend, core):
    pin = None if core is None else lambda: os.sched_setaffinity(0, {core})
    return subprocess.Popen([str(w) for w in words + ([] if core is None else ["--threads", 1])],
                            stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True,
                            env={**os.environ, "SHIKAKU_BACKEND": backend}, preexec_fn=pin)


def reap(process):
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    process.stdout.close()
    return usage.ru_utime + usage.ru_stime


def peak_megabytes(process):
    """Not ru_maxrss, which starts from the size of this script."""
    status = pathlib.Path(f"/proc/{process.pid}/status").read_text()
    return int(status.split("VmHWM:")[1].split()[0]) * 1024 / 1e6


def prove(puzzle, protocol, backend, prover_listens=False, core_each=False, round_trip=0):
    """CPU is of both processes, from start to exit. Memory is the listener's."""
    files = [puzzle, puzzle.with_suffix(".solution.txt")]
    cores = sorted(os.sched_getaffinity(0)) if core_each else [None]
    before = unit()
    daemon = start([PROVER if prover_listens else VERIFIER, "serve", "--listen", "127.0.0.1:0",
                    *(files if prover_listens else [])], backend, cores[0])
    try:
        address = daemon.stdout.readline().split()[-1]
        if round_trip:
            address = SlowLink(address, round_trip).address
        words = [VERIFIER, "challenge", address, puzzle] if prover_listens else [
            PROVER, "prove", address, *files]
        began = time.monotonic()
        client = start(words + ["--protocol", protocol, "--json"], backend, cores[-1])
        report = json.loads(client.stdout.readline())
        wall = time.monotonic() - began
        megabytes = peak_megabytes(daemon)
        cpu = reap(client)
    finally:
        daemon.terminate()
    cpu += reap(daemon)
    assert report["verdict"] == "accepted", report
    return Run(report, cpu, wall, megabytes, min(before, unit()))
