"""check, solve and generate."""
import re

from harness import FIGURE1, FIGURE1_SOLUTION, PROVER, ROOT, VERIFIER, Case
from notations import SMALL, TALL, WIDE, table

SQUARE = "2 .\n. 2\n"
ASCII, UTF8 = {"LC_ALL": "C"}, {"LC_ALL": "", "LC_CTYPE": "", "LANG": "en_GB.UTF-8"}


def region(shape, size, grid="O . .\n. . X\n"):
    return f"shikaku-region 1\nshape {shape}\nsize {size}\n{grid}"


class Check(Case):
    def check(self, code, puzzle, solution, says="", **options):
        with self.subTest(solution):
            return self.expect(code, PROVER, "check", self.write("puzzle", puzzle), "-",
                               stdin=solution, says=says, **options)

    def test_pictures(self):
        self.check(0, SQUARE, "a a\nb b", "┌───────┐\n│ 2     │\n├───────┤\n│     2 │\n└───────┘\n",
                   env=UTF8)
        self.check(1, "2 . 1 .\n. . . 5", "a a b c\nd d c c", env=ASCII,
                   says="+-------+---+---+\n| 2     | 1 |  !|\n+-------+---+   |\n"
                        "|  !   !|  !  5!|\n+-------+-------+\n")

    def test_each_rule_is_named_with_its_rectangle(self):
        for solution, says in (
                ("a a\na b", "region 'a' at row 1, column 1 is not a rectangle"),
                ("a a\na a",
                 "'a' at row 1, column 1 holds 2 clues (row 1, column 1; row 2, column 2)"),
                ("a a\nb c", "rectangle 'b' at row 2, column 1 holds no clue"),
                ("a b\nb a", "rectangle 'a' at row 1, column 1 has area 1, but its clue is 2"),
                ("a a\n-1 .", "incomplete: no rectangle covers row 2, column 1"),
                ("2\n2\n2 .\n. 2\n2\n0 0 0 1\n0 1 1 1", "overlap at row 1, column 2"),
                ("2\n2\n2 .\n. 2\n1\n0 0 0 1", "incomplete")):
            self.check(1, SQUARE, solution, says)
        self.check(1, "4 .\n. .", "pzprv3/shikaku/2/2/4 ./. ./0/1/0 0/",
                   "stray border inside it, to the right of row 2, column 1")
        self.check(1, "4 .\n. .", "pzprv3/shikaku/2/2/4 ./. ./-1/0/0 2/", "below row 1, column 2")

    def test_a_file_that_is_no_solution_of_it(self):
        grid, labels = SMALL.grid(), SMALL.labels()
        for solution, says in ((labels[:-3], "line 3, column 1"), (labels[:-10], "has 2 of"),
                               (labels + labels[:10], "should have 3 rows, but has 4"),
                               (grid, "holds the puzzle but no solution"),
                               (SMALL.transposed().pzprv3(), "a different puzzle")):
            self.check(2, grid, solution, says)
        self.expect(2, PROVER, "check", FIGURE1, says="name a SOLUTION")

    def test_a_label_stays_text(self):
        done = self.check(1, SQUARE, "\x1b]0 b\nb b", "'\\x1b]0'")
        self.assertNotIn("\x1b", done.stdout + done.stderr)

    def test_regions(self):
        self.check(0, region("connected", 3), "O . .\nO O X")
        self.check(0, region("rectangle", 4), "O * 0\n* * 0")
        self.expect(0, PROVER, "check", "-", stdin=region("rectangle", 2) + "solution\nOO.\n..X")
        for shape, solution, says in (
                ("connected", ". O O\n. O .", "misses the required cell at row 1, column 1"),
                ("connected", "O O .\n. . O", "covers the blocked cell at row 2, column 3"),
                ("connected", "O . O\nO . .", "not connected"),
                ("connected", "O O O\nO . .", "has 4 cells, but the size is 3"),
                ("rectangle", "O O .\nO . .", "is not a rectangle")):
            self.check(1, region(shape, 3), solution, says)
        self.check(1, region("connected", 1, ". ."), ". .", "empty")

    def test_bad_region_statements(self):
        good = region("connected", 3)
        for text, says in ((good.replace("region 1", "region 2"), "reads only 'shikaku-region 1'"),
                           (region("round", 3), "line 2, column 7"),
                           (region("connected", 0), "at least 1"),
                           (region("connected", 6), "only 5 cells"),
                           (good.replace("size 3\n", ""), "expected 'size N'"),
                           (good.replace("X", "7"), "line 5, column 5"),
                           (good + ". .", "line 6, column 1")):
            self.expect(2, PROVER, "convert", "-", stdin=text, says=says)
        for name in "tatham", "url":
            self.expect(2, PROVER, "convert", "-", "--to", name, stdin=good, says="region")

    def test_the_examples(self):
        for name in "figure1", "connected", "rectangle", "open-clues":
            puzzle = ROOT / f"examples/{name}.txt"
            self.expect(0, PROVER, "check", puzzle, puzzle.with_suffix(".solution.txt"))
            found = self.expect(0, PROVER, "solve", puzzle).stdout
            converted = self.expect(0, PROVER, "convert", puzzle).stdout
            self.check(0, converted, found)


