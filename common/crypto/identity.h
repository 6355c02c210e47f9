/* Ed25519 identities. They sign digests only, and each kind of digest has its own label. */
#pragma once

#include "common/base/bytes.h"

enum {
    KEY_BYTES = 32,
    SEED_BYTES = 32,
    DIGEST_BYTES = 64,
    SIGNATURE_BYTES = 64
};

typedef struct {
    uint8_t bytes[DIGEST_BYTES];
} digest;

typedef struct {
    uint8_t public_key[KEY_BYTES];
    uint8_t secret_key[64];
} identity;

void identity_from_seed(identity *out, const uint8_t seed[SEED_BYTES]);
void identity_generate(identity *out);
void identity_wipe(identity *id);

void identity_sign(uint8_t out[SIGNATURE_BYTES], const identity *id, const digest *message);

MUST_CHECK bool signature_holds(const uint8_t signature[SIGNATURE_BYTES],
                                const uint8_t key[KEY_BYTES], const digest *message);
