/* The last message of a session: a signed Verdict, or an Abort. */
#pragma once

#include "common/session/outcome.h"
#include "common/session/wire.h"

/* Signs o->reason and o->chain, and keeps the signature in `o`. */
void ending_write_verdict(buffer *out, outcome *o, const identity *verifier);
void ending_write_abort(buffer *out, reason r);

/* Returns the verifier's reason if it signed it for this session, and else a reason to abort. */
MUST_CHECK reason ending_read_verdict(outcome *o, const frame *f);

/* Returns the peer's reason, or REASON_MALFORMED. */
MUST_CHECK reason ending_read_abort(outcome *o, const Shikaku__Abort *a);
