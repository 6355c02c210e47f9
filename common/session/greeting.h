/* One side's part in the handshake: what it sends, and what it makes of the peer's messages. */
#pragma once

#include "common/session/state.h"

/* For a dialer, which speaks first. */
void greeting_start(session *s);

/* Returns REASON_OK, or why the session must end. */
MUST_CHECK reason greeting_receive(session *s, const frame *f, span payload);

/* A dialer's terms, as its Proposal would carry them. */
request greeting_request(const session *s);
