/* An outcome as JSON and as one line for people. docs/commands.md lists the fields. */
#pragma once

#include <jansson.h>

#include "common/session/outcome.h"

typedef struct {
    const outcome *outcome;
    uint64_t bytes_sent, bytes_received;
    double seconds;

    /* Each may be NULL. */
    const char *source;  /* Where the puzzle was read from. */
    const char *address; /* The peer's. */
    const char *prover_name, *verifier_name;
    const char *transcript;
} report;

/* A new object, to which the caller may add. */
json_t *report_json(const report *r);

/* Appends the verdict and its cause or cost, safe for a terminal, without a line end. */
void report_describe(buffer *out, const report *r);

/* Prints one line on standard output, in either form. */
void report_print(const report *r, bool as_json);

int report_exit_code(const outcome *o);

/* A JSON string of any bytes, escaped as by text_append_escaped; null for NULL. */
json_t *json_of_text(const char *text);

/* These write `value` as one line of ASCII, with its line end, and release it. */
void json_append_line(buffer *out, json_t *value);
void json_print_line(json_t *value);
