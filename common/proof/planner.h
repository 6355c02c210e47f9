/* The committed table: it runs a card script and yields one batch's plan at a time. */
#pragma once

#include "common/cards/protocol.h"
#include "common/proof/plan.h"

typedef struct planner planner;

/* Borrows the statement. */
planner *planner_new(const card_protocol *protocol, const statement *s, const batching *limits);

/* The caller frees it. There is always a first, and none after the one that is_last. */
plan *planner_next(planner *p);

/* Takes NULL. Plans may outlive it. */
void planner_free(planner *p);
