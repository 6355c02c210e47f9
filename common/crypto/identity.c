#include "common/crypto/identity.h"

#include <sodium.h>

void identity_from_seed(identity *out, const uint8_t seed[SEED_BYTES])
{
    crypto_sign_seed_keypair(out->public_key, out->secret_key, seed);
}

void identity_generate(identity *out)
{
    crypto_sign_keypair(out->public_key, out->secret_key);
}

void identity_wipe(identity *id)
{
    sodium_memzero(id, sizeof *id);
}

void identity_sign(uint8_t out[SIGNATURE_BYTES], const identity *id, const digest *message)
{
    crypto_sign_detached(out, NULL, message->bytes, DIGEST_BYTES, id->secret_key);
}

bool signature_holds(const uint8_t signature[SIGNATURE_BYTES], const uint8_t key[KEY_BYTES],
                     const digest *message)
{
    return crypto_sign_verify_detached(signature, message->bytes, DIGEST_BYTES, key) == 0;
}
