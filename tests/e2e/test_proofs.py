"""Proofs over real sockets, and what a user is told when there is none."""
import json
import os
import pty
import signal
import socket
import subprocess
import types

from harness import FIGURE1, FIGURE1_SOLUTION, PROVER, ROOT, VERIFIER, wait_until
from network import (CANCELLED, DOWN, FIRST_OF_PROOF, PLAIN, TERMS, UP, NetworkCase, abort_frame,
                     framed, read_to_end)


class Accepted(NetworkCase):
    def both_ways(self, puzzle, solution, *words):
        if not hasattr(self, "verifier"):
            self.verifier = self.serve(VERIFIER)
        prover = self.serve(PROVER, puzzle, solution)
        prove = (PROVER, "prove", self.verifier.address, puzzle, solution)
        return (self.ends(0, "ok", *prove, *words),
                self.ends(0, "ok", VERIFIER, "challenge", prover.address, puzzle, *words))

    def test_figure_1(self):
        proved, checked = self.both_ways(FIGURE1, FIGURE1_SOLUTION)
        expected = {"verdict": "accepted", "protocol": "flooding", "rows": 7, "cols": 7,
                    "clues": 15, "shuffles": 400, "piles": 16352, "puzzle": checked["puzzle"]}
        for report in proved, checked:
            self.assertEqual({name: report[name] for name in expected}, expected)
            for name in "puzzle", "prover", "verifier":
                self.assertRegex(report[name], "^[0-9a-f]{64}$")
            self.assertGreater(report["seconds"], 0)
        self.assertEqual(proved["bytes_sent"] + proved["bytes_received"],
                         checked["bytes_sent"] + checked["bytes_received"])

    def test_every_shape_and_protocol(self):
        for rows, cols in (1, 1), (1, 4), (4, 1), (2, 3), (3, 2):
            files = self.striped(rows, cols)
            for protocol in "flooding", "cover", "brute-force":
                with self.subTest(rows=rows, cols=cols, protocol=protocol):
                    for report in self.both_ways(*files, "--protocol", protocol):
                        self.assertEqual((report["rows"], report["cols"], report["protocol"]),
                                         (rows, cols, protocol))

    def test_blocked_writes(self):
        puzzle, solution = self.striped(5, 5)
        relay = self.relay(self.serve(PROVER, puzzle, solution), narrow=True)
        self.expect(0, VERIFIER, "challenge", relay.address, puzzle)

    def test_small_batches(self):
        for piles, window in (1, 1), (20, 3):
            self.both_ways(self.puzzle, self.solution, "--batch-piles", piles, "--window", window,
                           "--threads", window)

    def test_any_solution_proves(self):
        self.both_ways(self.puzzle, self.write("other.txt", "a b\na b\n"))

    def test_open_clues_take_cover(self):
        puzzle = self.write("open.txt", "? .\n. 2\n")
        self.assertEqual(self.both_ways(puzzle, self.solution)[0]["protocol"], "cover")
        self.expect(2, VERIFIER, "challenge", self.verifier.address, puzzle, "--protocol",
                    "flooding", says="cover")

    def test_region_examples(self):
        protocols = set()
        for solution in sorted(ROOT.glob("examples/**/*.solution.txt")):
            puzzle = solution.with_name(solution.name.replace(".solution", ""))
            if "region" in puzzle.read_text():
                protocols.add(self.both_ways(puzzle, solution)[0]["protocol"])
        self.assertEqual(protocols, {"connected", "rectangle"})

    def test_host_names(self):
        for listen in "localhost:0", "127.0.0.1:0":
            daemon = self.prover(listen=listen)
            self.expect(0, VERIFIER, "challenge", f"localhost:{daemon.port}", self.puzzle)

    def test_ipv6(self):
        try:
            socket.create_server(("::1", 0), family=socket.AF_INET6).close()
        except OSError:
            self.skipTest("no IPv6 on loopback")
        daemon = self.prover(listen="[::1]:0")
        self.assertEqual(daemon.address, f"[::1]:{daemon.port}")
        self.expect(0, *self.challenge(daemon))

    def test_many_puzzles_give_a_line_each_and_the_worst_code(self):
        other = self.striped(1, 2)[0]
        done = self.expect(1, *self.challenge(self.prover(), other, self.puzzle, "--json"))
        self.assertEqual([(line["source"], line["reason"])
                          for line in map(json.loads, done.stdout.splitlines())],
                         [(str(self.puzzle), "ok"), (str(other), "unknown_statement"),
                          (str(self.puzzle), "ok")])

    def test_solving(self):
        other, unsolvable = self.striped(1, 2)[0], self.write("none.txt", "2 2 . .\n")
        prove = (PROVER, "prove", self.serve(VERIFIER).address)
        self.expect(0, *prove, self.puzzle, "--solve")
        self.expect(2, *prove, self.puzzle, says="--solve")
        self.expect(2, *prove, unsolvable, "--solve", says="no solution")

        own, anyones = self.serve(PROVER, self.puzzle, "--solve"), self.serve(PROVER, "--solve")
        self.expect(0, *self.challenge(own))
        self.ends(1, "unknown_statement", VERIFIER, "challenge", own.address, other)
        self.expect(0, *self.challenge(anyones, other))
        self.ends(1, "unknown_statement", VERIFIER, "challenge", anyones.address, unsolvable)

    def test_back_ends(self):
        sodium = {"SHIKAKU_BACKEND": "sodium"}
        self.expect(0, PROVER, "--version", env=sodium, says="sodium")
        self.expect(2, VERIFIER, "--version", env={"SHIKAKU_BACKEND": "abacus"}, says="abacus")
        self.expect(0, *self.challenge(self.prover(env=sodium), "--protocol", "cover"))


