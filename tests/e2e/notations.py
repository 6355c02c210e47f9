"""Writes a puzzle in each format, without help from the programs under test."""
import itertools
import re
import urllib.parse

from harness import PROVER, Case


class Puzzle:
    """From (top, left, height, width) for each rectangle; its clue lies at a place that varies."""

    def __init__(self, *boxes):
        self.boxes = boxes
        self.rows = max(top + height for top, _, height, _ in boxes)
        self.cols = max(left + width for _, left, _, width in boxes)
        self.clues = [[0] * self.cols for _ in range(self.rows)]
        self.owners = [[0] * self.cols for _ in range(self.rows)]
        for index, (top, left, height, width) in enumerate(boxes):
            self.clues[top + index % height][left + (index + 1) % width] = height * width
            for row in self.owners[top:top + height]:
                row[left:left + width] = [index] * width

    def grid(self, blank=".", between=" "):
        return table([[clue or blank for clue in row] for row in self.clues], between)

    def labels(self, between=" "):
        return table(self.owners, between)

    def runs(self, letters, number):
        text = ""
        for blank, cells in itertools.groupby(sum(self.clues, []), lambda clue: clue == 0):
            cells = list(cells)
            full, rest = divmod(len(cells), len(letters))
            text += letters[-1] * full + letters[rest - 1:rest] if blank else number(cells)
        return text

    def task(self):
        return self.runs("abcdefghijklmnopqrstuvwxyz", lambda clues: "_".join(map(str, clues)))

    def game_id(self):
        return f"{self.cols}x{self.rows}:{self.task()}"

    def url(self, start="https://puzz.link/p?shikaku"):
        def number(n):
            return f"{n:x}" if n < 16 else f"-{n:02x}" if n < 256 else f"+{n:03x}"
        data = self.runs("ghijklmnopqrstuvwxyz", lambda clues: "".join(map(number, clues)))
        return f"{start}/{self.cols}/{self.rows}/{data}"

    def borders(self):
        right = [[int(a != b) for a, b in zip(row, row[1:])] for row in self.owners]
        below = [[int(a != b) for a, b in zip(*pair)] for pair in zip(self.owners, self.owners[1:])]
        return table(right + below)

    def pzprv3(self):
        return f"pzprv3\nshikaku\n{self.rows}\n{self.cols}\n{self.grid()}{self.borders()}"

    def pencilbox(self):
        corners = table([[t, x, t + h - 1, x + w - 1] for t, x, h, w in self.boxes])
        return f"{self.rows}\n{self.cols}\n{self.grid()}{len(self.boxes)}\n{corners}"

    def janko(self):
        return (f"begin\npuzzle sikaku\ncols {self.cols}\nrows {self.rows}\nproblem\n"
                f"{self.grid('-')}solution\n{self.labels()}unit 30\nmoves\nZ2;aa,1;\nend\n")

    def drags(self):
        return [f"R{left},{top},{width},{height}" for top, left, height, width in self.boxes]

    def save(self, moves, undone=0, extra=()):
        task = self.task()
        history = [("RESTART", task) if move == "restart"
                   else ("SOLVE" if move[0] == "S" else "MOVE", move) for move in moves]
        records = [("SAVEFILE", "Simon Tatham's Portable Puzzle Collection"), ("VERSION", 1),
                   ("GAME", "Rectangles"), ("PARAMS", "7x7"),
                   ("CPARAMS", f"{self.cols}x{self.rows}e0.5a"), ("DESC", task), *extra,
                   ("NSTATES", len(moves) + 1), ("STATEPOS", len(moves) + 1 - undone), *history]
        return "".join(f"{key:8}:{len(str(value))}:{value}\n" for key, value in records)

    def without_solution(self):
        size, grid = f"{self.rows}/{self.cols}", self.grid()
        return {
            "plain": grid,
            "rows first": f"{self.rows} {self.cols}\n{self.grid('-')}",
            "width first": f"{self.cols} {self.rows}\n{self.grid('0')}",
            "two lines": f"{self.rows}\n{self.cols}\n{self.grid('--')}",
            "csv": self.grid("", ","),
            "game ID": self.game_id(),
            "game link": "https://example.org/puzzles/js/rect.html#" + self.game_id(),
            "url": self.url(),
            "kanpen": f"http://example.org/shikaku.html?problem={size}/"
                      + grid.replace(" ", "_").replace("\n", "_/"),
        }

    def with_solution(self):
        pasted = self.pzprv3().replace("\n", " /").replace("pzprv3 /shikaku /", "pzprv3/shikaku/")
        return {
            "plain": f"{self.grid()}solution\n{self.labels()}",
            "drags": self.save(self.drags()),
            "solve move": self.save(["S" + re.sub(r"\s", "", self.borders())]),
            "pzprv3": self.pzprv3(),
            "pzprv3 pasted": pasted + 'history:{"a":"b/c"}',
            "pzprv3 link": "https://example.org/p?" + urllib.parse.quote(pasted),
            "pencilbox": self.pencilbox(),
            "janko": self.janko(),
            "janko page": "<p>Puzzle 1</p>\n<script>\n"
                          + re.sub("(?m)^(problem|solution|moves|end)$", r"[\1]", self.janko()),
        }

    def transposed(self):
        return Puzzle(*[(left, top, width, height) for top, left, height, width in self.boxes])


def cells(text):
    return [line.split() for line in text.splitlines()]


class Reading(Case):
    def reads(self, content, expected, *options):
        with self.subTest(content=content[:200]):
            done = self.expect(0, PROVER, "convert", self.write("puzzle", content), *options)
            self.assertEqual(cells(done.stdout), cells(expected))

    def refuses(self, content, says, *options, command="convert"):
        with self.subTest(content=content[:200]):
            self.expect(2, PROVER, command, self.write("puzzle", content), *options, says=says)


def table(rows, between=" "):
    return "".join(between.join(map(str, row)) + "\n" for row in rows)


SMALL = Puzzle((0, 0, 1, 3), (0, 3, 1, 2), (1, 0, 2, 1), (1, 1, 2, 3), (1, 4, 2, 1))
# Clues on both sides of each point where a notation needs another digit: 9, 10, 15, 16, 255, 256.
WIDE = Puzzle((0, 0, 16, 16), (0, 16, 15, 17), (15, 16, 1, 16), (15, 32, 1, 1), (16, 0, 1, 9),
              (16, 9, 1, 9), (16, 18, 1, 15), (17, 0, 1, 10), (17, 10, 1, 23))
TALL = WIDE.transposed()
