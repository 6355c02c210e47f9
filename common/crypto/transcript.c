#include "common/crypto/transcript.h"

#include <string.h>

void transcript_start(transcript *t, const char *purpose)
{
    crypto_generichash_init(&t->state, NULL, 0, DIGEST_BYTES);
    transcript_add(t, "shikaku-zk/1", span_of_text(purpose));
}

void transcript_add(transcript *t, const char *label, span data)
{
    REQUIRE(strlen(label) <= UINT8_MAX);
    uint8_t label_size = (uint8_t)strlen(label), data_size[8];
    store_le64(data_size, data.size);
    crypto_generichash_update(&t->state, &label_size, 1);
    crypto_generichash_update(&t->state, (const uint8_t *)label, label_size);
    crypto_generichash_update(&t->state, data_size, sizeof data_size);
    if (data.size > 0)
        crypto_generichash_update(&t->state, data.data, data.size);
}

void transcript_add_number(transcript *t, const char *label, uint64_t number)
{
    uint8_t bytes[8];
    store_le64(bytes, number);
    transcript_add(t, label, (span){bytes, sizeof bytes});
}

void transcript_add_digest(transcript *t, const char *label, const digest *d)
{
    transcript_add(t, label, (span){d->bytes, DIGEST_BYTES});
}

scalar transcript_challenge(transcript *t, const char *label)
{
    transcript_add(t, label, (span){0});
    transcript so_far = *t;
    digest wide = transcript_finish(&so_far);
    scalar challenge;
    scalars_reduce(&challenge, wide.bytes, 1);
    return challenge;
}

digest transcript_finish(transcript *t)
{
    digest out;
    crypto_generichash_final(&t->state, out.bytes, DIGEST_BYTES);
    sodium_memzero(t, sizeof *t);
    return out;
}

digest digest_for(const char *purpose, const digest *of)
{
    transcript t;
    transcript_start(&t, purpose);
    transcript_add_digest(&t, "digest", of);
    return transcript_finish(&t);
}
