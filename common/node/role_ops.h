/* All that the network commands need to know of a role. */
#pragma once

#include "common/cli/command.h"
#include "common/session/session.h"

/* A statement, with the witness that a prover has for it. */
typedef struct {
    char id[STATEMENT_ID_SIZE];
    char *source;
    statement statement;
    void *witness;
} puzzle_entry;

typedef struct {
    const proof_side *side;
    const char *folder_option; /* The option that gives its daemon a folder. */

    /* Sets the statement and witness, or fails and sets neither. `solution_source` may be NULL.
     * This and `solve` are safe on any thread. */
    bool (*load)(puzzle_entry *out, const char *source, const char *solution_source,
                 const arguments *args, problem *why);

    /* NULL for the verifier, which has no witness. `solve` returns NULL if it finds none. */
    void *(*solve)(const statement *s, const arguments *args, problem *why);
    void (*forget)(void *witness);
} role_ops;

static inline bool role_needs_witness(const role_ops *p)
{
    return p->solve != NULL;
}
