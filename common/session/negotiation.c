#include "common/session/negotiation.h"

#include <inttypes.h>
#include <string.h>

enum {
    AUTO_MOST_FLOODING_PILES = 1000000,
    /* A peer that proposes tiny batches after a tall pile could otherwise make any proof long. */
    BYTES_PER_BUDGETED_PILE = 128,
    BYTES_ALWAYS_ALLOWED = 1 << 24,
};

const budget default_budget = {
    .piles = 1 << 25, .cards = 1 << 27, .memory = 1 << 30, .protocols = UINT32_MAX};

/* A statement and a side's means, with each protocol still to be tried. */
typedef struct {
    const statement *statement;
    span context;
    const batching *limits;
    const budget *means;
} question;

static bool is_admitted(const card_protocol *p, const budget *means)
{
    return (means->protocols & protocol_bit(p)) != 0;
}

bool budget_admits(const budget *means, const cost *c, problem *why)
{
    uint64_t most_piles = means->piles < UINT32_MAX ? means->piles : UINT32_MAX;
    const struct {
        uint64_t needed, allowed;
        const char *what;
    } limits[] = {
        {c->piles, means->piles, "piles (--max-piles)"},
        {c->cards, means->cards, "cards (--max-cards)"},
        {c->batch_cards, CUT_MOST_CARDS, "cards in one shuffle"},
        {c->memory, means->memory, "bytes of memory (--max-memory)"},
        {c->bytes, most_piles * BYTES_PER_BUDGETED_PILE + BYTES_ALWAYS_ALLOWED,
         "bytes on the wire (--max-piles)"},
        {c->shuffles, COST_MOST_CUTS - 1, "shuffles"},
    };
    for (size_t i = 0; i < COUNT_OF(limits); i++)
        if (limits[i].needed > limits[i].allowed)
            return FAIL(why, "needs %s%" PRIu64 " %s, and the limit is %" PRIu64,
                        c->exact ? "" : "at least ", limits[i].needed, limits[i].what,
                        limits[i].allowed);
    return true;
}

static reason try_protocol(cost *price, const card_protocol *p, const question *q, problem *why)
{
    if (!p->applies(q->statement, why))
        return REASON_UNSUPPORTED_PROTOCOL;
    if (!is_admitted(p, q->means)) {
        problem_set(why, "%s is not among the protocols allowed (--protocols)", p->name);
        return REASON_UNSUPPORTED_PROTOCOL;
    }
    if (!cost_of(price, p, q->statement, q->limits, q->context.size, why)) {
        problem_prefix(why, "the puzzle has no solution");
        return REASON_BAD_STATEMENT;
    }
    problem excess;
    if (!budget_admits(q->means, price, &excess)) {
        problem_set(why, "%s %s", p->name, excess.text);
        return REASON_TOO_LARGE;
    }
    return REASON_OK;
}

static const card_protocol *first_that_fits(const question *q, const card_protocol *refused)
{
    cost price;
    problem ignored;
    const card_protocol *p;
    for (size_t i = 0; (p = protocol_at(i)) != NULL; i++)
        if (p != refused && try_protocol(&price, p, q, &ignored) == REASON_OK)
            break;
    return p;
}

/* `p` is NULL for a name that we do not know; `why` then says so already. */
static reason settle(terms *out, const card_protocol **suggestion, const card_protocol *p,
                     const question *q, problem *why)
{
    cost price;
    reason r = p != NULL ? try_protocol(&price, p, q, why) : REASON_UNSUPPORTED_PROTOCOL;
    if (r == REASON_OK) {
        *out = (terms){.protocol = p, .batching = *q->limits, .cost = price};
        statement_copy(&out->statement, q->statement);
        buffer_append(&out->context, q->context.data, q->context.size);
    } else if (r != REASON_BAD_STATEMENT) {
        *suggestion = first_that_fits(q, p);
        problem cause = *why;
        if (*suggestion != NULL && (p == NULL || p->applies(q->statement, why)))
            problem_set(why, "%s; --protocol %s would fit", cause.text, (*suggestion)->name);
        else if (r == REASON_TOO_LARGE)
            problem_set(why, "%s; no other protocol would fit", cause.text);
    }
    return r;
}

static const card_protocol *find_protocol(span name, problem *why)
{
    const card_protocol *p = protocol_named(name);
    if (p != NULL)
        return p;
    buffer known = {0};
    protocol_list_names(&known);
    problem_set(why, "'%.*s' is not a card protocol; they are %s", (int)name.size,
                name.size > 0 ? (const char *)name.data : "", buffer_text(&known));
    buffer_free(&known);
    return NULL;
}

const card_protocol *negotiation_auto(const statement *s, const batching *limits,
                                      const budget *means)
{
    const question *q = &(question){s, {0}, limits, means};
    cost price;
    problem ignored;
    const card_protocol *flooding = protocol_at(0), *p;
    if (try_protocol(&price, flooding, q, &ignored) == REASON_OK &&
        price.piles <= AUTO_MOST_FLOODING_PILES)
        return flooding;
    const card_protocol *not_admitted = NULL;
    for (size_t i = 1; (p = protocol_at(i)) != NULL; i++) {
        if (!p->applies(q->statement, &ignored))
            continue;
        if (is_admitted(p, q->means))
            return p;
        not_admitted = not_admitted != NULL ? not_admitted : p;
    }
    return flooding->applies(q->statement, &ignored) ? flooding : not_admitted;
}

bool negotiation_propose(terms *out, const statement *s, const char *protocol, span context,
                         const batching *limits, const budget *means, problem *why)
{
    *out = (terms){0};
    if (context.size > CONTEXT_MAX_BYTES)
        return FAIL(why, "the context has %zu bytes; the limit is %d", context.size,
                    CONTEXT_MAX_BYTES);
    if (!batching_in_range(limits))
        return FAIL(why, "%s", reason_meaning(REASON_BAD_BATCHING));
    question q = {s, context, limits, means};
    const card_protocol *suggestion, *p = strcmp(protocol, "auto") == 0
                                              ? negotiation_auto(s, limits, means)
                                              : find_protocol(span_of_text(protocol), why);
    return p != NULL && settle(out, &suggestion, p, &q, why) == REASON_OK;
}

reason negotiation_answer(terms *out, const card_protocol **suggestion, const request *asked,
                          const budget *means, problem *why)
{
    *out = (terms){0};
    *suggestion = NULL;
    if (!batching_in_range(&asked->batching)) {
        problem_set(why, "%s", reason_meaning(REASON_BAD_BATCHING));
        return REASON_BAD_BATCHING;
    }
    statement s;
    if (!statement_decode(&s, asked->statement, why))
        return REASON_BAD_STATEMENT;
    question q = {&s, asked->context, &asked->batching, means};
    reason r = settle(out, suggestion, find_protocol(asked->protocol, why), &q, why);
    statement_free(&s);
    return r;
}

void terms_copy(terms *out, const terms *from)
{
    *out = (terms){.protocol = from->protocol, .batching = from->batching, .cost = from->cost};
    statement_copy(&out->statement, &from->statement);
    buffer_append(&out->context, from->context.data, from->context.size);
}

void terms_free(terms *t)
{
    statement_free(&t->statement);
    buffer_free(&t->context);
    *t = (terms){0};
}
