"""Daemons that are crowded, starved and stopped."""
import json
import resource
import signal
import socket
import time

from harness import PATIENCE, PROVER, VERIFIER, wait_until
from network import (DOWN, FIRST_OF_PROOF, HELLO, OVERLOADED, QUITTER, TERMS, TIMEOUT, UP,
                     NetworkCase, abort_frame, descriptors, framed, read_to_end)


def trickle(payload, sink):
    for byte in framed(payload):
        sink.sendall(bytes([byte]))
        time.sleep(0.05)
    return True


class Deadlines(NetworkCase):
    def test_a_silent_stranger_is_dropped(self):
        daemon = self.serve(VERIFIER, "--handshake-timeout", 0.05)
        self.assertEqual(read_to_end(self.connect(daemon)), abort_frame(TIMEOUT))

    def test_a_trickling_peer_is_dropped(self):
        for number, flag in (HELLO, "--handshake-timeout"), (FIRST_OF_PROOF, "--timeout"):
            daemon = self.serve(VERIFIER, "--handshake-timeout", 10, flag, 0.3)
            self.ends(3, "timeout", *self.prove(self.relay(daemon, (UP, number), trickle)))

    def test_a_slow_peer_is_not_dropped(self):
        def drip(payload, sink):
            """Junk in place of the first Deal, which the daemon can refuse only once it is in."""
            sink.sendall(framed(payload))
            wait_until(lambda: len(relay.frames[DOWN]) > TERMS)
            sink.sendall((13000).to_bytes(4, "big"))
            for _ in range(13):
                time.sleep(0.1)
                sink.sendall(bytes(1000))

        daemon = self.serve(VERIFIER, "--timeout", 1, "--handshake-timeout", 10)
        relay = self.relay(daemon, (UP, TERMS), drip)
        self.ends(3, "malformed", PROVER, "prove", relay.address, *self.striped(3, 3))
        self.assertNotIn("were due", daemon.log())

    def test_a_peer_that_does_not_read_holds_up_the_work_and_is_dropped(self):
        puzzle, solution = self.striped(30, 30)
        daemon = self.serve(PROVER, puzzle, solution, "--timeout", 0.3, "--handshake-timeout", 10,
                            "--log", self.folder / "log")
        before = descriptors(daemon)
        relay = self.relay(daemon, (DOWN, TERMS), narrow=True)
        self.start(VERIFIER, "challenge", relay.address, puzzle, "--protocol", "flooding",
                   "--window", 3)
        wait_until(lambda: "(timeout)" in daemon.log() and descriptors(daemon) == before)
        # The window allows four Deals, each of about 4,096 piles of 32 bytes.
        self.assertLess(json.loads((self.folder / "log").read_text())["bytes_sent"], 3 * 4096 * 32)

    def test_the_last_frame_outlives_unread_bytes(self):
        peer = self.connect(self.serve(VERIFIER))
        peer.sendall(b"\xff" * 100000)
        self.assertEqual(read_to_end(peer), abort_frame(40))
        peer.sendall(b"\xff")  # A reset would have come by now, and would fail this.


