"""Makes solved Shakashaka puzzles of any size, for tests and the bench. They need not be unique.

    python3 shakashaka_maker.py ROWS COLS SEED
"""
import random
import sys

SIDES = (-1, 0), (0, -1), (0, 1), (1, 0)
TRIANGLES = "nw", "ne", "se", "sw"
# A point inside each quarter of a cell, as (down, right) from its top left corner.
QUARTERS = {"n": (.25, .5), "s": (.75, .5), "e": (.5, .75), "w": (.5, .25)}


def tilted(top, left, a, b):
    """The rectangle that runs from a grid point a steps down and right, and b down and left."""
    shape = {}
    for row in range(a + b):
        for col in range(-b, a):
            black = "".join(name for name, (y, x) in QUARTERS.items()
                            if not (0 < row + y + col + x < 2 * a and
                                    0 < row + y - col - x < 2 * b))
            if len(black) < 4:
                shape[top + row, left + col] = black or "."
    return shape


def upright(top, left, height, width):
    return {(top + row, left + col): "." for row in range(height) for col in range(width)}


def beside(cell):
    return [(cell[0] + down, cell[1] + right) for down, right in SIDES]


def make(rows, cols, seed=1):
    """The texts of a puzzle and of its solution. About five cells in six are white."""
    rng = random.Random(seed)
    cells = [(row, col) for row in range(rows) for col in range(cols)]
    free, filling = set(cells), {}
    for cell in cells:
        shapes = [tilted(cell[0], cell[1] + 1, rng.randint(1, most), rng.randint(1, most))
                  for most in (3, 2, 1) if cell in free]
        shapes += [upright(*cell, rng.randint(1, most), rng.randint(1, most)) for most in (2, 1)]
        for shape in shapes:
            # Two empty cells side by side would join their areas.
            if free.issuperset(shape) and not any(
                    filling.get(other) == "." for own in shape for other in beside(own)):
                filling.update(shape)
                free.difference_update(shape)
                break
    black = {cell: str(sum(filling.get(other) in TRIANGLES for other in beside(cell)))
             if rng.random() < .6 else "x" for cell in sorted(free)}

    def grid(marks):
        return "".join(" ".join(marks.get((row, col), ".") for col in range(cols)) + "\n"
                       for row in range(rows))

    return "shakashaka\n" + grid(black), grid({**black, **filling})


if __name__ == "__main__":
    print("solution\n".join(make(*map(int, sys.argv[1:]))), end="")