class Solve(Case):
    def test_figure_1_is_unique(self):
        self.expect(0, PROVER, "solve", FIGURE1, "--count",
                    says="# unique: 1 solution\n" + FIGURE1_SOLUTION.read_text())

    def test_counts(self):
        self.expect(0, PROVER, "solve", "-", "--count", stdin=SQUARE,
                    says="# not unique: 2 solutions\n")
        self.expect(0, PROVER, "solve", "-", "--count",
                    stdin=region("connected", 8, ("." * 8 + "\n") * 8),
                    says="# not unique: at least 1000 solutions\n")

    def test_none(self):
        for text in "2 2 . .", region("connected", 2, "O . O"), region("rectangle", 5):
            done = self.expect(1, PROVER, "solve", "-", stdin=text, says="no solution")
            self.assertEqual(done.stdout, "")

    def test_limits(self):
        large = self.expect(0, PROVER, "generate", "--size", 200, "--seed", 1).stdout
        self.expect(3, PROVER, "solve", "-", "--timeout", 0.001, stdin=large, says="time limit")
        self.expect(3, PROVER, "generate", "--size", 200, "--unique", "--timeout", 0.001,
                    says="time limit")
        sparse = [["."] * 256 for _ in range(256)]
        sparse[100][100] = sparse[150][150] = "?"
        self.expect(3, PROVER, "solve", "-", stdin=table(sparse), says="too many rectangles")

    def test_prove_reads_what_solve_prints(self):
        daemon = self.serve(VERIFIER)
        for puzzle in WIDE, TALL:
            found = self.expect(0, PROVER, "solve", puzzle.url(), "--count").stdout
            report = self.report(0, PROVER, "prove", daemon.address, puzzle.game_id(), "-",
                                 "--protocol", "cover", stdin=found)
            self.assertEqual((report["rows"], report["cols"]), (puzzle.rows, puzzle.cols))

    def test_swapped_sides_are_suggested_only_if_that_solves(self):
        self.expect(1, PROVER, "solve", "-", stdin="3 3 .\n. . .\n", says="as 3 rows of 2 cells")
        done = self.expect(1, PROVER, "solve", "-", stdin="2 2 . .\n", says="no solution")
        self.assertNotIn("swapped", done.stderr)


class Generate(Case):
    def generate(self, *options):
        return self.expect(0, PROVER, "generate", *options).stdout

    def test_any_size_comes_with_its_solution(self):
        for rows, cols in (1, 1), (1, 9), (9, 1), (2, 2), (7, 30), (256, 256):
            text = self.generate("--size", f"{rows}x{cols}", "--seed", 3, "--solution", "-")
            self.expect(0, PROVER, "check", "-", "--size", f"{rows}x{cols}", stdin=text)

    def test_a_seed_repeats_and_none_does_not(self):
        self.assertEqual(self.generate("--seed", 5), self.generate("--seed", 5))
        self.assertNotEqual(self.generate("--seed", 5), self.generate("--seed", 6))
        self.assertNotEqual(self.generate(), self.generate())

    def test_max_area(self):
        clues = re.findall(r"\d+", self.generate("--size", 30, "--max-area", 6, "--seed", 1))
        self.assertEqual(max(map(int, clues)), 6)

    def test_unique_with_a_private_solution_file(self):
        path = self.write("solution", "older and readable by all\n" * 500)
        path.chmod(0o644)
        text = self.generate("--size", "30x40", "--seed", 2, "--unique", "--solution", path)
        self.expect(0, PROVER, "solve", "-", "--count", stdin=text,
                    says="# unique: 1 solution\n" + path.read_text())
        self.assertEqual(path.stat().st_mode & 0o777, 0o600)

    def test_no_puzzle_if_its_solution_cannot_be_saved(self):
        done = self.expect(2, PROVER, "generate", "--solution", self.folder, says="cannot write")
        self.assertEqual(done.stdout, "")

    def test_a_100_by_100_is_solved(self):
        puzzle = self.write("puzzle", self.generate("--size", 100, "--seed", 1))
        self.expect(0, PROVER, "check", puzzle, "-",
                    stdin=self.expect(0, PROVER, "solve", puzzle).stdout)
