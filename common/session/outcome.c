#include "common/session/outcome.h"

#include <string.h>

#include "common/crypto/transcript.h"

digest verdict_digest(const outcome *o)
{
    transcript t;
    transcript_start(&t, "verdict");
    transcript_add_digest(&t, "session", &o->session);
    transcript_add(&t, "prover", (span){o->prover, KEY_BYTES});
    transcript_add(&t, "puzzle", span_of_text(o->puzzle));
    transcript_add(&t, "protocol", span_of_text(o->protocol->name));
    transcript_add(&t, "context", (span){o->context, o->context_size});
    transcript_add_digest(&t, "chain", &o->chain);
    transcript_add_number(&t, "reason", o->reason);
    return transcript_finish(&t);
}

digest answer_digest(const digest *h0, reason r, span suggestion)
{
    transcript t;
    transcript_start(&t, "answer");
    transcript_add_digest(&t, "session", h0);
    transcript_add_number(&t, "reason", r);
    transcript_add(&t, "suggestion", suggestion);
    return transcript_finish(&t);
}

void outcome_set_key(outcome *o, role r, const uint8_t key[KEY_BYTES])
{
    *(r == ROLE_PROVER ? &o->knows_prover : &o->knows_verifier) = true;
    memcpy(r == ROLE_PROVER ? o->prover : o->verifier, key, KEY_BYTES);
}

void outcome_set_request(outcome *o, const request *asked)
{
    REQUIRE(asked->context.size <= CONTEXT_MAX_BYTES);
    statement_id_of_form(o->puzzle, asked->statement);
    o->protocol = protocol_named(asked->protocol);
    o->context_size = asked->context.size;
    if (o->context_size > 0)
        memcpy(o->context, asked->context.data, o->context_size);
}

void outcome_set_terms(outcome *o, const terms *t)
{
    o->protocol = t->protocol;
    o->rows = t->statement.rows;
    o->cols = t->statement.cols;
    o->clues = t->statement.clue_count;
    o->cost = t->cost;
}
