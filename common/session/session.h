/* One connection from Hello to verdict, as a state machine that touches no socket, clock or file.
 * Its host gives it bytes, takes bytes from it, and runs its jobs. After any call that changes a
 * session, it may have new jobs, new bytes to send or a new state. One thread drives a session;
 * only job_run may be called on others. */
#pragma once

#include "common/crypto/group.h"
#include "common/proof/job.h"
#include "common/session/outcome.h"

typedef struct session session;

role side_role(const proof_side *side);

typedef enum {
    ENCRYPTION_OFF,
    ENCRYPTION_PREFERRED,
    ENCRYPTION_REQUIRED
} encryption;

/* The session copies all this. With the last three at zero, it sends what release 1.0 sends. */
typedef struct {
    const proof_side *side;
    const group *group;
    const identity *identity;
    const uint8_t *expected_peer; /* A public key, or NULL. Any other aborts with wrong_peer. */
    uint8_t seed[SEED_BYTES];     /* Secret, and fresh for each session: all its randomness. */
    uint32_t protocols;           /* The protocol_bit of each that its Hello is to list. */
    encryption encryption;
    bool records; /* Whether it keeps a transcript for the host to take. */
} session_setup;

typedef enum {
    SESSION_GREETING, /* Until the Proposal arrives; for a dialer, until the Answer does. */
    SESSION_ASKED,    /* A listener's host must now agree or decline, and may take its time. */
    SESSION_PROVING,
    SESSION_ENDED, /* Write the bytes that are left, and close the connection. */
} session_state;

/* `witness` is the prover's `solution`, and NULL for a verifier. It must last until session_peer is
 * known: only then is the card protocol chosen, among the terms' choices. The terms are copied. */
session *session_dial(const session_setup *setup, const terms *t, const void *witness);
session *session_listen(const session_setup *setup);

/* A dialer in that role, whatever its side, which proposes nothing. Once the peer has signed the
 * handshake it ends with REASON_CANCELLED, and session_peer is known. */
session *session_ping(const session_setup *setup, role r);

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

/* ---- Bytes ---- */

/* How many bytes it can take now, where to put them, and how many came. The room is 0 while it is
 * full, until session_read has made progress. */
size_t session_input_room(const session *s);
uint8_t *session_input_space(session *s);
void session_input_filled(session *s, size_t count);

/* Acts on the next frame of its input. False if that has not all come, or if the session can take
 * none until it has had its jobs run or its bytes written. */
bool session_read(session *s);

/* Appends the bytes of its next frame, if there is one. Work waits on frames that are not written,
 * which is the back-pressure. A host holds a verdict back by not calling this. */
bool session_write(session *s, buffer *out);

/* Ends the session. In place of the frames not yet written it leaves an Abort, unless the reason is
 * REASON_NETWORK. A session that has ended stays as it is, except that REASON_NOT_RECORDED
 * withdraws a Verdict or a declining Answer that has not been written. */
void session_abort(session *s, reason r, const char *detail);

/* ---- The transcript of a session that records ---- */

/* Appends the file's bytes that are new since the last call. Until then the session holds them. */
void session_take_transcript(session *s, buffer *out);

/* Of a session that has ended: appends all the rest of the file, with the frames that are yet to be
 * written. It changes nothing, so the file can be stored before the verdict leaves. */
void session_transcript_end(const session *s, buffer *out);

void session_stop_recording(session *s);

/* ---- Jobs: all the arithmetic ---- */

/* For job_run. NULL if there is none for now. Several may be out at once, and be done in any
 * order. */
job *session_take_job(session *s);

/* Once the session has ended, a job may be handed back without having been run. */
void session_job_done(session *s, job *j);
