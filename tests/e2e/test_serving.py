"""What `serve` shows its operator: --once, its lines, encryption, metrics and health checks."""
import csv
import json
import os
import shutil
import socket
import subprocess
import unittest

from harness import PATIENCE, PROVER, ROOT, VERIFIER, wait_until
from network import PLAIN, QUITTER, UP, NetworkCase, entries, read_to_end, reload

HAPROXY = shutil.which("haproxy", path=os.environ["PATH"] + ":/usr/sbin")


class Once(NetworkCase):
    def exit_of(self, daemon):
        return daemon.process.wait(PATIENCE), daemon.process.stdout.read()

    def test_it_waits_for_a_proposal_and_shows_the_puzzle(self):
        daemon = self.serve(VERIFIER, "--once")
        scanner = self.connect(daemon)
        scanner.sendall(b"junk")
        read_to_end(scanner)
        self.ends(3, "same_role", *self.challenge(daemon))
        relay, client = self.hold_proof(daemon, self.prove)
        self.ends(1, "busy", *self.prove(daemon))
        relay.release()
        self.finish(client, 0, "ok")
        code, shown = self.exit_of(daemon)
        self.assertEqual((code, shown.count("2")), (0, 2))

    def test_its_exit_code_is_the_verdicts(self):
        daemon = self.serve(VERIFIER, "--once", "--json")
        self.expect(0, QUITTER, daemon.port, "cheat", 1, says="rejected")
        code, shown = self.exit_of(daemon)
        self.assertEqual((code, json.loads(shown)["verdict"]), (1, "rejected"))

        daemon = self.serve(VERIFIER, "--once", "--quiet", "--context", "c")
        self.expect(1, *self.prove(daemon))
        self.assertEqual(self.exit_of(daemon), (1, ""))
        self.assertIn("(wrong_context)", daemon.log())

        daemon = self.serve(VERIFIER, "--once")
        daemon.process.terminate()
        self.assertEqual(self.exit_of(daemon), (3, ""))

    def test_a_dialer_may_come_back_with_the_protocol_that_it_was_offered(self):
        daemon = self.prover("--once", "--max-piles", 20)
        self.assertEqual(self.ends(0, "ok", *self.challenge(daemon))["protocol"], "cover")
        self.assertEqual(self.exit_of(daemon)[0], 0)
        self.assertIn("(too_large)", daemon.log())


class Lines(NetworkCase):
    def test_a_daemon_that_takes_any_puzzle_says_so_and_says_which(self):
        daemon = self.serve(VERIFIER)
        self.assertIn("no puzzle was given", daemon.log())
        puzzle = self.ends(0, "ok", *self.prove(daemon))["puzzle"]
        wait_until(lambda: f"accepted: puzzle {puzzle}: 2x2" in daemon.log())
        self.assertNotIn("no puzzle", self.serve(VERIFIER, self.puzzle).log())


class Encryption(NetworkCase):
    def test_every_pair_of_modes(self):
        modes = {"required": ("--encryption", "required"), "preferred": (), "off": PLAIN}
        for theirs in modes:
            log = self.folder / theirs
            daemon = self.serve(VERIFIER, "--log", log, *modes[theirs])
            for mine in modes:
                relay = self.relay(daemon)
                words = self.prove(relay, "--context", "private", *modes[mine])
                refused = {mine, theirs} == {"required", "off"}
                report = self.ends(3, "version", *words) if refused else self.ends(0, "ok", *words)
                encrypted = "off" not in (mine, theirs)
                self.assertIs(report["encrypted"], encrypted)
                self.assertEqual(b"private" in b"".join(relay.frames[UP]),
                                 not encrypted and not refused)
                if not refused:
                    self.assertIs(entries(log)[-1]["encrypted"], encrypted)

    def test_people_are_told_of_a_plain_connection(self):
        daemon = self.prover()
        self.assertNotIn("encrypted", self.expect(0, *self.challenge(daemon)).stdout)
        self.expect(0, *self.challenge(daemon, *PLAIN), says="not encrypted")
        wait_until(lambda: "not encrypted" in daemon.log())
        self.assertEqual(daemon.log().count("encrypted"), 1)
        self.expect(2, *self.challenge(daemon, "--encryption", "on"), says="required, preferred")


