/* The last message of a session: a signed Verdict, or an Abort. */
#pragma once

#include "common/session/outcome.h"
#include "common/session/wire.h"

/* Signs o->reason and o->chain, and keeps the signature in `o`. */
void verdict_write(buffer *out, outcome *o, const identity *verifier);
void abort_write(buffer *out, reason r);

/* Returns the verifier's reason if it signed it for this session, and else a reason to abort. */
MUST_CHECK reason verdict_read(outcome *o, const frame *f);

/* Returns the peer's reason, or REASON_MALFORMED. */
MUST_CHECK reason abort_read(outcome *o, const Shikaku__Abort *a);
