/* A proof in progress: a window of batches, each going down one side's list of stages. */
#pragma once

#include "common/proof/batch.h"
#include "common/proof/job.h"
#include "common/proof/planner.h"

typedef struct proof proof;

/* Work for any thread, or else a message to send or receive. */
typedef struct {
    /* Returns REASON_OK, or why the proof fails; `why` may then say more. It may touch its batch
     * and read the setup. Only in_order work may touch the proof's other fields, each from one
     * stage: a batch starts such a stage after the batch before has finished it. */
    reason (*work)(proof *p, batch *b, problem *why);
    bool in_order;

    message_kind message; /* If there is no work. */
} stage;

struct proof_side {
    role role;
    const stage *stages; /* Before the first, the batch gets its plan. */
    size_t stage_count;

    size_t batch_size;           /* Of the side's own batch type, which starts zeroed. */
    void (*free_batch)(batch *); /* Of what the side added. */

    /* Optional: what to keep in p->state. */
    void *(*begin)(const void *witness);
    void (*end)(void *state);
};

/* The proof borrows what this points to. */
typedef struct {
    const proof_side *side;
    const group *group;
    const identity *identity;
    const uint8_t *seed, *prover_key;
    const digest *h0; /* Neither it nor the key need be known before the first job. */
    const statement *statement;
    const card_protocol *protocol;
    batching batching;
    uint64_t batch_count;
} proof_setup;

struct proof {
    proof_setup setup;
    void *state;
    planner *planner;
    digest chain;

    job *window;
    size_t window_size;
    uint64_t finished, finished_piles; /* Of the batches that have passed every stage. */
    uint64_t failed_batch;             /* The first with a failure, or batch_count. */
    schedule schedules[2];
};

proof *proof_new(const proof_setup *setup, const void *witness);

/* Takes NULL. No job may be out. */
void proof_free(proof *p);

/* The batch that `sender`'s next message belongs to, if that batch has come to it. */
batch *proof_next_message(const proof *p, role sender, message_kind *kind);

/* That message has been sent, or its parts are in the batch. */
void proof_pass_message(proof *p, role sender);

job *proof_take_job(proof *p);
void proof_job_done(proof *p, job *j);

typedef struct {
    reason reason;
    digest chain; /* For REASON_OK, the last; for a rejection, that of the batch. */
    problem why;
} proof_result;

/* False while there is more to do. REASON_OK means that the script is exhausted and that every
 * batch has passed every stage. A rejection is that of the first batch to deserve one. */
bool proof_has_ended(const proof *p, proof_result *out);
