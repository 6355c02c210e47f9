"""Slips of the hand, and habits, that must cost a user nothing."""
import json

from harness import PROVER, VERIFIER, Case, wait_until

PUZZLE, SOLUTION = "2 .\n2 .\n", "A A\nB B\n"


class Slips(Case):
    def test_no_output_replaces_a_key_and_no_transcript_replaces_a_puzzle(self):
        key, puzzle = self.folder / "key", self.write("puzzle", PUZZLE)
        self.expect(0, VERIFIER, "keygen", key)
        before = key.read_bytes()
        challenge = VERIFIER, "challenge", self.serve(PROVER, "--solve").address, puzzle
        for words in [(*challenge, "--transcript", key), (*challenge, "--transcript", puzzle),
                      (*challenge, "--log", key), (PROVER, "generate", "--solution", key),
                      (VERIFIER, "serve", "--check", "--log", key),
                      (VERIFIER, "simulate", puzzle, "--html", key)]:
            self.expect(2, *words, says="left alone")
        self.assertEqual((key.read_bytes(), puzzle.read_text()), (before, PUZZLE))
        self.expect(2, *challenge, "--log", "-", says="--json", cwd=self.folder)

    def test_a_key_file_of_version_1_still_opens(self):
        """The key is the first of RFC 8032's test vectors."""
        public = "d75a980182b10ab7d54bfed3c964073a0ee172f3daa62325af021a68f707511a"
        key = self.write("key", "shikaku-secret-key 1\nsecret 9d61b19deffd5a60ba844af492ec2cc4"
                                f"4449c5697b326919703bac031cae7f60\npublic {public}\n")
        key.chmod(0o600)
        self.expect(0, PROVER, "keygen", "--show", key, says=public)

    def test_a_link_that_holds_the_solution_is_never_repeated(self):
        link = "https://puzz.link/p?pzprv3/shikaku/2/2/2%20./2%20./0/0/1%201/"
        log = self.folder / "log"
        daemon = self.serve(PROVER, link, "--log", log)
        done = self.expect(0, VERIFIER, "challenge", daemon.address, link, "--json", "--log", log)
        wait_until(lambda: "accepted" in daemon.log())
        refused = self.expect(2, PROVER, "check", link, "--size", "3x3")
        self.assertEqual(json.loads(done.stdout)["source"], "the puzzle's link")
        for text in done.stdout, done.stderr, daemon.log(), log.read_text(), refused.stderr:
            self.assertNotIn("2%20.", text)

    def test_two_puzzles_in_one_file_are_refused_whatever_their_widths(self):
        wide = ". 3 . . 2\n. . 6 . .\n2 . . . 2\n"
        for first, second in (PUZZLE, wide), (wide, PUZZLE):
            both = self.write("both", f"Puzzle one\n{first}\nPuzzle two\n{second}")
            self.expect(2, PROVER, "convert", both, says="keep one puzzle")

    def test_a_folder_pairs_the_usual_names_of_solutions(self):
        names = ["%s.solution.txt", "%s.sol.txt", "%s.sol", "%s_solution.txt", "%s-solution.csv",
                 "%s.txt.solution"]
        for i, name in enumerate(names):
            self.write(f"all/{i}.txt", PUZZLE)
            self.write("all/" + name % i, SOLUTION)
        self.expect(0, PROVER, "serve", "--check", "--solutions", self.folder / "all",
                    says="6 puzzles")
        self.write("all/0.csv", "2,.\n.,2\n")
        self.write("all/0.csv.sol", "A B\nA B\n")
        self.expect(0, PROVER, "serve", "--check", "--solutions", self.folder / "all")
        self.write("all/lone.txt", PUZZLE)
        self.expect(2, PROVER, "serve", "--check", "--solutions", self.folder / "all",
                    says="NAME.solution.EXT")

    def test_a_daemon_reads_protocol_as_protocols(self):
        files = self.write("p", PUZZLE), self.write("s", SOLUTION)
        daemon = self.serve(VERIFIER, "--protocol", "cover")
        self.expect(0, PROVER, "prove", daemon.address, *files, says="by cover")
        self.expect(1, PROVER, "prove", daemon.address, *files, "--protocol", "flooding")

    def test_explain_solves_on_request_and_help_takes_a_command(self):
        self.expect(0, PROVER, "explain", self.write("p", PUZZLE), "--solve", says="flood")
        self.expect(2, PROVER, "explain", self.write("p", "2 2 . .\n"), "--solve",
                    says="no solution")
        self.expect(0, VERIFIER, "help", "challenge", says="--retry")
        self.expect(2, VERIFIER, "--json", "challenge", says="options go after the command")