class Output(NetworkCase):
    def test_a_pipe_gets_one_plain_line(self):
        daemon = self.prover()
        done = self.expect(0, *self.challenge(daemon))
        self.assertRegex(done.stdout, r"\Aaccepted: [ -~]*tiny.txt: 2x2 by flooding[ -~]*\n\Z")
        self.assertEqual(done.stderr, "")
        done = self.expect(0, *self.challenge(daemon, "--quiet"))
        self.assertEqual(done.stdout + done.stderr, "")

    def test_a_terminal_gets_the_puzzle_and_a_bar(self):
        relay = self.relay(self.prover(), (DOWN, FIRST_OF_PROOF))
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        client = self.enterContext(subprocess.Popen(
            map(str, self.challenge(relay)), stdout=terminal,
            env={**os.environ, "TERM": "xterm", "LC_ALL": "C"}))
        os.close(terminal)
        shown = b""
        for awaited in b"]   0%", b"accepted":
            while awaited not in shown:
                shown += os.read(screen, 4096)
            relay.release()
        self.assertEqual(client.wait(), 0)
        self.assertRegex(shown.decode("ascii"), r"(?s)2.*\n.*2.*\n.*\r\[---.*\r\x1b\[Kaccepted")


class Refused(NetworkCase):
    def setUp(self):
        super().setUp()
        # Bound, so that the port is nobody else's, but not yet listening.
        self.socket = self.enterContext(socket.socket())
        self.socket.bind(("127.0.0.1", 0))
        self.nobody = types.SimpleNamespace(address="127.0.0.1:%d" % self.socket.getsockname()[1])

    def test_bad_input_stops_before_the_network(self):
        wrong = self.write("wrong.txt", "a a\na b\n")
        for start in ("prove", self.nobody.address), ("serve", "--listen", "127.0.0.1:0"):
            self.expect(2, PROVER, *start, self.puzzle, wrong, says="rectangle")
            self.expect(2, PROVER, *start, self.folder / "gone", wrong, says="No such file")
        self.expect(2, *self.challenge(self.nobody, self.write("sum.txt", "2 .\n. 3\n")),
                    says="sum")

    def test_bad_usage(self):
        for words, says in [(("--protocol", "x"), "'x'"), (("--protocols", "cover,"), "one of"),
                            (("--max-memory", "12"), "K, M or G"), (("--threads", 0), "--threads"),
                            (("--window", 0), "--window"), (("--timeout", "soon"), "--timeout"),
                            (("--context", "x" * 257), "256 bytes"), (("--peer", "abc"), "hex"),
                            (("--peer", "0" * 64) * 2, "one key"), (("--retry", "-1"), "--retry"),
                            (("--transcript", self.folder / "a/b"), "No such file"),
                            (("--log", self.folder), "Is a directory")]:
            self.expect(2, *self.challenge(self.nobody, *words), says=says)
        self.expect(2, *self.prove(self.nobody, "--solve-timeout", 0), says="--solve-timeout")
        self.expect(2, VERIFIER, "challenge", "127.0.0.1:x", self.puzzle, says="port")
        self.expect(2, VERIFIER, "serve", says="--listen")
        self.expect(2, PROVER, "serve", "--listen", "127.0.0.1:0", says="--solutions")

    def test_a_port_in_use(self):
        self.socket.listen()
        self.expect(2, VERIFIER, "serve", "--listen", self.nobody.address, says="already in use")

    def test_a_refused_connection(self):
        done = self.expect(3, *self.challenge(self.nobody))
        self.assertIn(self.nobody.address + ": connection refused", done.stderr)
        report = self.ends(3, "network", *self.prove(self.nobody))
        self.assertEqual((report["verdict"], report["rows"], report["verifier"]),
                         ("aborted", 2, None))

    def test_a_silent_listener(self):
        self.socket.listen()
        self.assertIn("timed out", self.ends(
            3, "timeout", *self.challenge(self.nobody, "--timeout", 0.05))["detail"])

    def test_another_service(self):
        self.socket.listen()
        client = self.start(*self.challenge(self.nobody))
        with self.socket.accept()[0] as peer:
            peer.sendall(b"SSH-2.0-Mock\r\n")
            read_to_end(peer)
        self.finish(client, 3, "malformed")

    def test_a_peer_that_leaves(self):
        daemon = self.prover()
        for number in range(FIRST_OF_PROOF + 3):
            relay = self.relay(daemon, (DOWN, number), lambda payload, sink: False)
            self.assertIn("the prover closed the connection",
                          self.ends(3, "network", *self.challenge(relay))["detail"])

    def test_a_peer_is_heard_though_it_has_left(self):
        def abort_and_leave(payload, sink):
            sink.sendall(framed(payload) + abort_frame(CANCELLED))
            sink.shutdown(socket.SHUT_RDWR)

        relay = self.relay(self.prover(*PLAIN), (DOWN, FIRST_OF_PROOF), abort_and_leave)
        self.ends(3, "cancelled", *self.challenge(relay))

    def test_damage_in_transit_is_no_verdict(self):
        def flip(payload, sink):
            return sink.sendall(framed(payload[:-1] + bytes([payload[-1] ^ 1]))) is None

        relay = self.relay(self.prover(*PLAIN), (DOWN, FIRST_OF_PROOF + 2), flip)
        self.ends(3, "bad_signature", *self.challenge(relay))

    def test_the_same_role(self):
        self.ends(3, "same_role", *self.prove(self.prover()))

    def test_ctrl_c_tells_the_peer(self):
        daemon = self.prover()
        relay, client = self.hold_proof(daemon, self.challenge)
        client.send_signal(signal.SIGINT)
        wait_until(lambda: "(cancelled)" in daemon.log())
        relay.close()
        self.finish(client, 3, "cancelled")

    def test_retry_outlasts_a_lost_connection(self):
        daemon = self.prover()
        relay = self.relay(daemon, (UP, FIRST_OF_PROOF), lambda payload, sink: False)
        self.expect(0, *self.challenge(relay, "--retry", 1), says="trying again")
        done = self.expect(3, *self.challenge(self.nobody, "--retry", 1))
        self.assertEqual(done.stderr.count("trying again"), 1)
        done = self.expect(1, VERIFIER, "challenge", daemon.address, FIGURE1, "--retry", 1)
        self.assertEqual(done.stderr, "")


