#include "common/puzzle/statement.h"

#include <inttypes.h>
#include <sodium.h>
#include <stdlib.h>
#include <string.h>

#include "common/base/memory.h"

enum {
    CANONICAL_VERSION = 1
};

bool grid_check_sides(uint32_t rows, uint32_t cols, problem *why)
{
    if (rows < 1 || cols < 1 || rows > GRID_MAX_SIDE || cols > GRID_MAX_SIDE)
        return FAIL(why, "the grid has %u rows and %u columns; each must be from 1 to %d", rows,
                    cols, GRID_MAX_SIDE);
    return true;
}

static bool check_clues(const uint32_t *cells, uint32_t area, problem *why)
{
    uint64_t sum = 0, open = 0;
    for (uint32_t i = 0; i < area; i++) {
        open += cells[i] == CLUE_ANY;
        sum += cells[i] == CLUE_ANY ? 1 : cells[i];
    }
    if (open == 0 && sum != area)
        return FAIL(why, "the clues sum to %" PRIu64 ", but the grid's area is %u", sum, area);
    if (sum > area)
        return FAIL(why, "the clues sum to at least %" PRIu64 ", but the grid's area is %u", sum,
                    area);
    return true;
}

static bool check_region(const uint32_t *cells, uint32_t area, uint32_t size, problem *why)
{
    uint32_t open = 0, required = 0;
    for (uint32_t i = 0; i < area; i++) {
        if (cells[i] > CELL_REQUIRED)
            return FAIL(why, "a cell is neither free, blocked nor required");
        open += cells[i] != CELL_BLOCKED;
        required += cells[i] == CELL_REQUIRED;
    }
    if (size < 1)
        return FAIL(why, "the region's size must be at least 1");
    if (size > open)
        return FAIL(why, "the region's size is %u, but only %u cells are not blocked", size, open);
    if (size < required)
        return FAIL(why, "the region's size is %u, but %u cells are required", size, required);
    return true;
}

static void list_clues(statement *s)
{
    size_t capacity = 0;
    for (uint32_t i = 0; i < s->rows * s->cols; i++) {
        if (s->cells[i] == CELL_FREE)
            continue;
        s->clues = grow(s->clues, &capacity, s->clue_count + 1, sizeof *s->clues);
        s->clues[s->clue_count++] = (clue){i / s->cols, i % s->cols, s->cells[i]};
    }
}

bool statement_make(statement *out, statement_kind kind, uint32_t rows, uint32_t cols,
                    const uint32_t *cells, uint32_t region_size, problem *why)
{
    *out = (statement){0};
    if (!grid_check_sides(rows, cols, why))
        return false;
    bool puzzle = kind == STATEMENT_SHIKAKU;
    uint32_t area = rows * cols;
    if (puzzle ? !check_clues(cells, area, why) : !check_region(cells, area, region_size, why))
        return false;

    *out = (statement){.kind = kind,
                       .rows = rows,
                       .cols = cols,
                       .cells = duplicate(cells, area * sizeof *cells),
                       .region_size = puzzle ? 0 : region_size};
    if (puzzle)
        list_clues(out);
    return true;
}

void statement_copy(statement *out, const statement *s)
{
    *out = *s;
    out->cells = duplicate(s->cells, sizeof *s->cells * s->rows * s->cols);
    out->clues = duplicate(s->clues, sizeof *s->clues * s->clue_count);
}

void statement_free(statement *s)
{
    free(s->cells);
    free(s->clues);
    *s = (statement){0};
}

bool statement_equal(const statement *a, const statement *b)
{
    return a->kind == b->kind && a->rows == b->rows && a->cols == b->cols &&
           a->region_size == b->region_size &&
           memcmp(a->cells, b->cells, sizeof *a->cells * a->rows * a->cols) == 0;
}

uint32_t statement_blank_run(const statement *s, uint32_t index, uint32_t most)
{
    uint32_t run = 0;
    while (run < most && index + run < s->rows * s->cols && s->cells[index + run] == CELL_FREE)
        run++;
    return run;
}

bool statement_has_open_clue(const statement *s)
{
    for (uint32_t i = 0; i < s->clue_count; i++)
        if (s->clues[i].area == CLUE_ANY)
            return true;
    return false;
}

static void put_number(buffer *out, uint32_t number)
{
    for (; number >= 0x80; number >>= 7)
        *buffer_extend(out, 1) = (uint8_t)(number | 0x80);
    *buffer_extend(out, 1) = (uint8_t)number;
}

/* Takes only the shortest spelling, of at most three bytes. */
static bool take_number(uint32_t *number, span *in)
{
    *number = 0;
    for (size_t i = 0; i < 3 && i < in->size; i++) {
        uint8_t byte = in->data[i];
        *number |= (byte & 0x7fu) << 7 * i;
        if (byte < 0x80) {
            *in = (span){in->data + i + 1, in->size - i - 1};
            return byte != 0 || i == 0;
        }
    }
    return false;
}

void statement_encode(buffer *out, const statement *s)
{
    const uint32_t header[] = {CANONICAL_VERSION, s->kind, s->rows, s->cols, s->region_size};
    for (size_t i = 0; i < COUNT_OF(header); i++)
        put_number(out, header[i]);
    for (uint32_t i = 0; i < s->rows * s->cols; i++) {
        uint32_t cell = s->cells[i];
        if (s->kind == STATEMENT_SHIKAKU && cell != CELL_FREE)
            cell = cell == CLUE_ANY ? 1 : cell + 1;
        put_number(out, cell);
    }
}

static bool take_cells(uint32_t *cells, uint32_t count, bool puzzle, span *in)
{
    for (uint32_t i = 0; i < count; i++) {
        if (!take_number(&cells[i], in))
            return false;
        if (puzzle && cells[i] != CELL_FREE)
            cells[i] = cells[i] == 1 ? CLUE_ANY : cells[i] - 1;
    }
    return in->size == 0;
}

bool statement_decode(statement *out, span canonical, problem *why)
{
    *out = (statement){0};
    uint32_t version, kind, rows, cols, size;
    if (!take_number(&version, &canonical) || version != CANONICAL_VERSION ||
        !take_number(&kind, &canonical) || kind < STATEMENT_SHIKAKU || kind > STATEMENT_RECTANGLE ||
        !take_number(&rows, &canonical) || !take_number(&cols, &canonical) ||
        !take_number(&size, &canonical) || (kind == STATEMENT_SHIKAKU && size != 0))
        return FAIL(why, "the statement's header is not canonical");
    if (!grid_check_sides(rows, cols, why))
        return false;

    uint32_t *cells = allocate((size_t)rows * cols, sizeof *cells);
    bool ok = take_cells(cells, rows * cols, kind == STATEMENT_SHIKAKU, &canonical)
                  ? statement_make(out, (statement_kind)kind, rows, cols, cells, size, why)
                  : FAIL(why, "the statement's cells are not canonical");
    free(cells);
    return ok;
}

void statement_id_of_form(char id[STATEMENT_ID_SIZE], span canonical)
{
    uint8_t hash[(STATEMENT_ID_SIZE - 1) / 2];
    crypto_generichash(hash, sizeof hash, canonical.data, canonical.size, NULL, 0);
    sodium_bin2hex(id, STATEMENT_ID_SIZE, hash, sizeof hash);
}

void statement_id(char id[STATEMENT_ID_SIZE], const statement *s)
{
    buffer canonical = {0};
    statement_encode(&canonical, s);
    statement_id_of_form(id, span_of(&canonical));
    buffer_free(&canonical);
}
