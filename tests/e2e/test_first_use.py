"""What a new user meets: public key files, folders of puzzles, and hints."""
import json

from harness import FIGURE1, FIGURE1_SOLUTION, PROVER, VERIFIER
from network import NetworkCase


class PublicKeyFiles(NetworkCase):
    def test_one_pins_a_peer_and_an_audit(self):
        key, public = self.keygen("key")
        self.keygen("other")
        self.assertEqual((self.folder / "key.pub").read_text(), public + "\n")
        pinned = self.challenge(self.prover("--key", key), "--peer")
        self.expect(0, *pinned, f"{key}.pub", "--transcript", self.folder / "t")
        self.ends(3, "wrong_peer", *pinned, self.folder / "other.pub")
        self.expect(2, *pinned, key, says="secret key")
        self.expect(2, *pinned, public, "--key", f"{key}.pub", says="but a public key")
        self.expect(0, VERIFIER, "audit", self.folder / "t", "--prover", f"{key}.pub", "--puzzle",
                    self.puzzle)

    def test_redirecting_the_output_there_still_works(self):
        for name, redirection in ("a", ">"), ("b", ">>"), ("c", "| tee"):
            self.expect(0, "bash", "-o", "pipefail", "-c",
                        f'"$0" keygen {name} {redirection} {name}.pub', PROVER, cwd=self.folder)
            shown = self.expect(0, PROVER, "keygen", "--show", self.folder / name).stdout
            self.assertEqual((self.folder / f"{name}.pub").read_text(), shown)

    def test_nothing_in_the_way_is_lost(self):
        publics = []
        for _ in range(3):
            key, public = self.keygen("key")
            publics.append(public + "\n")
            self.expect(2, PROVER, "keygen", key, says="never overwritten")
            key.unlink()
        self.assertEqual([(self.folder / f"key.pub{end}").read_text() for end in ("~", ".~2~", "")],
                         publics)
        notes = self.write("key.pub", "notes")
        self.expect(2, PROVER, "keygen", key, says="no key was made")
        self.assertEqual((notes.read_text(), key.exists()), ("notes", False))


class Folders(NetworkCase):
    def test_both_dialers_take_one_and_end_with_a_count(self):
        served, _ = self.striped(1, 2, "all")
        self.striped(1, 3, "all")
        folder = self.folder / "all"
        done = self.expect(1, PROVER, "prove", self.serve(VERIFIER, served).address, folder,
                           "--json")
        self.assertEqual([json.loads(line)["verdict"] for line in done.stdout.splitlines()],
                         ["accepted", "declined"])
        self.assertEqual(done.stderr, "shikaku-prover: 2 puzzles: 1 accepted, 1 declined\n")

        challenge = VERIFIER, "challenge", self.serve(PROVER, "--solve").address
        self.expect(0, *challenge, folder, self.puzzle, says="3 puzzles: 3 accepted")
        self.assertEqual(self.expect(0, *challenge, self.puzzle).stderr, "")
        self.assertEqual(self.expect(0, *challenge, served, served, "--quiet").stderr, "")

    def test_a_fault_in_one_is_found_before_anything_is_sent(self):
        prove = PROVER, "prove", self.serve(VERIFIER).address, self.folder / "all"
        (self.folder / "all").mkdir()
        self.expect(2, *prove, says="holds no puzzle")
        self.striped(1, 2, "all")
        self.expect(2, *prove, self.solution, says="no SOLUTION follows")
        self.write("all/unsolved.txt", self.puzzle.read_text())
        self.assertEqual(self.expect(2, *prove, says="unsolved.txt").stdout, "")
        self.expect(0, *prove, "--solve", says="2 accepted")


class Hints(NetworkCase):
    def first_line(self, code, *words, **options):
        return self.expect(code, *words, **options).stderr.splitlines()[0]

    def test_a_mistyped_word(self):
        self.assertIn("'challenge'?", self.first_line(2, VERIFIER, "chalenge"))
        self.assertIn("'--listen'?", self.first_line(2, PROVER, "serve", "--lisen", ":0"))

    def test_operands_in_the_wrong_order(self):
        daemon = self.serve(VERIFIER)
        for words in ("check",), ("explain",), ("prove", daemon.address), ("serve", "--check"):
            self.assertIn("swapped", self.first_line(2, PROVER, *words, FIGURE1_SOLUTION, FIGURE1))
        self.assertIn("not HOST:PORT", self.first_line(2, PROVER, "prove", self.puzzle.name,
                                                       daemon.address, cwd=self.folder))

    def test_a_wrong_context_even_when_quiet(self):
        challenge = self.challenge(self.prover("--context", "final"))
        self.assertIn("--context", self.expect(1, *challenge).stdout.splitlines()[0])
        self.assertRegex(self.first_line(1, *challenge, "--context", "semi", "--quiet"),
                         "wrong_context.*--context")
