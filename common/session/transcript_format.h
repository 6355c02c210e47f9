/* The transcript file: every frame of one session, in the order that one side took and received
 * them, and a checksum. */
#pragma once

#include <sodium.h>
#include <stdio.h>

#include "common/base/bytes.h"
#include "common/proof/reason.h"

#define TRANSCRIPT_TAG "shikaku-zk transcript "

/* libsodium wants this aligned more strictly than malloc does, so it is kept as bytes. */
typedef struct {
    uint8_t checksum_state[sizeof(crypto_generichash_state)];
} transcript_writer;

/* Each appends the file's next bytes to `out`. */
void transcript_writer_start(transcript_writer *r, buffer *out);
void transcript_writer_add(transcript_writer *r, buffer *out, role sender, span payload);
void transcript_writer_finish(transcript_writer *r, buffer *out);

/* Reads such a file a frame at a time. */
typedef struct {
    FILE *file;
    transcript_writer checksum;
    uint64_t offset; /* Of the next byte. */
} transcript_reader;

MUST_CHECK bool transcript_reader_start(transcript_reader *p, FILE *file, problem *why);

/* Gives the next frame's sender and length, or *sender = 0 at the end of a file that is whole. */
MUST_CHECK bool transcript_reader_next(transcript_reader *p, role *sender, size_t *length,
                                       problem *why);

/* Then appends that frame's payload to `out`, or skips it if `out` is NULL. */
MUST_CHECK bool transcript_reader_payload(transcript_reader *p, buffer *out, size_t length,
                                          problem *why);
