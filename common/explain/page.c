/* The page is page/page.html, with its style, its scripts and the explanation as JSON put in. */
#include <jansson.h>
#include <string.h>

#include "common/base/text.h"
#include "common/explain/tell.h"

#define EMBED(name, file)                                                             \
    __asm__(".pushsection .rodata\n.globl " #name "\n.hidden " #name "\n" #name ":\n" \
            ".incbin \"common/explain/page/" file "\"\n.byte 0\n.popsection");        \
    extern const char name[] /* NOLINT(bugprone-macro-parentheses): a declarator */

EMBED(explain_page_html, "page.html");
EMBED(explain_page_css, "page.css");
EMBED(explain_board_js, "board.js");
EMBED(explain_cards_js, "cards.js");
EMBED(explain_player_js, "player.js");

/* Steps repeat their sentences and matrices, so each is written once and then named by index. */
typedef struct {
    json_t *items, *index_of;
} pool;

static int pooled(pool *p, const char *key, json_t *item)
{
    json_t *index = json_object_get(p->index_of, key);
    if (index == NULL) {
        index = json_integer((json_int_t)json_array_size(p->items));
        json_object_set_new(p->index_of, key, index);
        json_array_append(p->items, item);
    }
    json_decref(item);
    return (int)json_integer_value(index);
}

static int append_to_buffer(const char *text, size_t size, void *out)
{
    buffer_append(out, text, size);
    return 0;
}

static void dump(buffer *out, const json_t *value)
{
    REQUIRE(json_dump_callback(value, append_to_buffer, out, JSON_COMPACT | JSON_ENCODE_ANY) == 0);
}

static int share(pool *p, json_t *item)
{
    buffer key = {0};
    dump(&key, item);
    int index = pooled(p, buffer_text(&key), item);
    buffer_free(&key);
    return index;
}

static json_t *untrusted_text(const char *text)
{
    buffer escaped = {0};
    text_append_escaped(&escaped, span_of_text(text));
    json_t *value = json_string(buffer_text(&escaped));
    buffer_free(&escaped);
    return value;
}

static json_t *encode_matrix(const explain_matrix *m)
{
    json_t *names = json_array();
    for (uint32_t band = 0; band < m->bands; band++)
        json_array_append_new(names, json_string(m->names[band]));
    return json_pack("{si si si so}", "piles", (int)m->piles, "depth", (int)m->depth, "turned",
                     (int)m->turned, "names", names);
}

static json_t *encode_step(pool *shared, const explain_step *step)
{
    int topic = share(shared, json_pack("{si ss si}", "chapter", (int)step->chapter, "text",
                                        step->topic, "point", step->point));
    int sentence = share(shared, json_string(step->sentence));
    json_t *out = json_pack("{si si}", "topic", topic, "sentence", sentence);
    if (step->kind == STEP_CUT || (step->kind == STEP_SHOW && step->band != EXPLAIN_NONE))
        json_object_set_new(out, "matrix",
                            json_integer(share(shared, encode_matrix(&step->matrix))));
    if (step->kind == STEP_CUT)
        json_object_set_new(out, "cut",
                            json_pack("{si si}", "shift", (int)step->verifier_shift, "position",
                                      (int)step->position));
    if (step->kind == STEP_SHOW)
        json_object_set_new(out, "show",
                            json_pack("{si si si si}", "expected", step->expected, "value",
                                      step->value, "band", step->band, "pile", step->pile));
    return out;
}

static json_t *encode_secret(const explain_secret *known)
{
    json_t *picks = json_array(), *numbers = json_array();
    for (uint32_t i = 0; i < known->pick_count; i++)
        json_array_append_new(picks, json_pack("[ii]", known->picks[i].row, known->picks[i].col));
    for (const explain_number *n = known->numbers; n < known->numbers + known->number_count; n++)
        json_array_append_new(numbers, json_pack("[s i s?]", n->name, (int)n->value, n->direction));
    return json_pack("[iioo]", (int)known->prover_shift, (int)known->paint_count, picks, numbers);
}

