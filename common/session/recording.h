/* The transcript file: every frame of one session, in the order that one side took and received
 * them, and a checksum. */
#pragma once

#include <sodium.h>

#include "common/base/bytes.h"
#include "common/proof/reason.h"

/* libsodium wants this aligned more strictly than malloc does, so it is kept as bytes. */
typedef struct {
    uint8_t checksum_state[sizeof(crypto_generichash_state)];
} recorder;

/* Each appends the file's next bytes to `out`. */
void recorder_start(recorder *r, buffer *out);
void recorder_add(recorder *r, buffer *out, role sender, span payload);
void recorder_finish(recorder *r, buffer *out);
