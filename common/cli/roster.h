/* The allow-list: a public key and a name on each line. */
#pragma once

#include "common/crypto/identity.h"

typedef struct {
    struct member *members;
    size_t count;
} roster;

/* On failure *out is zeroed, and `why` names the file and line. */
MUST_CHECK bool roster_load(roster *out, const char *path, problem *why);

/* The key's name, which may be "", or NULL if it is not listed. */
const char *roster_find(const roster *r, const uint8_t key[KEY_BYTES]);

void roster_free(roster *r);
