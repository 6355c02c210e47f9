"""`ping`, against daemons and against what is none."""
import socket

from harness import PROVER, VERIFIER
from network import AUTH, CANCELLED, DOWN, PLAIN, NetworkCase, abort_frame


class Ping(NetworkCase):
    def test_either_program_learns_who_either_daemon_is_and_leaves_no_record(self):
        key, public = self.keygen("key")
        log = self.folder / "log"
        options = "--key", key, "--log", log, "--protocols", "cover,flooding"
        for role, daemon in [("prover", self.prover(*options)),
                             ("verifier", self.serve(VERIFIER, *options))]:
            for program in PROVER, VERIFIER:
                found = self.ends(0, "ok", program, "ping", daemon.address, "--peer", public)
                self.assertEqual(
                    [found[field] for field in ("key", "role", "protocols", "encrypted")],
                    [public, role, ["flooding", "cover"], True])
            self.assertNotIn("aborted", daemon.log())
        self.assertRegex(self.expect(0, PROVER, "ping", daemon.address).stdout,
                         f"key +{public}\nrole +verifier\nprotocols +flooding, cover\n"
                         "encrypted +yes\n")
        self.assertEqual(log.read_text(), "")

    def test_it_requires_the_key_and_the_encryption_that_it_is_told_to(self):
        ping = VERIFIER, "ping", self.prover(*PLAIN).address
        self.assertIs(self.report(0, *ping)["encrypted"], False)
        self.ends(3, "version", *ping, "--encryption", "required")
        self.assertIsNone(self.ends(3, "wrong_peer", *ping, "--peer", self.keygen("k")[1])["key"])

    def test_a_peer_that_does_not_sign_has_not_answered(self):
        def give_up(payload, sink):
            sink.sendall(abort_frame(CANCELLED))

        relay = self.relay(self.prover(*PLAIN), (DOWN, AUTH), give_up)
        self.ends(3, "cancelled", VERIFIER, "ping", relay.address)
        with socket.socket() as silent:
            silent.bind(("127.0.0.1", 0))
            ping = VERIFIER, "ping", "127.0.0.1:%d" % silent.getsockname()[1]
            self.assertEqual(self.expect(3, *ping, says="(network)").stdout, "")
            silent.listen()
            self.ends(3, "timeout", *ping, "--timeout", "0.1")
