#include "prover/kinds/shakashaka.h"

#include "common/puzzle/draw.h"
#include "prover/kinds/kind.h"
#include "prover/solution/fillings.h"
#include "prover/solution/picture.h"

/* ---- The rules. Messages count rows and columns from 1. ---- */

static uint32_t wrong_angle(const drawing *d, const statement *s, position point)
{
    uint32_t white = 0;
    for (uint32_t which = 0; which < NEIGHBOURS; which++) {
        position at = shakashaka_round_point(point, which);
        if (shakashaka_cell(s, at) == CELL_FREE)
            white |= shakashaka_wedge_pair(drawing_filling(d, at.row * s->cols + at.col), which)
                     << 2 * which;
    }
    return shakashaka_wrong_angle(white);
}

static bool check_point(const drawing *d, const statement *s, position point, problem *why)
{
    uint32_t degrees = wrong_angle(d, s, point);
    bool bottom = point.row == s->rows, right = point.col == s->cols;
    return degrees == 0 || FAIL(why,
                                "a white area is not a rectangle: it has an angle of %u degrees at "
                                "the %s %s corner of row %u, column %u",
                                degrees, bottom ? "bottom" : "top", right ? "right" : "left",
                                point.row + !bottom, point.col + !right);
}

static bool check_cell(const drawing *d, const statement *s, position cell, problem *why)
{
    uint32_t given = shakashaka_cell(s, cell), triangles = 0;
    if (given != CELL_FREE && drawing_filling(d, cell.row * s->cols + cell.col) != FILLING_NONE)
        return FAIL(why, "the cell at row %u, column %u is black, so it cannot hold a triangle",
                    cell.row + 1, cell.col + 1);
    if (given < SHAKASHAKA_NUMBER)
        return true;
    for (uint32_t which = 0; which < NEIGHBOURS; which++) {
        position at = shakashaka_beside(cell, which);
        triangles += shakashaka_cell(s, at) == CELL_FREE &&
                     drawing_filling(d, at.row * s->cols + at.col) != FILLING_NONE;
    }
    return triangles == given - SHAKASHAKA_NUMBER ||
           FAIL(why, "the number %u at row %u, column %u has %u triangle%s beside it",
                given - SHAKASHAKA_NUMBER, cell.row + 1, cell.col + 1, triangles,
                triangles == 1 ? "" : "s");
}

static bool copy_fillings(solution *out, const drawing *d, const statement *s)
{
    for (uint32_t i = 0; i < s->rows * s->cols; i++)
        out->cells[i] = s->cells[i] == CELL_FREE ? (uint8_t)drawing_filling(d, i) : FILLING_NONE;
    return true;
}

static bool check(solution *out, drawing *d, const statement *s, problem *why)
{
    bool ok = true;
    problem later;
    for (uint32_t i = 0; i < s->rows * s->cols; i++) {
        if (!check_cell(d, s, (position){i / s->cols, i % s->cols}, ok ? why : &later)) {
            d->flags[i] |= FAULTY;
            ok = false;
        }
    }
    for (uint32_t row = 0; row <= s->rows; row++)
        for (uint32_t col = 0; col <= s->cols; col++)
            ok = ok && check_point(d, s, (position){row, col}, why);
    return ok && copy_fillings(out, d, s);
}

/* ---- The picture: each cell is three characters wide, between grid lines ---- */

static void draw_line_above(buffer *out, const drawing *d, const statement *s, uint32_t row,
                            bool unicode)
{
    for (uint32_t col = 0; col <= s->cols; col++) {
        unsigned arms = ARM_UP * (row > 0) | ARM_DOWN * (row < s->rows) | ARM_LEFT * (col > 0) |
                        ARM_RIGHT * (col < s->cols);
        bool wrong = wrong_angle(d, s, (position){row, col}) != 0;
        buffer_printf(out, "%s%s", wrong ? "!" : picture_junction(arms, unicode),
                      col == s->cols ? "\n"
                      : unicode      ? "───"
                                     : "---");
    }
}

static void draw_cell(buffer *out, const drawing *d, const statement *s, uint32_t cell,
                      bool unicode)
{
    static const char *const triangles[2][FILLINGS] = {{"   ", "#/ ", " \\#", " /#", "#\\ "},
                                                       {"   ", " ◤ ", " ◥ ", " ◢ ", " ◣ "}};
    const char *black = unicode ? "█" : "#";
    cell_name number = statement_cell_name(s, cell);
    if (s->cells[cell] == CELL_FREE)
        buffer_printf(out, "%s", triangles[unicode][drawing_filling(d, cell)]);
    else
        buffer_printf(out, "%s%s%s", black,
                      s->cells[cell] == SHAKASHAKA_BLACK ? black : number.text,
                      d->flags[cell] & FAULTY ? "!" : black);
}

static void picture(buffer *out, const drawing *d, const statement *s, bool unicode)
{
    const char *wall = picture_junction(ARM_UP | ARM_DOWN, unicode);
    for (uint32_t row = 0; row < s->rows; row++) {
        draw_line_above(out, d, s, row, unicode);
        for (uint32_t col = 0; col < s->cols; col++) {
            buffer_printf(out, "%s", wall);
            draw_cell(out, d, s, row * s->cols + col, unicode);
        }
        buffer_printf(out, "%s\n", wall);
    }
    draw_line_above(out, d, s, s->rows, unicode);
}

static void write_fillings(buffer *out, const statement *s, const solution *sol)
{
    static const char *const names[FILLINGS] = {".", "nw", "ne", "se", "sw"};
    for (uint32_t i = 0; i < s->rows * s->cols; i++) {
        cell_name given = statement_cell_name(s, i);
        buffer_printf(out, "%2s%c", s->cells[i] == CELL_FREE ? names[sol->cells[i]] : given.text,
                      (i + 1) % s->cols == 0 ? '\n' : ' ');
    }
}

const solution_ops shakashaka_solutions = {
    .marks_cells = true,
    .read = drawing_read_fillings,
    .check = check,
    .picture = picture,
    .write = write_fillings,
    .stand_in = copy_fillings,
    .search = search_shakashaka,
    .search_memory = search_shakashaka_memory,
};
