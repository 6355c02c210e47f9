"""`explain` on a terminal, a key at a time."""
import os
import pty
import re
import select
import subprocess
import termios

from explanations import ExplainCase, example
from harness import PROVER, VERIFIER

PROMPT = b"q: quit --"
PATIENCE = 120


class Stepping(ExplainCase):
    def step(self, words, keys, code=0):
        """Returns what was printed before the first key, and after each."""
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        as_found = termios.tcgetattr(ours)
        process = subprocess.Popen(words, stdin=theirs, stdout=theirs,
                                   env={**os.environ, "TERM": "xterm"})
        self.addCleanup(process.kill)
        os.close(theirs)

        def screen():
            text = b""
            while PROMPT not in text:
                self.assertTrue(select.select([ours], [], [], PATIENCE)[0], text)
                try:
                    text += os.read(ours, 1 << 16)
                except OSError:  # The program has ended.
                    break
            return text.decode()

        screens = [screen()]
        for key in keys:
            os.write(ours, key.encode())
            screens.append(screen())
        self.assertEqual(process.wait(PATIENCE), code)
        self.assertEqual(termios.tcgetattr(ours), as_found)
        return screens

    def numbers(self, screens):
        return [[int(n) for n in re.findall(r"^(\d+)\. ", screen, re.M)] for screen in screens]

    def test_enter_steps_and_n_goes_to_the_next_clue(self):
        screens = self.step((PROVER, "explain", *example("first")),
                            ["\n", " ", "x\n", "\n", "n", "n"])
        self.assertEqual(self.numbers(screens), [[1], [2], [3], [4], [5], [27], [50]])
        self.assertIn("Every check up to step 26 passes", screens[-2])
        self.assertIn("Accepted", screens[-1])

    def test_a_prints_the_rest(self):
        screens = self.step((VERIFIER, "simulate", example("first")[0]), "a")
        self.assertEqual(self.numbers(screens), [[1], list(range(2, 51))])

    def test_quitting_restores_the_terminal(self):
        for key in "q", "\x03", "\x04":
            screens = self.step((PROVER, "explain", *example("first")), ["\n", key])
            self.assertEqual(self.numbers(screens), [[1], [2], []])
            self.assertNotIn("Accepted", screens[-1])

    def test_skipping_a_clue_stops_where_a_wrong_solution_fails(self):
        words = (PROVER, "explain", *self.files("3 ./. 1", "A A/A B"))
        screens = self.step(words, "nna", code=1)
        self.assertNotIn("Every check", screens[1])
        self.assertIn("Second flood, cell 3 of 3", screens[2])
        self.assertIn("Rejected", screens[3])
