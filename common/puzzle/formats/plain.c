/* A grid in any layout that has no format of its own: lines, CSV, brackets, drawings and lists. */
#include "common/base/minmax.h"
#include "common/puzzle/draw.h"
#include "common/puzzle/formats/list.h"
#include "common/puzzle/formats/plain_layout.h"
#include "common/puzzle/formats/plain_marks.h"
#include "common/puzzle/tables/weigh.h"

/* A line that is just a genre's name, or a key such as "genre" with it. Sets *line in the first
 * case. A title that only mentions a genre says nothing. */
static const genre *find_genre(span *line, span text)
{
    static const char *const keys[] = {"genre", "type", "kind", "puzzle", "game", "pid"};
    const genre *found = NULL;
    while (found == NULL && take_line(line, &text)) {
        size_t words = 0;
        span rest = *line, key = {rest.data, 0};
        for (token t; take_token(&t, &rest);) {
            if (!is_atom(&t) || t.text.size == 0)
                continue;
            const genre *named = genre_named(t.text);
            if (named != NULL && span_is_any(key, keys, COUNT_OF(keys))) {
                line->size = 0;
                return named;
            }
            found = words++ == 0 ? named : NULL;
            key = t.text;
        }
    }
    return found;
}

static void explain_absence(problem *why, const document *doc)
{
    /* The start is enough, and this runs for every file. */
    span rest = span_of(&doc->text), line = rest;
    span link = {rest.data, min_size(rest.size, 4096)}, penpa = link;
    if (take_through(&penpa, "penpa") || take_through(&penpa, "m=edit&p=") ||
        take_through(&penpa, "m=solve&p="))
        problem_set(why, "a Penpa+ link holds a picture, which is not read; type its clues as a "
                         "grid, or give a puzz.link or pzv.jp link");
    else if (take_through(&link, "://"))
        problem_set(why, "this link holds no clues, and nothing is ever downloaded; give a "
                         "puzz.link or pzv.jp link, a game ID, or a file with the grid");
    else if (take_line(&line, &rest))
        (void)FAIL_AT(why, doc, line,
                      "found no grid of numbers and blanks, and no link, game ID or saved game");
    else
        problem_set(why, "there is no grid in it");
}

/* The common case: the text is a grid and nothing else, so no other table can be in it. */
static bool is_bare_sheet(const table_list *tables)
{
    const table *t = tables->items;
    const span text = tables->text;
    return tables->count == 1 && t->fault == NULL && !span_has_any(text, "#/" BARS) &&
           span_has_only((span){text.data, (size_t)(t->extent.data - text.data)}, " \n") &&
           span_has_only(span_past(text, t->extent), " \n");
}

static bool read_genre(document *doc, const read_hints *hints, const genre *g, problem *why)
{
    table_list tables = tables_start(span_of(&doc->text));
    problem sheet_fault;
    if (g->sums_to_area)
        plain_find_sheet(&tables, doc, hints, &sheet_fault);
    explain_absence(why, doc);
    bool ok = (is_bare_sheet(&tables) || tables_find(&tables, why)) &&
              tables_weigh(doc, &tables, g, hints, why);
    tables_free(&tables);
    return ok;
}

/* Whether it has a grid of several rows and columns. Works on a copy: reading rewrites the text. */
static bool reads_as(const document *doc, const read_hints *hints, const genre *g)
{
    document copy;
    problem why;
    document_copy_text(&copy, doc);
    plain_mark_black_cells(&copy, g);
    bool ok =
        read_genre(&copy, hints, g, &why) && copy.statement.rows > 1 && copy.statement.cols > 1;
    document_close(&copy);
    return ok;
}

static void suggest_genre(problem *why, const document *doc, const read_hints *hints)
{
    for (const genre *const *g = genres + 1; *g != NULL; g++) {
        if (reads_as(doc, hints, *g)) {
            problem cause = *why;
            problem_set(why,
                        "%s; if this is a %s puzzle, pass --genre %s, or make that word its first "
                        "line",
                        cause.text, (*g)->title, (*g)->kind->name);
            return;
        }
    }
}

static const genre *choose_genre(span *own_line, const document *doc, const read_hints *hints)
{
    const genre *g = find_genre(own_line, span_of(&doc->text));
    own_line->size = g != NULL ? own_line->size : 0;
    return g != NULL || hints->genre == NULL ? g : genre_named(span_of_text(hints->genre));
}

bool plain_holds_grid(const document *doc, const read_hints *hints)
{
    span line = span_of(&doc->text);
    const genre *g = choose_genre(&line, doc, hints);
    return reads_as(doc, hints, g != NULL ? g : genres[0]);
}

static bool read_plain(document *doc, const read_hints *hints, problem *why)
{
    span line = span_of(&doc->text);
    const genre *named = choose_genre(&line, doc, hints), *g = named != NULL ? named : genres[0];
    if (g != genres[0] && !span_has_any(line, "([{"))
        document_replace(doc, line, NULL, ' ');
    plain_mark_black_cells(doc, g);
    plain_break_only_line(doc);
    if (read_genre(doc, hints, g, why))
        return true;
    if (named == NULL)
        suggest_genre(why, doc, hints);
    return false;
}

static bool reads_back(span text, const statement *s)
{
    document doc;
    problem why;
    bool same = document_from_bytes(&doc, text, &why) &&
                document_read(&doc, &(read_hints){0}, &why) && statement_equal(s, &doc.statement);
    document_close(&doc);
    return same;
}

static bool write_plain(buffer *out, const statement *s, problem *why)
{
    const genre *g = genre_of(s);
    if (g == NULL)
        return region_format.write(out, s, why);
    /* The size is written where the grid alone could be read in another way, as when its first row
     * is one or two numbers. */
    bool sized = g->sums_to_area && s->rows > 1 && s->cols <= 2 && s->cells[0] != CELL_FREE &&
                 s->cells[s->cols - 1] != CELL_FREE;
    for (const size_t start = out->size;; sized = true, out->size = start) {
        if (g != genres[0])
            buffer_printf(out, "%s\n", g->kind->name);
        if (sized)
            buffer_printf(out, "%ux%u\n", s->rows, s->cols);
        statement_write_cells(out, s, "", "");
        if (sized || reads_back(span_after(span_of(out), start), s))
            return true;
    }
}

const format plain_format = {"plain", false, plain_has_rows, read_plain, write_plain};
