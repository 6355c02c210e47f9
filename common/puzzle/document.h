/* A user's file, and what the reader of its format found in it. */
#pragma once

#include "common/puzzle/read.h"
#include "common/puzzle/scan.h"

/* The notation of an answer. Readers only find where it is; prover/solution gives it meaning. */
typedef enum {
    ANSWER_NONE,
    ANSWER_LABELS, /* Or any other layout in tables/. */
    ANSWER_BORDERS,
    ANSWER_CORNERS,
    ANSWER_MOVES,
    ANSWER_TRIANGLES,
} answer_form;

typedef struct {
    char name[256];   /* For messages. */
    buffer text;      /* Decoded, and secret. A reader may rewrite it in place. */
    bool is_unfolded; /* From JSON, so its lines are no longer those of the file. */
    statement statement;
    answer_form answer_form;
    span answer;         /* Inside `text`. */
    bool holds_solution; /* Whole or in part, and whether or not in `answer`. */
} document;

/* Each sets `name` and `text` alone. Call document_close whatever the result. */
MUST_CHECK bool document_open(document *out, const char *source, problem *why);
MUST_CHECK bool document_from_bytes(document *out, span raw, problem *why);

/* The same, from another document. */
void document_copy_text(document *out, const document *from);

/* Sets the rest. `why` does not name the source. */
MUST_CHECK bool document_read(document *doc, const read_hints *hints, problem *why);

/* Wipes it. */
void document_close(document *doc);

/* In `part` of the text, turns each byte that is in `set`, or every byte, into `with`. */
void document_replace(document *doc, span part, const char *set, char with);

/* Puts the line and column of `at`, a place in the text, in front of the sentence. */
void document_locate(problem *why, const document *doc, const uint8_t *at);

#define FAIL_AT(why, doc, place, ...) \
    (problem_set(why, __VA_ARGS__), document_locate(why, doc, (place).data), false)

/* Each returns false and sets `why`: for a file of `count` puzzles, and unless --size agrees. */
bool refuse_collection(problem *why, const document *doc, span second, size_t count);
MUST_CHECK bool hints_allow(const read_hints *hints, uint32_t rows, uint32_t cols, problem *why);
