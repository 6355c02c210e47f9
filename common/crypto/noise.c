#include "common/crypto/noise.h"

#include <sodium.h>
#include <string.h>

#include "common/base/secret.h"

enum {
    HASH_BLOCK_BYTES = 128,
    NONCE_BYTES = crypto_aead_chacha20poly1305_IETF_NPUBBYTES
};

/* ---- Hashing ---- */

/* `out` may be either input. */
static void hash_pair(uint8_t out[NOISE_HASH_BYTES], span first, span second)
{
    crypto_generichash_state state;
    crypto_generichash_init(&state, NULL, 0, NOISE_HASH_BYTES);
    crypto_generichash_update(&state, first.data, first.size);
    if (second.size > 0)
        crypto_generichash_update(&state, second.data, second.size);
    crypto_generichash_final(&state, out, NOISE_HASH_BYTES);
    sodium_memzero(&state, sizeof state);
}

static void hash_padded(uint8_t out[NOISE_HASH_BYTES], const uint8_t key[NOISE_HASH_BYTES],
                        uint8_t pad, span data)
{
    uint8_t block[HASH_BLOCK_BYTES];
    memset(block, pad, sizeof block);
    for (size_t i = 0; i < NOISE_HASH_BYTES; i++)
        block[i] ^= key[i];
    hash_pair(out, (span){block, sizeof block}, data);
    sodium_memzero(block, sizeof block);
}

/* RFC 2104. libsodium has none for BLAKE2b, whose keyed mode is another function. */
static void hmac(uint8_t out[NOISE_HASH_BYTES], const uint8_t key[NOISE_HASH_BYTES], span data)
{
    uint8_t inner[NOISE_HASH_BYTES];
    hash_padded(inner, key, 0x36, data);
    hash_padded(out, key, 0x5c, (span){inner, sizeof inner});
    sodium_memzero(inner, sizeof inner);
}

/* The specification's HKDF with two outputs. The first replaces the chaining key. */
static void hkdf(uint8_t chaining_key[NOISE_HASH_BYTES], uint8_t key[NOISE_KEY_BYTES], span input)
{
    struct {
        uint8_t extracted[NOISE_HASH_BYTES], first[NOISE_HASH_BYTES + 1], second[NOISE_HASH_BYTES];
    } t;
    hmac(t.extracted, chaining_key, input);
    hmac(t.first, t.extracted, (span){(const uint8_t[]){1}, 1});
    t.first[NOISE_HASH_BYTES] = 2;
    hmac(t.second, t.extracted, (span){t.first, sizeof t.first});
    memcpy(chaining_key, t.first, NOISE_HASH_BYTES);
    memcpy(key, t.second, NOISE_KEY_BYTES);
    sodium_memzero(&t, sizeof t);
}

/* ---- Ciphers ---- */

static void nonce_of(uint8_t out[NONCE_BYTES], const noise_cipher *c)
{
    REQUIRE(c->nonce < UINT64_MAX);
    store_le32(out, 0);
    store_le64(out + 4, c->nonce);
}

static void encrypt_with(noise_cipher *c, uint8_t *out, span plaintext, span associated)
{
    uint8_t nonce[NONCE_BYTES];
    nonce_of(nonce, c);
    crypto_aead_chacha20poly1305_ietf_encrypt(out, NULL, plaintext.data, plaintext.size,
                                              associated.data, associated.size, NULL, nonce,
                                              c->key);
    DECLASSIFY(out, plaintext.size + NOISE_TAG_BYTES);
    c->nonce++;
}

static bool decrypt_with(noise_cipher *c, buffer *out, span ciphertext, span associated)
{
    if (ciphertext.size < NOISE_TAG_BYTES)
        return false;
    uint8_t nonce[NONCE_BYTES];
    nonce_of(nonce, c);
    size_t before = out->size;
    uint8_t *plaintext = buffer_extend(out, ciphertext.size - NOISE_TAG_BYTES);
    if (crypto_aead_chacha20poly1305_ietf_decrypt(plaintext, NULL, NULL, ciphertext.data,
                                                  ciphertext.size, associated.data, associated.size,
                                                  nonce, c->key) != 0) {
        out->size = before;
        return false;
    }
    c->nonce++;
    return true;
}

