#include "tests/conform/local_link.h"

#include <string.h>

#include "common/base/minmax.h"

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

bool feed_session(session *s, span bytes, size_t *offset)
{
    while (!session_read(s)) {
        size_t count = min_size(session_input_room(s), bytes.size - *offset);
        if (count == 0)
            return false;
        memcpy(session_input_space(s), bytes.data + *offset, count);
        session_input_filled(s, count);
        *offset += count;
    }
    return true;
}

/* Returns whether the session had anything to take in. */
static bool feed(local_link *self)
{
    if (feed_session(self->session, span_of(&self->input), &self->input_taken))
        return true;
    if (!self->input_has_ended || session_state_of(self->session) == SESSION_ENDED)
        return false;
    session_abort(self->session, REASON_NETWORK, NULL);
    return true;
}

static link_event read_bytes(peer_link *l, buffer *out)
{
    local_link *self = (local_link *)l;
    for (;;) {
        if (session_write(self->session, out))
            return LINK_DATA;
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
    session_setup recording = *setup;
    recording.records = true;
    *out =
        (local_link){{write_bytes, stop_writing, read_bytes},
                     t != NULL ? session_dial(&recording, t, witness) : session_listen(&recording),
                     .witness = witness};
}

outcome local_link_close(local_link *l)
{
    session_abort(l->session, REASON_NETWORK, NULL);
    outcome o = *session_outcome(l->session);
    session_transcript_end(l->session, &l->recorded);
    session_free(l->session);
    buffer_free(&l->input);
    return o;
}

void local_links_converse(local_link *a, local_link *b)
{
    for (bool said = true; said;) {
        said = read_bytes(&a->link, &b->input) == LINK_DATA;
        said = read_bytes(&b->link, &a->input) == LINK_DATA || said;
    }
}
