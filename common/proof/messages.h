/* The five messages of a batch: their parts, each part's size, and the order in which they go. */
#pragma once

#include "common/proof/batching.h"
#include "common/proof/reason.h"

typedef enum {
    MESSAGE_DEAL,
    MESSAGE_VERIFIER_SHIFT,
    MESSAGE_PROVER_SHIFT,
    MESSAGE_REVEAL,
    MESSAGE_TURN,
    MESSAGE_KINDS
} message_kind;

/* In the order of the messages, and of their fields on the wire. */
typedef enum {
    PART_C,
    PART_E,
    PART_F,
    PART_B,
    PART_SEED,
    PART_POSITIONS,
    PART_ROTATION_POINTS,
    PART_ROTATION_SCALARS,
    PART_CLAIMS_POINTS,
    PART_CLAIMS_SCALARS,
    PART_SIGNATURE,
    PART_COUNT
} part;

enum {
    POSITION_BYTES = 4
};

/* Where things lie in the arguments. */
enum {
    ROTATION_A,
    ROTATION_C,
    ROTATION_D,
    ROTATION_K /* The first of L. */
};
enum {
    ROTATION_ZA, /* Counted from the end of the f. */
    ROTATION_ZC,
    ROTATION_ZK,
    ROTATION_BLINDS
};
enum {
    CLAIMS_U, /* MU after the folds, and sU after the s. */
    CLAIMS_Y,
    CLAIMS_ENDS
};

typedef struct {
    role sender;
    part first, end;
} message_layout;

extern const message_layout message_layouts[MESSAGE_KINDS];

size_t part_size(part p, const batch_shape *shape);

/* One sender's place in the fixed order of messages. */
typedef struct {
    role sender;
    uint64_t window, batch_count;
    uint64_t tick;
    unsigned phase;
} schedule;

schedule schedule_start(role sender, uint32_t window, uint64_t batch_count);

/* The sender's next message. False once it has none left. */
bool schedule_peek(const schedule *s, message_kind *kind, uint64_t *batch);
void schedule_advance(schedule *s);
