#include "tests/conform/local_link.h"

static void write_bytes(peer_link *l, span bytes)
{
    buffer_append(&((local_link *)l)->input, bytes.data, bytes.size);
}

static void stop_writing(peer_link *l)
{
    ((local_link *)l)->input_has_ended = true;
}

static void answer(local_link *self)
{
    terms t;
    problem why;
    const card_protocol *suggestion;
    reason r =
        negotiation_answer(&t, &suggestion, session_request(self->session), &default_budget, &why);
    if (r == REASON_OK && self->held != NULL && !statement_equal(self->held, &t.statement))
        session_decline(self->session, REASON_UNKNOWN_STATEMENT, NULL, NULL);
    else if (r == REASON_OK)
        session_agree(self->session, &t, self->witness);
    else
        session_decline(self->session, r, suggestion, why.text);
    terms_free(&t);
}

/* Returns whether the session had anything to take in. */
static bool feed(local_link *self)
{
    size_t limit = session_frame_limit(self->session), left = self->input.size - self->input_taken;
    size_t length =
        left >= FRAME_HEADER_BYTES ? load_be32(self->input.data + self->input_taken) : 0;
    span payload;
    if (limit == 0)
        return false;
    if (length > limit) {
        session_refuse_length(self->session, length);
    } else if (next_payload(&payload, span_of(&self->input), &self->input_taken)) {
        transcript_writer_add(&self->writer, &self->recorded, role_opposite(self->role), payload);
        session_receive(self->session, payload);
    } else if (self->input_has_ended) {
        session_abort(self->session, REASON_NETWORK, NULL);
    } else {
        return false;
    }
    return true;
}

static link_event read_bytes(peer_link *l, buffer *out)
{
    local_link *self = (local_link *)l;
    for (size_t start = out->size + FRAME_HEADER_BYTES;;) {
        if (session_take_frame(self->session, out)) {
            transcript_writer_add(&self->writer, &self->recorded, self->role,
                                  (span){out->data + start, out->size - start});
            return LINK_DATA;
        }
        job *j = session_take_job(self->session);
        if (j != NULL) {
            job_run(j);
            session_job_done(self->session, j);
        } else if (session_state_of(self->session) == SESSION_ASKED) {
            answer(self);
        } else if (!feed(self)) {
            return session_state_of(self->session) == SESSION_ENDED ? LINK_CLOSED : LINK_SILENT;
        }
    }
}

void local_link_open(local_link *out, const session_setup *setup, const terms *t,
                     const void *witness)
{
    *out = (local_link){{write_bytes, stop_writing, read_bytes},
                        t != NULL ? session_dial(setup, t, witness) : session_listen(setup),
                        side_role(setup->side),
                        .witness = witness};
    transcript_writer_start(&out->writer, &out->recorded);
}

outcome local_link_close(local_link *l)
{
    session_abort(l->session, REASON_NETWORK, NULL);
    outcome o = *session_outcome(l->session);
    session_free(l->session);
    buffer_free(&l->input);
    transcript_writer_finish(&l->writer, &l->recorded);
    return o;
}

void local_links_converse(local_link *a, local_link *b)
{
    for (bool said = true; said;) {
        said = read_bytes(&a->link, &b->input) == LINK_DATA;
        said = read_bytes(&b->link, &a->input) == LINK_DATA || said;
    }
}
