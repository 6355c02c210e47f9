/* Links to pzpr players (puzz.link, pzv.jp and their mirrors) and to Kanpen. */
#include <stdlib.h>

#include "common/base/memory.h"
#include "common/puzzle/formats/escapes.h"
#include "common/puzzle/formats/list.h"
#include "common/puzzle/grid.h"

enum {
    LONGEST_RUN = 20,
    LONGEST_FIELD = 64
};

/* A clue past 15 is a mark, and its excess over a base in hex. The first that fits is written. */
static const struct long_clue {
    char mark;
    int digits;
    uint32_t base, end;
} long_clues[] = {
    {'-', 2, 0, 256},      {'+', 3, 0, 4096},     {'=', 3, 4096, 8192},
    {'@', 3, 8192, 12240}, {'%', 3, 8192, 12240}, {'*', 4, 12240, 77776},
};

typedef struct {
    enum {
        LINK_PZPR,
        LINK_FILE, /* A whole pzprv3 file follows the '?'. */
        LINK_KANPEN
    } kind;
    span genre, data;
    uint32_t rows, cols;
} link_parts;

/* Takes what stands before the next '/', if that is short and could be a part of a link. */
static bool take_field(span *field, span *rest)
{
    span near = {rest->data, rest->size < LONGEST_FIELD ? rest->size : LONGEST_FIELD};
    *field = take_until(&near, "/? ");
    span after = span_past(*rest, *field);
    if (field->size == 0 || !take_prefix(&after, "/"))
        return false;
    *rest = after;
    return true;
}

static bool take_sides(uint32_t *first, uint32_t *second, span *rest)
{
    return take_number(first, rest) && take_prefix(rest, "/") && take_number(second, rest) &&
           take_prefix(rest, "/");
}

/* GENRE/[FLAGS/]WIDTH/HEIGHT/DATA, perhaps after type=player&. */
static bool parse_query(link_parts *out, span query)
{
    *out = (link_parts){.kind = LINK_PZPR, .data = query};
    if (!take_field(&out->genre, &query))
        return false;
    while (take_through(&out->genre, "&"))
        continue;
    if (span_is(out->genre, "pzprv3") || span_is(out->genre, "pzprv3.1")) {
        out->kind = LINK_FILE;
        return true;
    }
    span flag;
    for (int i = 0; i < 2 && query.size > 0 && is_letter(query.data[0]); i++)
        if (!take_field(&flag, &query))
            return false;
    bool found = take_sides(&out->cols, &out->rows, &query);
    out->data = query;
    return found && out->genre.size > 0 && is_letter(out->genre.data[0]) &&
           !span_has_any(out->genre, ":.=");
}

/* .../GENRE.html?problem=ROWS/COLS/DATA */
static bool parse_kanpen(link_parts *out, span page, span query)
{
    *out = (link_parts){.kind = LINK_KANPEN, .data = query};
    if (!take_prefix(&out->data, "problem=") || !take_sides(&out->rows, &out->cols, &out->data))
        return false;
    while (take_through(&page, "/"))
        continue;
    out->genre = take_until(&page, ".");
    return true;
}

/* Moves past the line that has it. */
static bool take_link(link_parts *out, span *rest)
{
    for (span line, word; take_line(&line, rest);) {
        for (span query = line; query.size > 0;) {
            span page = take_until(&query, "?");
            if (parse_kanpen(out, page, query) || parse_query(out, query))
                return true;
        }
        for (span words = line; take_word(&word, &words);) {
            size_t start = (size_t)(word.data - line.data) + is_one_of(word.data[0], "'`(<[");
            if (parse_query(out, span_after(line, start)) && out->kind == LINK_PZPR &&
                (take_prefix(&word, "shikaku") || !span_has_any(word, ".")))
                return true;
        }
    }
    return false;
}

static bool has_link(span text)
{
    link_parts link;
    return take_link(&link, &text);
}

static bool detect(span text)
{
    return escapes_hide(has_link, text) >= 0;
}

static bool take_long_clue(uint32_t *area, span *rest, uint32_t cell_count)
{
    /* A mark may come escaped. That is no '%' clue in a grid too small for one. */
    span digits = span_after(*rest, 1);
    int mark = rest->data[0];
    if (mark == '%' && cell_count < 8192)
        mark = take_prefix(&digits, "2B") ? '+' : take_prefix(&digits, "3D") ? '=' : 0;
    for (const struct long_clue *c = long_clues; c < long_clues + COUNT_OF(long_clues); c++) {
        if (c->mark != mark || digits.size < (size_t)c->digits)
            continue;
        *area = 0;
        for (int i = 0; i < c->digits; i++) {
            if (hex_value(digits.data[i]) < 0)
                return false;
            *area = *area * 16 + (uint32_t)hex_value(digits.data[i]);
        }
        *area += c->base;
        *rest = span_after(digits, (size_t)c->digits);
        return true;
    }
    return false;
}

