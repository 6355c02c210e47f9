/* Connecting to a host. */
#pragma once

#include "common/net/address.h"
#include "common/net/connection.h"
#include "common/proof/reason.h"

/* Resolves the host and tries each of its addresses, all within the set's timeout. It runs the loop
 * meanwhile, and gives up once a callback has set *cancelled. Returns REASON_OK with a connected
 * socket, or else network, timeout or cancelled. */
MUST_CHECK reason dial(int *descriptor, connection_set *h, const address *to, const bool *cancelled,
                       problem *why);

/* Runs the loop until either flag is set, or the time has passed. Callbacks that set a flag must
 * call uv_stop. */
void loop_wait(uv_loop_t *loop, const bool *done, const bool *cancelled, double seconds);
