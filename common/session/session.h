/* One connection from Hello to verdict, as a state machine that touches no socket, clock or file.
 * Its host gives it frames, takes frames from it, and runs its jobs. After any call that changes a
 * session, it may have new jobs, new frames or a new state. One thread drives a session; only
 * job_run may be called on others. */
#pragma once

#include "common/crypto/group.h"
#include "common/proof/job.h"
#include "common/session/outcome.h"

enum {
    FRAME_HEADER_BYTES = 4 /* The payload's length, big-endian. */
};

typedef struct session session;

role side_role(const proof_side *side);

/* The session copies all this. */
typedef struct {
    const proof_side *side;
    const group *group;
    const identity *identity;
    const uint8_t *expected_peer; /* A public key, or NULL. Any other aborts with wrong_peer. */
    uint8_t seed[SEED_BYTES];     /* Secret, and fresh for each session: all its randomness. */
} session_setup;

typedef enum {
    SESSION_GREETING, /* Until the Proposal arrives; for a dialer, until the Answer does. */
    SESSION_ASKED,    /* A listener's host must now agree or decline, and may take its time. */
    SESSION_PROVING,
    SESSION_ENDED, /* Take the frames that are left, and close the connection. */
} session_state;

/* `witness` is the prover's `solution`, and NULL for a verifier. It and the terms are copied. */
session *session_dial(const session_setup *setup, const terms *t, const void *witness);
session *session_listen(const session_setup *setup);

/* Every job that was taken must be done first. Wipes the secrets. */
void session_free(session *s);

session_state session_state_of(const session *s);

/* What is known so far. `reason` and `detail` mean something once the session has ended. */
const outcome *session_outcome(const session *s);

/* The peer's key, or NULL if it has not signed the handshake yet. */
const uint8_t *session_peer(const session *s);

/* The share of the proof that is done, from 0 to 1. */
double session_progress(const session *s);

/* ---- A listener's answer ---- */

/* Signed by the peer, but otherwise unchecked. It lasts until session_free. */
const request *session_request(const session *s);

/* `t` is what negotiation_answer made of the request. Both do nothing unless the state is ASKED. */
void session_agree(session *s, const terms *t, const void *witness);
void session_decline(session *s, reason r, const card_protocol *suggestion, const char *detail);

/* ---- Frames ---- */

/* The most bytes that the next payload may have. 0 means that the session can take none yet, until
 * it has had its jobs run or its frames taken, or none ever, since it has ended. */
size_t session_frame_limit(const session *s);

/* For a length above the limit, call this and read no further. It ends the session. */
void session_refuse_length(session *s, size_t length);

/* One payload, without its header, while the limit is not 0. */
void session_receive(session *s, span payload);

/* Appends the next frame, header and all, if there is one. Work waits on frames that are not
 * taken, which is the back-pressure. */
bool session_take_frame(session *s, buffer *out);

/* Ends the session. In place of the frames not yet taken it leaves an Abort, unless the reason is
 * REASON_NETWORK. A session that has ended stays as it is, except that REASON_NOT_RECORDED
 * withdraws a Verdict or a declining Answer that has not been taken. */
void session_abort(session *s, reason r, const char *detail);

/* ---- Jobs: all the arithmetic ---- */

/* For job_run. NULL if there is none for now. Several may be out at once, and be done in any
 * order. */
job *session_take_job(session *s);

/* Once the session has ended, a job may be handed back without having been run. */
void session_job_done(session *s, job *j);
