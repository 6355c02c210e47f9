/* The six messages before a proof. Both sides and the auditor read all six through the same checks;
 * a side writes its own first. */
#pragma once

#include "common/session/outcome.h"
#include "common/session/wire.h"

typedef enum {
    DIALER,
    LISTENER
} party;

typedef enum {
    STEP_DIALER_HELLO,
    STEP_LISTENER_HELLO,
    STEP_LISTENER_AUTH,
    STEP_DIALER_AUTH,
    STEP_PROPOSAL,
    STEP_ANSWER,
    STEP_DONE
} handshake_step;

enum {
    NONCE_BYTES = 32
};

/* Starts as {0}. Arrays are by party. */
typedef struct {
    handshake_step step;
    buffer hellos[2];
    role roles[2];
    uint8_t keys[2][KEY_BYTES];
    bool has_noise[2];
    uint32_t protocols[2]; /* The protocol_bit of each that the party takes. */
    bool lists_protocols[2];
    digest greeting, h0;
    request request; /* It points into `proposed`. */
    buffer proposed;
} handshake;

void handshake_free(handshake *h);

/* Of the message that is due. */
party handshake_sender(const handshake *h);
size_t handshake_frame_limit(const handshake *h);

/* Checks the message that is due, and notes in `o` what it settles. Returns REASON_OK, or why the
 * session ends, which for an Answer that declines is its reason; o->detail then says more. */
MUST_CHECK reason handshake_read(handshake *h, outcome *o, const frame *f, span payload);

request handshake_request_of(const Shikaku__Proposal *p);

/* What both Auths sign, from the payloads of the two Hellos. */
digest handshake_greeting(span dialer, span listener);

/* What binds a proof to both keys, both nonces and the terms. Needs both Hellos. */
digest handshake_h0(const handshake *h, const request *asked);

/* The proof that follows, less the side's own fields. It borrows all three, and none need be
 * complete until the proof's first job. */
proof_setup handshake_proof_setup(const handshake *h, const outcome *o, const terms *t);

/* What a Hello says. Each of the last two is left out if it is zero. */
typedef struct {
    role role;
    const uint8_t *key, *nonce;
    uint32_t protocols;
    span noise;
} hello;

/* Each appends a frame, at its step. */
void handshake_write_hello(buffer *out, const hello *said);
void handshake_write_auth(buffer *out, const handshake *h, const identity *id);
void handshake_write_proposal(buffer *out, const handshake *h, const identity *id,
                              const request *asked);
void handshake_write_answer(buffer *out, const handshake *h, const identity *id, reason r,
                            span suggestion);