static json_t *encode_secrets(const explanation *st, const explain_heading *h)
{
    json_t *steps = json_array(), *paints = json_array();
    for (size_t at = 0; at < st->step_count; at++)
        json_array_append_new(steps, encode_secret(&st->secrets[at]));
    for (size_t i = 0; i < st->secrets[st->step_count - 1].paint_count; i++)
        json_array_append_new(paints,
                              json_pack("[ii]", (int)st->paints[i].cell, st->paints[i].value));
    return json_pack("{so so so}", "steps", steps, "paints", paints, "fault",
                     untrusted_text(h->fault));
}

static json_t *encode_grid(const statement *s)
{
    json_t *cells = json_array();
    for (uint32_t i = 0; i < s->rows * s->cols; i++) {
        uint32_t cell = s->cells[i];
        if (cell == CELL_FREE)
            json_array_append_new(cells, json_integer(0));
        else if (s->kind != STATEMENT_SHIKAKU)
            json_array_append_new(cells,
                                  json_string(cell == CELL_BLOCKED ? "blocked" : "required"));
        else
            json_array_append_new(cells, cell == CLUE_ANY ? json_string("?") : json_integer(cell));
    }
    return json_pack("{si si sb so}", "rows", (int)s->rows, "cols", (int)s->cols, "puzzle",
                     s->kind == STATEMENT_SHIKAKU, "cells", cells);
}

/* Everything that the verifier sees. */
static json_t *encode_view(const explanation *st)
{
    pool shared = {json_array(), json_object()};
    json_t *chapters = json_array(), *steps = json_array(), *wrong_row = json_array();
    for (const explain_chapter *c = st->chapters; c < st->chapters + st->chapter_count; c++) {
        const clue *own = c->clue == EXPLAIN_NONE ? NULL : &st->s->clues[c->clue];
        int cell = own == NULL ? EXPLAIN_NONE : (int)(own->row * st->s->cols + own->col);
        json_array_append_new(chapters, json_pack("{ss si}", "title", c->title, "cell", cell));
    }
    for (size_t at = 0; at < st->step_count; at++)
        json_array_append_new(steps, encode_step(&shared, &st->steps[at]));
    for (uint32_t j = 0; st->wrong_row != NULL && j < st->steps[st->step_count - 1].matrix.piles;
         j++)
        json_array_append_new(wrong_row, json_integer(st->wrong_row[j]));
    json_decref(shared.index_of);
    return json_pack("{ss so so so so sb ss so}", "protocol", st->protocol->name, "grid",
                     encode_grid(st->s), "chapters", chapters, "shared", shared.items, "steps",
                     steps, "accepted", st->accepted, "verdict", st->verdict, "wrongRow",
                     wrong_row);
}

static void put_explanation(buffer *out, const explanation *st, const explain_heading *h)
{
    json_t *all =
        json_pack("{si so so ss so so?}", "version", 1, "title", untrusted_text(h->title), "source",
                  untrusted_text(h->source), "notice", h->notice, "view", encode_view(st),
                  "secrets", st->secrets != NULL ? encode_secrets(st, h) : NULL);
    buffer text = {0};
    dump(&text, all);
    json_decref(all);

    /* With no '<' in it, nothing can end the script element early. */
    for (size_t i = 0; i < text.size; i++) {
        if (text.data[i] == '<')
            buffer_printf(out, "\\u003c");
        else
            buffer_append(out, text.data + i, 1);
    }
    buffer_free(&text);
}

/* Copies the template up to its next mark, and returns what follows that. */
static const char *copy_until(buffer *out, const char *rest, const char *mark)
{
    const char *found = strstr(rest, mark);
    REQUIRE(found != NULL);
    buffer_append(out, rest, (size_t)(found - rest));
    return found + strlen(mark);
}

void tell_as_page(buffer *out, const explanation *st, const explain_heading *h)
{
    const char *rest = copy_until(out, explain_page_html, "/* style */");
    buffer_printf(out, "%s", explain_page_css);
    rest = copy_until(out, rest, "/* explanation */");
    put_explanation(out, st, h);
    rest = copy_until(out, rest, "/* scripts */");
    buffer_printf(out, "%s%s%s%s", explain_board_js, explain_cards_js, explain_player_js, rest);
}