void noise_encrypt(noise_cipher *c, uint8_t *out, span plaintext)
{
    encrypt_with(c, out, plaintext, (span){0});
}

bool noise_decrypt(noise_cipher *c, buffer *out, span ciphertext)
{
    return decrypt_with(c, out, ciphertext, (span){0});
}

/* ---- The handshake ---- */

static span hash_of(const noise_handshake *h)
{
    return (span){h->hash, NOISE_HASH_BYTES};
}

static void mix_hash(noise_handshake *h, span data)
{
    hash_pair(h->hash, hash_of(h), data);
}

/* The token `ee`. libsodium fails when the shared secret is all zeros, which anyone would know. */
static bool mix_shared_secret(noise_handshake *h, problem *why)
{
    uint8_t shared[NOISE_KEY_BYTES] = {0};
    bool is_secret = crypto_scalarmult_curve25519(shared, h->secret, h->peer) == 0;
    DECLASSIFY(&is_secret, sizeof is_secret);
    hkdf(h->chaining_key, h->cipher.key, (span){shared, sizeof shared});
    sodium_memzero(shared, sizeof shared);
    return is_secret || FAIL(why, "the peer's Noise key has low order");
}

void noise_start(noise_handshake *h, bool is_initiator, span prologue,
                 const uint8_t secret[NOISE_KEY_BYTES])
{
    static const uint8_t name[NOISE_HASH_BYTES] = "Noise_NN_25519_ChaChaPoly_BLAKE2b";
    *h = (noise_handshake){.is_initiator = is_initiator};
    memcpy(h->secret, secret, NOISE_KEY_BYTES);
    memcpy(h->hash, name, sizeof name);
    memcpy(h->chaining_key, name, sizeof name);
    mix_hash(h, prologue);
}

bool noise_write(noise_handshake *h, buffer *out, span payload, problem *why)
{
    if (!h->is_initiator && !mix_shared_secret(h, why))
        return false;
    uint8_t *own = buffer_extend(out, NOISE_KEY_BYTES);
    crypto_scalarmult_curve25519_base(own, h->secret);
    DECLASSIFY(own, NOISE_KEY_BYTES);
    mix_hash(h, (span){own, NOISE_KEY_BYTES});

    size_t start = out->size;
    if (h->is_initiator)
        buffer_append(out, payload.data, payload.size);
    else
        encrypt_with(&h->cipher, buffer_extend(out, payload.size + NOISE_TAG_BYTES), payload,
                     hash_of(h));
    mix_hash(h, (span){out->data + start, out->size - start});
    return true;
}

bool noise_read(noise_handshake *h, buffer *out, span message, problem *why)
{
    if (message.size < NOISE_KEY_BYTES)
        return FAIL(why, "the peer's Noise message is too short");
    memcpy(h->peer, message.data, NOISE_KEY_BYTES);
    mix_hash(h, (span){h->peer, NOISE_KEY_BYTES});

    span rest = {message.data + NOISE_KEY_BYTES, message.size - NOISE_KEY_BYTES};
    if (!h->is_initiator)
        buffer_append(out, rest.data, rest.size);
    else if (!mix_shared_secret(h, why))
        return false;
    else if (!decrypt_with(&h->cipher, out, rest, hash_of(h)))
        return FAIL(why, "the peer's Noise message does not decrypt");
    mix_hash(h, rest);
    return true;
}

void noise_split(noise_handshake *h, noise_cipher *sending, noise_cipher *receiving)
{
    noise_cipher *first = h->is_initiator ? sending : receiving;
    noise_cipher *second = h->is_initiator ? receiving : sending;
    hkdf(h->chaining_key, second->key, (span){0});
    memcpy(first->key, h->chaining_key, NOISE_KEY_BYTES);
    first->nonce = second->nonce = 0;
    sodium_memzero(h, sizeof *h);
}
