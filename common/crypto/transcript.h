/* Labelled, length-framed hashing. Every digest, challenge and derived key comes from here. */
#pragma once

#include <sodium.h>

#include "common/crypto/identity.h"
#include "common/crypto/scalar.h"

/* Keep it on the stack: malloc does not align it. */
typedef struct {
    crypto_generichash_state state;
} transcript;

/* No two kinds of digest share a `purpose`. */
void transcript_start(transcript *t, const char *purpose);

void transcript_add(transcript *t, const char *label, span data);
void transcript_add_number(transcript *t, const char *label, uint64_t number);
void transcript_add_digest(transcript *t, const char *label, const digest *d);

/* Depends on everything added, and on each earlier challenge's label. */
scalar transcript_challenge(transcript *t, const char *label);

/* Wipes the transcript. */
digest transcript_finish(transcript *t);

/* The digest of another, under a purpose. */
digest digest_for(const char *purpose, const digest *of);
