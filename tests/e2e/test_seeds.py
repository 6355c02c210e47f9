"""Each session's seed is 32 bytes that the operating system gave for it alone. test_hiding.c then
traces every other random value to that seed."""
import hashlib
import os

from harness import BUILD, FIGURE1, FIGURE1_SOLUTION, PROVER, VERIFIER, Case


def item(label, data):
    return bytes([len(label)]) + label + len(data).to_bytes(8, "little") + data


def hello_nonce(seed):
    return hashlib.blake2b(item(b"shikaku-zk/1", b"nonce") + item(b"seed", seed)
                           + item(b"number", bytes(8)) + item(b"bound to", b"")).digest()[:32]


class Seeds(Case):
    def logging_to(self, name):
        return {"LD_PRELOAD": str(BUILD / "tests/log_randomness.so"),
                "RANDOMNESS_LOG": str(self.folder / name),
                "ASAN_OPTIONS": os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0"}

    def check(self, listener, dial):
        daemon = self.serve(*listener, env=self.logging_to("listener"))
        transcripts = [self.folder / f"{run}.transcript" for run in range(3)]
        for path in transcripts:
            self.expect(0, *dial(daemon.address), "--protocol", "cover", "--transcript", path,
                        env=self.logging_to("dialer"))
        for side in "listener", "dialer":
            draws = [bytes.fromhex(line) for line in (self.folder / side).read_text().split()]
            seeds = [draw for path in transcripts for draw in draws
                     if len(draw) == 32 and hello_nonce(draw) in path.read_bytes()]
            self.assertEqual((len(seeds), len(set(seeds))), (3, 3), side)
            for path in transcripts:
                self.assertFalse(any(seed in path.read_bytes() for seed in seeds), side)

    def test_a_dialing_prover_and_a_listening_verifier(self):
        self.check([VERIFIER], lambda at: [PROVER, "prove", at, FIGURE1, FIGURE1_SOLUTION])

    def test_a_dialing_verifier_and_a_listening_prover(self):
        self.check([PROVER, FIGURE1, FIGURE1_SOLUTION],
                   lambda at: [VERIFIER, "challenge", at, FIGURE1])
