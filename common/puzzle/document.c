#include "common/puzzle/document.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "common/base/file.h"
#include "common/base/text.h"
#include "common/puzzle/decode.h"
#include "common/puzzle/formats/json.h"
#include "common/puzzle/formats/list.h"
#include "common/puzzle/genres/genre.h"

bool document_from_bytes(document *out, span raw, problem *why)
{
    *out = (document){0};
    return text_decode(&out->text, raw, why);
}

void document_copy_text(document *out, const document *from)
{
    *out = (document){.is_unfolded = from->is_unfolded};
    buffer_append(&out->text, from->text.data, from->text.size);
}

/* A file of that name always wins. */
static bool is_literal(const char *source)
{
    span text = span_of_text(source);
    if (access(source, F_OK) == 0)
        return false;
    return format_detect(text)->fits_an_argument || take_through(&text, "://");
}

const char *source_name(const char *source)
{
    span text = span_of_text(source);
    return take_through(&text, "pzprv3") && is_literal(source) ? "the puzzle's link" : source;
}

bool document_open(document *out, const char *source, problem *why)
{
    *out = (document){0};
    buffer raw = {0};
    bool piped = strcmp(source, "-") == 0, literal = !piped && is_literal(source), ok = true;
    if (literal)
        buffer_append(&raw, source, strlen(source));
    else if (piped)
        ok = file_read_all(&raw, STDIN_FILENO, INPUT_MAX_BYTES, why);
    else
        ok = file_read(&raw, source, INPUT_MAX_BYTES, why);
    ok = ok && document_from_bytes(out, span_of(&raw), why);
    buffer_free(&raw);

    if (literal && source_name(source) == source)
        snprintf(out->name, sizeof out->name, "'%.32s%s' (not a file)", source,
                 strlen(source) > 32 ? "..." : "");
    else
        snprintf(out->name, sizeof out->name, "%s", piped ? "standard input" : source_name(source));
    return ok;
}

static const format *choose_format(document *doc, const read_hints *hints, problem *why)
{
    if (hints->format != NULL)
        return format_named(hints->format, why);
    const format *f = format_detect(span_of(&doc->text));
    if ((f == &plain_format || f->fits_an_argument) && json_unfold(doc))
        f = format_detect(span_of(&doc->text));
    /* A link or an ID may be only a remark on a grid. */
    return f->fits_an_argument && plain_holds_grid(doc, hints) ? &plain_format : f;
}

bool document_read(document *doc, const read_hints *hints, problem *why)
{
    const format *f = choose_format(doc, hints, why);
    span text = span_of(&doc->text), line;
    if (f == NULL)
        return false;
    if (!take_line(&line, &text) && hints->genre == NULL)
        return FAIL(why, "there is no puzzle in it: it is empty, or all comments");
    if (!f->read(doc, hints, why))
        return false;
    const statement *s = &doc->statement;
    if (hints->genre != NULL && !hints->genres_mix &&
        genre_of(s) != genre_named(span_of_text(hints->genre)))
        return FAIL(why, "its genre is %s, but --genre says %s", kind_of(s)->name, hints->genre);
    return hints_allow(hints, s->rows, s->cols, why);
}

bool hints_allow(const read_hints *hints, uint32_t rows, uint32_t cols, problem *why)
{
    return hints->rows == 0 || (hints->rows == rows && hints->cols == cols) ||
           FAIL(why, "the grid has %u rows and %u columns, but --size says %ux%u (ROWSxCOLS)%s",
                rows, cols, hints->rows, hints->cols,
                hints->rows == cols && hints->cols == rows ? "; width and height are swapped" : "");
}

bool refuse_collection(problem *why, const document *doc, span second, size_t count)
{
    return FAIL_AT(why, doc, second,
                   "a second puzzle %s; the file holds %zu puzzles, so keep one in each file",
                   doc->is_unfolded ? "follows the first" : "starts here", count);
}

void document_close(document *doc)
{
    buffer_free(&doc->text);
    statement_free(&doc->statement);
}

void document_replace(document *doc, span part, const char *set, char with)
{
    uint8_t *bytes = doc->text.data + (part.data - doc->text.data);
    for (size_t i = 0; i < part.size; i++)
        if (set == NULL || is_one_of(bytes[i], set))
            bytes[i] = (uint8_t)with;
}

void document_locate(problem *why, const document *doc, const uint8_t *at)
{
    size_t line = 1, column = 1;
    if (doc->is_unfolded)
        return;
    span before = {doc->text.data, (size_t)(at - doc->text.data)};
    for (const uint8_t *end; (end = memchr(before.data, '\n', before.size)) != NULL; line++)
        before = span_past(before, (span){end, 1});
    for (; before.size > 0; column++) {
        uint32_t c = 0;
        size_t length = utf8_decode(&c, before);
        before = span_after(before, length > 0 ? length : 1);
    }
    problem_prefix(why, "line %zu, column %zu", line, column);
}
