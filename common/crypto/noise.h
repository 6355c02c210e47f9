/* Noise_NN_25519_ChaChaPoly_BLAKE2b, from revision 34 of the Noise specification:
 *
 *     -> e
 *     <- e, ee
 *
 * It authenticates nobody. Its user must sign both handshake messages. */
#pragma once

#include "common/base/bytes.h"

enum {
    NOISE_KEY_BYTES = 32,
    NOISE_HASH_BYTES = 64,
    NOISE_TAG_BYTES = 16,
    NOISE_MESSAGE_MAX_BYTES = 65535,

    /* The handshake messages, with empty payloads. */
    NOISE_FIRST_BYTES = NOISE_KEY_BYTES,
    NOISE_SECOND_BYTES = NOISE_KEY_BYTES + NOISE_TAG_BYTES,
};

/* One direction of a connection. */
typedef struct {
    uint8_t key[NOISE_KEY_BYTES];
    uint64_t nonce;
} noise_cipher;

typedef struct {
    bool is_initiator;
    uint8_t secret[NOISE_KEY_BYTES], peer[NOISE_KEY_BYTES]; /* The ephemeral keys. */
    uint8_t chaining_key[NOISE_HASH_BYTES], hash[NOISE_HASH_BYTES];
    noise_cipher cipher;
} noise_handshake;

/* `secret` must be fresh. */
void noise_start(noise_handshake *h, bool is_initiator, span prologue,
                 const uint8_t secret[NOISE_KEY_BYTES]);

/* Each side writes one message and reads one; the initiator writes first. Both append to `out`. */
MUST_CHECK bool noise_write(noise_handshake *h, buffer *out, span payload, problem *why);
MUST_CHECK bool noise_read(noise_handshake *h, buffer *out, span message, problem *why);

/* After both messages. Wipes the handshake. */
void noise_split(noise_handshake *h, noise_cipher *sending, noise_cipher *receiving);

/* Writes NOISE_TAG_BYTES more than it is given. */
void noise_encrypt(noise_cipher *c, uint8_t *out, span plaintext);

/* Appends to `out`, or fails and changes nothing. */
MUST_CHECK bool noise_decrypt(noise_cipher *c, buffer *out, span ciphertext);
