/* Secret key files, and public keys as text. */
#pragma once

#include "common/cli/command.h"
#include "common/crypto/identity.h"

enum {
    KEY_TEXT_SIZE = 2 * KEY_BYTES + 1
};

extern const command keygen_command;

/* A public key is 64 hex digits. */
void key_format(char out[KEY_TEXT_SIZE], const uint8_t key[KEY_BYTES]);
MUST_CHECK bool key_parse(uint8_t out[KEY_BYTES], span text);

/* Refuses a file that others can read. `why` names the file. */
MUST_CHECK bool key_file_load(identity *out, const char *path, problem *why);

/* Fails if an output's path is that of a key file. */
MUST_CHECK bool key_file_spared(const char *path, problem *why);
