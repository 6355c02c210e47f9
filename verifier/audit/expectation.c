#include "verifier/audit/expectation.h"

#include <string.h>

#include "common/base/text.h"
#include "common/node/keys.h"

/* `found` is NULL if it is not known. */
static void add(mismatches *m, const char *field, const char *found)
{
    m->items[m->count].field = field;
    problem_set(&m->items[m->count++].why, "the %s is %.400s, not what --%s gives", field,
                found != NULL ? found : "unknown", field);
}

static void compare_key(mismatches *m, const char *field, const uint8_t expected[KEY_BYTES],
                        bool is_known, const uint8_t found[KEY_BYTES])
{
    char text[KEY_TEXT_SIZE];
    key_format(text, found);
    if (!is_known || memcmp(expected, found, KEY_BYTES) != 0)
        add(m, field, is_known ? text : NULL);
}

static bool lists_puzzle(const expectation *e, const char *id)
{
    for (size_t at = 0; at < e->puzzles.size; at += STATEMENT_ID_SIZE)
        if (strcmp(buffer_text(&e->puzzles) + at, id) == 0)
            return true;
    return false;
}

void expectation_compare(mismatches *out, const expectation *e, const outcome *o)
{
    out->count = 0;
    bool was_proposed = o->puzzle[0] != 0;
    if (e->pins_prover)
        compare_key(out, "prover", e->prover, o->knows_prover, o->prover);
    if (e->pins_verifier)
        compare_key(out, "verifier", e->verifier, o->knows_verifier, o->verifier);
    if (e->puzzles.size > 0 && !lists_puzzle(e, o->puzzle))
        add(out, "puzzle", was_proposed ? o->puzzle : NULL);

    span context = {o->context, o->context_size};
    if (e->context != NULL && (!was_proposed || !span_equal(context, span_of_text(e->context)))) {
        buffer quoted = {0};
        buffer_printf(&quoted, "'");
        text_append_escaped(&quoted, context);
        buffer_printf(&quoted, "'");
        add(out, "context", was_proposed ? buffer_text(&quoted) : NULL);
        buffer_free(&quoted);
    }
}

void expectation_free(expectation *e)
{
    buffer_free(&e->puzzles);
}
