#include "common/puzzle/document.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "common/base/file.h"
#include "common/base/text.h"
#include "common/puzzle/decode.h"
#include "common/puzzle/formats/list.h"

bool document_from_bytes(document *out, span raw, problem *why)
{
    *out = (document){0};
    return text_decode(&out->text, raw, why);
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

bool document_read(document *doc, const read_hints *hints, problem *why)
{
    span text = span_of(&doc->text), line;
    const format *f = hints->format ? format_named(hints->format, why) : format_detect(text);
    if (f == NULL)
        return false;
    if (!take_line(&line, &text))
        return FAIL(why, "there is no puzzle in it: it is empty, or all comments");
    if (!f->read(doc, hints, why))
        return false;
    const statement *s = &doc->statement;
    if (hints->rows != 0 && (hints->rows != s->rows || hints->cols != s->cols))
        return FAIL(why, "the grid has %u rows and %u columns, but --size says %ux%u (ROWSxCOLS)",
                    s->rows, s->cols, hints->rows, hints->cols);
    return true;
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
        if (is_one_of(bytes[i], set))
            bytes[i] = (uint8_t)with;
}

void document_locate(problem *why, const document *doc, const uint8_t *at)
{
    size_t line = 1, column = 1;
    for (span before = {doc->text.data, (size_t)(at - doc->text.data)}; before.size > 0;) {
        uint32_t c = 0;
        size_t length = utf8_decode(&c, before);
        line += c == '\n';
        column = c == '\n' ? 1 : column + 1;
        before = span_after(before, length > 0 ? length : 1);
    }
    problem_prefix(why, "line %zu, column %zu", line, column);
}
