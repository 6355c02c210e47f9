"""Two hosts, as network namespaces joined by one link, which is cut in the middle of a proof."""
import json
import os
import shlex
import shutil
import time
import unittest

from harness import PROVER, VERIFIER, run, wait_until
from network import NetworkCase

IP = shutil.which("ip", path=os.environ["PATH"] + ":/usr/sbin:/sbin")
SERVER, CLIENT = "192.0.2.1", "192.0.2.2"
TIMEOUT = 4
# Ample for a busy machine, yet short of the default --timeout and of TCP's own.
IN_TIME = 40


@unittest.skipUnless(os.geteuid() == 0 and IP, "needs root and iproute2")
class CutLink(NetworkCase):
    def ip(self, host, words):
        self.expect(0, IP, "-netns", host, *words.split())

    def host(self, name):
        host = f"shikaku-{name}-{self.folder.name}"
        if (made := run(IP, "netns", "add", host)).returncode != 0:
            self.skipTest("cannot make a network namespace: " + made.stderr.strip())
        self.addCleanup(run, IP, "netns", "delete", host)
        return host

    def on(self, host, program):
        """The program, as one that runs on that host."""
        words = shlex.join([IP, "netns", "exec", host, str(program)])
        path = self.write(f"{host}/{program.name}", f'#!/bin/sh\nexec {words} "$@"\n')
        path.chmod(0o755)
        return path

    def setUp(self):
        super().setUp()
        self.server, self.client = self.host("server"), self.host("client")
        self.ip(self.server, f"link add wire type veth peer name wire netns {self.client}")
        for host, address in (self.server, SERVER), (self.client, CLIENT):
            self.ip(host, f"address add {address}/30 dev wire")
            self.ip(host, "link set wire up")

    def test_both_sides_give_up_and_the_daemon_serves_on(self):
        # Minutes of work, in batches so small that a busy machine still makes progress in time.
        long_puzzle, long_solution = self.striped(24, 24)
        log, proofs = self.folder / "log", self.folder / "proofs"
        daemon = self.serve(self.on(self.server, VERIFIER), "--timeout", TIMEOUT, "--log", log,
                            "--transcript", proofs, listen=SERVER + ":0")
        prove = (self.on(self.client, PROVER), "prove", daemon.address)
        client = self.start(*prove, long_puzzle, long_solution, "--protocol", "flooding",
                            "--batch-piles", 600, "--timeout", TIMEOUT)
        wait_until(lambda: client.poll() is not None
                   or any(part.stat().st_size > 100000 for part in proofs.glob("*.part")))
        self.assertIsNone(client.poll(), daemon.log())

        self.ip(self.server, "link set wire down")
        cut = time.monotonic()
        self.finish(client, 3, "timeout")
        wait_until(lambda: log.read_text().endswith("\n"))
        self.assertLess(time.monotonic() - cut, IN_TIME)
        self.assertEqual(json.loads(log.read_text())["reason"], "timeout")

        self.ip(self.server, "link set wire up")
        self.ends(0, "ok", *prove, self.puzzle, self.solution, "--retry", 8)
