/* Carries frames over a byte stream: as they are, or, once both Hellos have had `noise`, cut into
 * Noise messages. Each message follows its own length, and holds bytes of one frame only. */
#pragma once

#include "common/crypto/identity.h"
#include "common/crypto/noise.h"
#include "common/session/framing.h"

enum {
    CHANNEL_MESSAGE_OVERHEAD = FRAME_HEADER_BYTES + NOISE_TAG_BYTES,
    CHANNEL_PIECE_MAX_BYTES = NOISE_MESSAGE_MAX_BYTES - NOISE_TAG_BYTES
};

/* Starts as {0}, which is plain. */
typedef struct {
    inbox inbox; /* The host fills it. */
    noise_handshake handshake;
    noise_cipher sending, receiving;
    bool is_encrypted;
    bool has_sent, has_received; /* A frame. Each side's first is plain. */
    bool takes_plain_abort;
    buffer frame;        /* Decrypted so far. */
    bool frame_is_taken; /* It is dropped at the next call. */
} channel;

/* Wipes the keys. */
void channel_free(channel *c);

/* ---- The handshake. `out` gets what our Hello is to carry, and `noise` is the peer's. ---- */

/* The dialer's first step. `seed` is secret, and fresh for each connection. */
void channel_offer(channel *c, buffer *out, const uint8_t seed[SEED_BYTES]);

/* The listener's only step. */
MUST_CHECK bool channel_accept(channel *c, buffer *out, const uint8_t seed[SEED_BYTES], span noise,
                               problem *why);

/* The dialer's last step. With no `noise` the channel stays plain. */
MUST_CHECK bool channel_conclude(channel *c, span noise, problem *why);

/* ---- Frames ---- */

void channel_send(channel *c, buffer *out, span framed);

typedef enum {
    CHANNEL_WAITING,
    CHANNEL_FRAME, /* The payload lasts until the next call, or until the inbox is filled. */
    CHANNEL_BROKEN /* `why` is set, and the channel is of no more use for receiving. */
} channel_status;

/* `limit` is the most bytes that the payload may have. */
MUST_CHECK channel_status channel_receive(channel *c, span *payload, size_t limit, problem *why);

/* How many Noise messages channel_send makes of a frame. */
size_t channel_message_count(size_t framed_size);