class Metrics(NetworkCase):
    def setUp(self):
        super().setUp()
        self.path = self.folder / "metrics/shikaku.prom"
        self.path.parent.mkdir()

    def figures(self):
        lines = self.path.read_text().splitlines() if self.path.exists() else []
        return {name.removeprefix("shikaku_"): float(value)
                for name, value in (line.split() for line in lines if line[0] != "#")}

    def test_they_follow_the_daemon_to_its_exit(self):
        keys = self.write("keys", self.keygen("key")[1])
        daemon = self.serve(VERIFIER, "--metrics", self.path, "--max-proofs", 1,
                            "--authorized-keys", keys)
        key = "--key", self.folder / "key"
        relay, running = self.hold_proof(daemon, self.prove, *key)
        _, waiting = self.queue_proof(daemon, self.prove, *key)
        wait_until(lambda: self.figures().get("proofs_waiting") == 1)
        now, file = self.figures(), self.enterContext(open(self.path))
        self.assertEqual([now[name] for name in ("up", "proofs_running", "connections")], [1, 1, 2])
        self.assertGreater(min(now["proof_memory_bytes"], now["resident_memory_bytes"]), 0)

        relay.release()
        reports = [self.finish(client, 0, "ok") for client in (running, waiting)]
        reports.append(self.ends(1, "not_authorized", *self.prove(daemon, "--context", "MARK")))
        keys.write_text("junk")
        reload(daemon)
        daemon.process.terminate()
        daemon.process.wait(PATIENCE)
        expected = {'outcomes_total{verdict="accepted",reason="ok"}': 2, "up": 0,
                    'outcomes_total{verdict="declined",reason="not_authorized"}': 1,
                    "received_bytes_total": sum(report["bytes_sent"] for report in reports),
                    'proof_duration_seconds_bucket{le="600"}': 2, "proofs_running": 0,
                    "proof_duration_seconds_count": 2, "last_reload_successful": 0}
        self.assertEqual({name: self.figures()[name] for name in expected}, expected)
        self.assertNotIn("MARK", self.path.read_text())
        self.assertIn("shikaku_up 1", file.read())  # It was replaced, and not written over.
        self.assertEqual(os.listdir(self.path.parent), [self.path.name])

    @unittest.skipUnless(shutil.which("promtool"), "needs prometheus")
    def test_promtool_finds_no_fault(self):
        self.serve(VERIFIER, "--metrics", self.path)
        wait_until(self.path.exists)
        self.expect(0, "promtool", "check", "metrics", stdin=self.path.read_text())

    def test_no_other_file_is_replaced(self):
        for path, says in (self.puzzle, "left alone"), (self.folder / "a/b", "No such file"):
            self.expect(2, VERIFIER, "serve", "--listen", "127.0.0.1:0", "--metrics", path,
                        says=says)


@unittest.skipUnless(HAPROXY, "needs haproxy")
class Proxy(NetworkCase):
    def checks(self):
        with socket.socket(socket.AF_UNIX) as stats:
            if stats.connect_ex(str(self.folder / "stats")) != 0:
                return []
            stats.sendall(b"show stat\n")
            rows = csv.DictReader(read_to_end(stats).decode().splitlines())
        return [row["check_status"].lstrip("* ") for row in rows if "verifier" in row["svname"]]

    def test_the_check_needs_an_answer_and_idle_connections_keep_nobody_out(self):
        daemon = self.serve(VERIFIER, "--handshake-timeout", 1000, "--encryption", "required")
        frozen, door = (self.enterContext(socket.create_server(("127.0.0.1", 0), backlog=600))
                        for _ in range(2))
        stats = self.write("stats.cfg", f"global\n  stats socket {self.folder}/stats\n")
        proxy = self.enterContext(subprocess.Popen(
            [HAPROXY, "-q", "-f", ROOT / "examples/haproxy/haproxy.cfg", "-f", stats],
            pass_fds=[door.fileno()], env={
                "LISTEN": f"fd@{door.fileno()}", "VERIFIER1": "%s:%d" % frozen.getsockname(),
                "VERIFIER2": daemon.address, "VERIFIER3": daemon.address}))
        self.addCleanup(proxy.kill)
        wait_until(lambda: self.checks() == ["L7TOUT", "L7OK", "L7OK"])
        self.assertNotIn("127.0.0.1", daemon.log())

        for _ in range(450):
            self.enterContext(socket.create_connection(door.getsockname()))
        self.expect(0, PROVER, "prove", "%s:%d" % door.getsockname(), self.puzzle, self.solution)
