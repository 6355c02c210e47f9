#include "common/puzzle/formats/json.h"

#include <jansson.h>
#include <malloc.h>
#include <sodium.h>
#include <stdlib.h>
#include <string.h>

#include "common/puzzle/decode.h"
#include "common/puzzle/draw.h"
#include "common/puzzle/formats/list.h"
#include "common/puzzle/genres/genre.h"
#include "common/puzzle/tables/tree.h"

/* A file may hold a solution, and Jansson has no other way to wipe its copies. */
static void wipe_and_free(void *block)
{
    if (block != NULL)
        sodium_memzero(block, malloc_usable_size(block));
    free(block);
}

/* Before any thread starts. */
__attribute__((constructor)) static void make_jansson_wipe(void)
{
    json_set_alloc_funcs(malloc, wipe_and_free);
}

/* From the first line that starts with a bracket. */
static span find_start(span text)
{
    span line, rest = text;
    while (take_line(&line, &rest)) {
        line = span_after(line, strspn((const char *)line.data, " \t"));
        if (is_one_of(line.data[0], "[{"))
            return span_after(text, (size_t)(line.data - text.data));
    }
    return span_after(text, text.size);
}

/* The tree's bounds come first: they limit Jansson's depth and memory too. */
static json_t *parse(span *rest, problem *why)
{
    const span text = *rest;
    tree bounded;
    bool ok = tree_parse(&bounded, text, why);
    tree_free(&bounded);
    if (!ok)
        return NULL;
    json_error_t error;
    json_t *value = json_loadb((const char *)text.data, text.size,
                               JSON_REJECT_DUPLICATES | JSON_DISABLE_EOF_CHECK, &error);
    /* Jansson's own message quotes the text. */
    if (value == NULL)
        problem_set(why, "this is not JSON: it breaks off at its line %d, column %d", error.line,
                    error.column);
    else
        *rest = span_after(text, (size_t)error.position);
    sodium_memzero(&error, sizeof error);
    return value;
}

static void write_string(buffer *out, const char *text)
{
    bool has_lines = strpbrk(text, "\r\n") != NULL;
    buffer_printf(out, "%s", has_lines ? "\"\"\"\n" : "\"");
    buffer plain = {0};
    problem binary;
    if (text_decode(&plain, span_of_text(text), &binary))
        for (size_t i = 0; i < plain.size; i++)
            *buffer_extend(out, 1) = plain.data[i] == '"' ? '\'' : plain.data[i];
    buffer_free(&plain);
    buffer_printf(out, "%s", has_lines ? "\n\"\"\"" : "\"");
}

static bool is_container(const json_t *value)
{
    return json_is_array(value) || json_is_object(value);
}

/* NOLINTNEXTLINE(misc-no-recursion): `parse` has bounded the depth. */
static void write_value(buffer *out, json_t *value)
{
    if (json_is_object(value)) {
        buffer_printf(out, "{\n");
        for (void *at = json_object_iter(value); at != NULL;
             at = json_object_iter_next(value, at)) {
            write_string(out, json_object_iter_key(at));
            buffer_printf(out, ": ");
            write_value(out, json_object_iter_value(at));
            buffer_printf(out, ",\n");
        }
        buffer_printf(out, "}");
    } else if (json_is_array(value)) {
        buffer_printf(out, "[");
        for (size_t i = 0; i < json_array_size(value); i++) {
            json_t *item = json_array_get(value, i);
            bool own_line = is_container(item) || json_string_length(item) > 16;
            buffer_printf(out, "%s%s", i > 0 ? "," : "", own_line ? "\n" : "");
            write_value(out, item);
        }
        buffer_printf(out, "]");
    } else if (json_is_string(value)) {
        write_string(out, json_string_value(value));
    } else if (json_is_number(value)) {
        buffer_printf(out, "%.17g", json_number_value(value));
    } else {
        buffer_printf(out, "%s",
                      json_is_null(value)   ? "null"
                      : json_is_true(value) ? "true"
                                            : "false");
    }
}

/* More brackets may be more rows, and "[1]" or {"by": "me"} may be only the title of a grid. */
static bool is_remark(span rest, span json)
{
    return span_has_any(json, "\"") && span_has_any(span_after(json, 1), "[\\") &&
           !span_has_any(rest, "[]{}") && !plain_format.detect(rest);
}

static bool unfold(document *doc, problem *why)
{
    span start = find_start(span_of(&doc->text)), rest = start;
    json_t *value = parse(&rest, why);
    if (value == NULL)
        return false;
    if (!span_has_only(rest, " \t\n") &&
        !is_remark(rest, (span){start.data, start.size - rest.size})) {
        json_decref(value);
        return FAIL(why, "this is not JSON: more follows its last bracket");
    }
    buffer text = {0};
    buffer_append(&text, doc->text.data, doc->text.size - start.size);
    write_value(&text, value);
    buffer_append(&text, rest.data, rest.size);
    json_decref(value);
    buffer_free(&doc->text);
    doc->text = text;
    doc->is_unfolded = true;
    return true;
}

bool json_unfold(document *doc)
{
    problem not_json;
    return !doc->is_unfolded && unfold(doc, &not_json);
}

/* document_read unfolds JSON before it looks for a format. */
static bool detect(span text)
{
    (void)text;
    return false;
}

static bool read_json(document *doc, const read_hints *hints, problem *why)
{
    read_hints any = *hints;
    any.format = NULL;
    return (doc->is_unfolded || unfold(doc, why)) && document_read(doc, &any, why);
}

/* A blank is 0 where 0 is no clue, and any cell that is not a number is a string. */
static bool write_json(buffer *out, const statement *s, problem *why)
{
    const genre *g = genre_of(s);
    if (g == NULL)
        return FAIL(why, "JSON cannot hold a region statement; use --to plain");
    buffer_printf(out, "{\n  \"genre\": \"%s\",\n  \"rows\": %u,\n  \"cols\": %u,\n  \"grid\": [\n",
                  g->kind->name, s->rows, s->cols);
    for (uint32_t i = 0; i < s->rows * s->cols; i++) {
        cell_name name = statement_cell_name(s, i);
        if (s->cells[i] == CELL_FREE)
            name = g->sums_to_area ? (cell_name){"0"} : (cell_name){"null"};
        const char *quote = s->cells[i] == CELL_FREE || is_digit((uint8_t)name.text[0]) ? "" : "\"";
        buffer_printf(out, "%s%s%s%s", i % s->cols == 0 ? "    [" : ", ", quote, name.text, quote);
        if ((i + 1) % s->cols == 0)
            buffer_printf(out, "]%s\n", i + 1 < s->rows * s->cols ? "," : "");
    }
    buffer_printf(out, "  ]\n}\n");
    return true;
}

const format json_format = {"json", false, detect, read_json, write_json};
