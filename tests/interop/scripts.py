"""`flooding` and `cover`, from docs/card-scripts.md, and the moves that play a solution."""
from checks import require
from statement import OPEN, Rectangle


def flooding(table, puzzle):
    place, choose, show, cut = table.place, table.choose, table.show, table.cut
    m, n = puzzle.rows, puzzle.cols
    stride = n + 2
    q = (m + 2) * stride

    def number(value, size):
        return [place(int(j == value)) for j in range(size)]

    def paint(cards, old, new):
        show(cards[0], old)
        cards[0] = place(new)

    def pick(cards, choice):
        return cut([cards, choice, number(0, len(cards))], 1)

    def put_back(cards, choice, home):
        return cut([cards, choice, home], 2)[:2]

    def flood(grid, area, old, new, c0, c1):
        grid, choice, home = pick(grid, choose(q))
        paint(grid, old, new)
        grid = put_back(grid, choice, home)[0]
        r = number(0, 3)
        for _ in range(area - 1):
            s = choose(2)
            r = cut([[s[0], place(0), s[1]], r], 0)[1]
            show(r[2], 0)
            grid, choice, home = pick(grid, choose(q))
            show(grid[0], new)
            pair, low, pair_home = pick([grid[c0], grid[c1]], r[:2])
            paint(pair, old, new)
            (grid[c0], grid[c1]), r[:2] = put_back(pair, low, pair_home)
            grid = put_back(grid, choice, home)[0]
        return grid

    grid = [place(0 if 0 <= row < m and 0 <= col < n else -1)
            for row in range(-1, m + 1) for col in range(-1, n + 1)]
    for i, (row, col, area) in enumerate(puzzle.clues):
        grid = flood(grid, area, 0, 1, stride, 1)
        grid = flood(grid, area, 1, i + 2, q - stride, q - 1)
        show(grid[index(puzzle, row, col)], i + 2)


def index(puzzle, row, col):
    return (row + 1) * (puzzle.cols + 2) + col + 1


def flooding_moves(puzzle, rectangles):
    for height, top, width, left in rectangles:
        cells = [index(puzzle, top + r, left + c) for c in range(width) for r in range(height)]
        for order in (cells, cells[::-1]):
            yield order[0]
            for step in range(1, height * width):
                yield int(step == height)
                yield order[step - 1] if step < height else order[step - height]


def candidates_of(puzzle, clue):
    row, col, area = clue
    around = (Rectangle(height, top, width, left)
              for top in range(row + 1) for height in range(row - top + 1, puzzle.rows - top + 1)
              for left in range(col + 1) for width in range(col - left + 1, puzzle.cols - left + 1)
              if area in (OPEN, height * width))
    return sorted(z for z in around
                  if not any(z.covers(*other[:2]) for other in puzzle.clues if other != clue))


def cover(table, puzzle):
    every_cell = [(row, col) for row in range(puzzle.rows) for col in range(puzzle.cols)]
    candidates = [candidates_of(puzzle, clue) for clue in puzzle.clues]
    reach = [[cell for cell in every_cell if any(z.covers(*cell) for z in zs)] for zs in candidates]
    last_clue = {cell: i for i, cells in enumerate(reach) for cell in cells}
    # This also refuses a clue with no candidate, whose own cell no other clue can reach.
    require("cover.reach", len(last_clue) == len(every_cell), "bad_statement")

    row_of = {cell: [] for cell in every_cell}
    for i, zs in enumerate(candidates):
        rows = [[table.place(int(z.covers(*cell))) for z in zs] for cell in reach[i]]
        if len(zs) > 1:
            rows = table.cut(rows + [table.choose(len(zs))], len(rows))
        for cell, row in zip(reach[i], rows):
            row_of[cell].append(row[0])
        for cell in reach[i]:
            if last_clue[cell] == i and len(row_of[cell]) == 1:
                table.show(row_of[cell][0], 1)
            elif last_clue[cell] == i:
                table.cut([row_of[cell]], 0)


def cover_moves(puzzle, rectangles):
    for clue, rectangle in zip(puzzle.clues, rectangles):
        candidates = candidates_of(puzzle, clue)
        if len(candidates) > 1:
            yield candidates.index(rectangle)


SCRIPTS = {b"flooding": flooding, b"cover": cover}
MOVES = {b"flooding": flooding_moves, b"cover": cover_moves}