class Limits(NetworkCase):
    def test_a_dialer_refuses_and_names_a_protocol_that_fits(self):
        daemon = self.serve(VERIFIER)
        for limit in ("--max-piles", 100), ("--max-cards", 300):
            self.expect(2, *self.prove(daemon, "--protocol", "flooding", *limit), says="cover")
        self.expect(2, *self.prove(daemon, "--protocols", "cover", "--protocol", "flooding"))
        self.expect(2, *self.prove(daemon, "--max-memory", "1K"), says="memory")
        self.assertNotIn("127.0.0.1", daemon.log())

    def test_a_listener_declines_and_auto_follows_its_suggestion(self):
        for limit, reason in ((("--max-piles", 100), "too_large"),
                              (("--protocols", "cover,connected"), "unsupported_protocol")):
            daemon = self.serve(VERIFIER, *limit)
            report = self.ends(1, reason, *self.prove(daemon, "--protocol", "flooding"))
            self.assertEqual((report["verdict"], report["suggestion"]), ("declined", "cover"))
            self.assertIn("cover", report["detail"])
            self.assertEqual(self.ends(0, "ok", *self.prove(daemon))["protocol"], "cover")

    def test_a_suggestion_is_followed_only_once(self):
        def move_on(payload, sink):
            relay.port = second.port
            return sink.sendall(framed(payload)) is None

        first, second = (self.prover("--protocols", name) for name in ("brute-force", "cover"))
        relay = self.relay(first, (UP, TERMS), move_on)
        self.ends(1, "unsupported_protocol", *self.challenge(relay))

    def test_the_largest_grids_are_refused_on_both_sides(self):
        def grid(name, clue_at):
            return self.write(name, "".join(
                " ".join(clue_at(r, c) for c in range(256)) + "\n" for r in range(256)))

        daemon = self.serve(PROVER, "--solve")
        huge = grid("huge.txt", lambda r, c: {(60, 128): "30720", (190, 128): "34816"}.get(
            (r, c), "."))
        self.expect(2, VERIFIER, "challenge", daemon.address, huge, "--protocol", "flooding")
        self.expect(2, VERIFIER, "challenge", daemon.address,
                    grid("open.txt", lambda r, c: "?" if r == c and r % 8 == 0 else "."))
        relay = self.relay(daemon)
        self.ends(1, "too_large", VERIFIER, "challenge", relay.address, self.striped(60, 60)[0],
                  "--protocol", "flooding", "--max-piles", 10**12, "--max-cards", 10**12)
        self.assertEqual(len(relay.frames[DOWN]), TERMS + 1)