/* Stops at the last cell, or at the first character that is not data. */
static bool take_cells(uint32_t *cells, uint32_t *count, uint32_t area, const document *doc,
                       span *rest, problem *why)
{
    for (*count = 0; *count < area && rest->size > 0;) {
        span start = *rest;
        uint8_t c = rest->data[0];
        if (c >= 'g' && c <= 'z') {
            *count += (uint32_t)(c - 'f');
            *rest = span_after(*rest, 1);
            continue;
        }
        if (is_one_of(c, ".0123456789abcdef")) {
            cells[*count] = c == '.' ? CLUE_ANY : (uint32_t)hex_value(c);
            *rest = span_after(*rest, 1);
        } else if (!take_long_clue(&cells[*count], rest, area)) {
            break;
        }
        if (cells[(*count)++] == 0)
            return FAIL_AT(why, doc, start, ZERO_CLUE);
    }
    return true;
}

static bool read_pzpr(document *doc, link_parts link, problem *why)
{
    if (!grid_check_sides(link.rows, link.cols, why))
        return false;
    uint32_t count, area = link.rows * link.cols, *cells = allocate(area, sizeof *cells);
    bool ok = take_cells(cells, &count, area, doc, &link.data, why);
    if (ok) {
        ok =
            statement_make(&doc->statement, STATEMENT_SHIKAKU, link.rows, link.cols, cells, 0, why);
        /* The last blanks may be left out, but only a full sum shows that no clue went too. */
        if (count < area && (!ok || statement_has_open_clue(&doc->statement)))
            ok = FAIL_AT(why, doc, link.data,
                         "the link is cut short or damaged here, after %u of its %u cells, and "
                         "the clues do not sum to the area%s",
                         count, area,
                         take_prefix(&link.data, " ") ? "; a '+' may have become this space" : "");
    }
    free(cells);
    return ok;
}

static bool read_url(document *doc, const read_hints *hints, problem *why)
{
    escapes_remove(&doc->text, escapes_hide(has_link, span_of(&doc->text)));
    span rest = span_of(&doc->text);
    link_parts link, second;
    if (!take_link(&link, &rest))
        return FAIL(why, "found no link such as https://puzz.link/p?shikaku/WIDTH/HEIGHT/DATA");
    if (take_link(&second, &rest))
        return FAIL_AT(why, doc, second.genre, SECOND_PUZZLE);
    if (link.kind == LINK_FILE) {
        document_replace(doc, (span){link.data.data - 1, 1}, "?", ROW_BREAK[0]);
        escapes_remove(&doc->text, 1);
        return pzprv3_format.read(doc, hints, why);
    }
    if (!span_is(link.genre, "shikaku") && !span_is(link.genre, "shikaku_edit") &&
        !span_is(link.genre, "shikaku_play"))
        return FAIL_AT(why, doc, link.genre, OTHER_GENRE, QUOTED(link.genre));
    if (link.kind == LINK_PZPR)
        return read_pzpr(doc, link, why);
    document_replace(doc, link.data, "_", ' ');
    document_replace(doc, link.data, "/", ROW_BREAK[0]);
    return take_puzzle(doc, &link.data, link.rows, link.cols, CELL_FREE, why);
}

static void write_clue(buffer *out, uint32_t area)
{
    const struct long_clue *c = long_clues;
    if (area == CLUE_ANY) {
        buffer_printf(out, ".");
    } else if (area < 16) {
        buffer_printf(out, "%x", area);
    } else {
        while (area >= c->end)
            c++;
        buffer_printf(out, "%c%0*x", c->mark, c->digits, area - c->base);
    }
}

static bool write_url(buffer *out, const statement *s, problem *why)
{
    if (s->kind != STATEMENT_SHIKAKU)
        return FAIL(why, "a link cannot hold a region statement; use --to plain");
    buffer_printf(out, "https://puzz.link/p?shikaku/%u/%u/", s->cols, s->rows);
    for (uint32_t i = 0; i < s->rows * s->cols;) {
        uint32_t run = statement_blank_run(s, i, LONGEST_RUN);
        if (run > 0)
            buffer_printf(out, "%c", 'f' + run);
        else
            write_clue(out, s->cells[i]);
        i += run > 0 ? run : 1;
    }
    /* A final '.' would be taken for the end of a sentence. */
    buffer_printf(out, "%s\n", out->data[out->size - 1] == '.' ? "/" : "");
    return true;
}

const format url_format = {"url", true, detect, read_url, write_url};