class Crowds(NetworkCase):
    def test_200_idle_connections_and_32_proofs(self):
        daemon = self.serve(VERIFIER, "--handshake-timeout", PATIENCE)
        idle = [self.connect(daemon) for _ in range(200)]
        relays = [self.relay(daemon, (DOWN, TERMS)) for _ in range(32)]
        clients = [self.start(*self.prove(relay, "--protocol", "cover")) for relay in relays]
        for relay in relays:
            self.assertTrue(relay.reached.wait(PATIENCE))
        for relay in relays:
            relay.release()
        for client in clients:
            self.finish(client, 0, "ok")
        idle[0].setblocking(False)
        self.assertRaises(BlockingIOError, idle[0].recv, 1)

    def test_the_oldest_idle_connection_makes_room(self):
        daemon = self.serve(VERIFIER, "--max-connections", 4, "--handshake-timeout", PATIENCE)
        relay, oldest = self.hold_proof(daemon, self.prove)
        idle = [self.connect(daemon) for _ in range(3)]
        self.expect(0, *self.prove(daemon))
        self.assertEqual(read_to_end(idle[0]), abort_frame(OVERLOADED))
        idle[1].setblocking(False)
        self.assertRaises(BlockingIOError, idle[1].recv, 1)
        relay.release()
        self.finish(oldest, 0, "ok")

    def test_few_descriptors_keep_nobody_out(self):
        daemon = self.serve(VERIFIER, "--handshake-timeout", PATIENCE, preexec_fn=lambda: (
            resource.setrlimit(resource.RLIMIT_NOFILE, (20, 64))))
        self.assertIn("room for 32 connections", daemon.log())
        for limit in 64, 32:  # The second is below what the daemon counted on.
            resource.prlimit(daemon.process.pid, resource.RLIMIT_NOFILE, (limit, 64))
            for _ in range(70):
                self.connect(daemon)
            self.expect(0, *self.prove(daemon))

    def test_over_capacity_a_peer_waits(self):
        daemon = self.serve(VERIFIER, "--max-proofs", 1)
        relay, first = self.hold_proof(daemon, self.prove)
        self.ends(3, "timeout", *self.prove(daemon, "--timeout", 0.3))
        second = self.start(*self.prove(daemon))
        relay.release()
        self.finish(first, 0, "ok")
        self.finish(second, 0, "ok")

    def test_retry_honours_busy(self):
        daemon = self.serve(VERIFIER, "--max-proofs", 1, "--queue-timeout", 0.01)
        relay, first = self.hold_proof(daemon, self.prove)
        self.ends(1, "busy", *self.prove(daemon))
        second = self.start(*self.prove(daemon, "--retry", 9))
        self.assertIn("(busy); trying again", second.stderr.readline())
        relay.release()
        self.finish(first, 0, "ok")
        self.finish(second, 0, "ok")

    def test_a_full_queue_is_busy_at_once(self):
        daemon = self.serve(VERIFIER, "--max-connections", 4, "--queue-timeout", 1000)
        for _ in range(2):
            self.hold_proof(daemon, self.prove)
        watched = self.relay(daemon)
        self.start(*self.prove(watched))
        wait_until(lambda: len(watched.frames[UP]) > TERMS)
        self.ends(1, "busy", *self.prove(daemon))

    def test_large_proofs_do_not_starve_a_small_one(self):
        daemon = self.serve(VERIFIER, "--threads", 1, "--max-proofs", 2, "--max-connections", 7)
        large = [*self.striped(40, 40), "--protocol", "flooding", "--threads", 1]
        relays = [self.relay(daemon) for _ in range(2)]
        clients = []
        for relay, count in zip(relays, (FIRST_OF_PROOF + 1, TERMS)):
            clients.append(self.start(PROVER, "prove", relay.address, *large))
            wait_until(lambda: len(relay.frames[UP]) > count)
        self.expect(0, *self.prove(daemon))
        self.ends(1, "busy", PROVER, "prove", daemon.address, *large)
        self.assertEqual(len(relays[1].frames[DOWN]), TERMS)
        self.assertEqual([client.poll() for client in clients], [None, None])

    def test_no_ending_leaks(self):
        """Every ending at every message, twice. `make load` does 10,000."""
        for program, role in (VERIFIER, "prover"), (PROVER, "verifier"):
            daemon = self.serve(program, *(["--solve"] if program == PROVER else []), "--quiet",
                                "--timeout", 0.2, "--max-connections", 24,
                                "--log", self.folder / "log", "--transcript", self.folder / role)
            before = descriptors(daemon)
            self.expect(0, QUITTER, daemon.port, role, 2 * 8 * 13, says="after 12 messages")
            wait_until(lambda: descriptors(daemon) == before)
            self.assertFalse(list((self.folder / role).glob("*.part")))


class Stopping(NetworkCase):
    def stop(self, number, *words):
        daemon = self.serve(VERIFIER, *words)
        idle = self.connect(daemon)
        relay, client = self.hold_proof(daemon, self.prove)
        daemon.process.send_signal(number)
        read_to_end(idle)
        idle.close()
        self.assertRaises(ConnectionRefusedError, socket.create_connection,
                          ("127.0.0.1", daemon.port))
        return daemon, relay, client

    def cancelled(self, daemon, relay, client):
        wait_until(lambda: "(cancelled)" in daemon.log())
        relay.release()
        self.finish(client, 3, "cancelled")
        self.assertEqual(daemon.process.wait(PATIENCE), 0)

    def test_sigterm_lets_a_proof_finish(self):
        daemon, relay, client = self.stop(signal.SIGTERM)
        relay.release()
        self.finish(client, 0, "ok")
        self.assertEqual(daemon.process.wait(PATIENCE), 0)

    def test_the_grace_time_ends(self):
        self.cancelled(*self.stop(signal.SIGTERM, "--grace", 0.05))

    def test_a_second_sigterm_does_not_wait(self):
        daemon, relay, client = self.stop(signal.SIGTERM, "--grace", 1000, "--timeout", 1000)
        daemon.process.terminate()
        self.cancelled(daemon, relay, client)

    def test_sigint_does_not_wait(self):
        self.cancelled(*self.stop(signal.SIGINT, "--grace", 1000, "--timeout", 1000))
