/* Runs one session over one socket: moves its bytes, has its jobs run, and keeps its deadlines. */
#pragma once

#include <stdatomic.h>

#include "common/net/loop_clock.h"
#include "common/net/pool.h"
#include "common/net/stall_timeout.h"
#include "common/session/session.h"

/* What a process's connections share. */
typedef struct {
    uv_loop_t loop;
    loop_clock clock;
    pool *pool;
    double timeout, handshake_timeout; /* The second is for those that dial us. */
    double proof_timeout;              /* Or 0 for none. */

    /* Every open socket is in one list, oldest first. Idle ones have yet to ask for anything, or
     * have had their answer. */
    list idle, engaged;
    size_t idle_count, engaged_count;
} connection_set;

typedef struct connection connection;

/* Each is called at most once, in this order. Those marked may be NULL. */
typedef struct {
    void (*greeted)(connection *c); /* Optional. session_peer is known. */
    void (*asked)(connection *c);   /* For a listener, which must now agree or decline. */
    void (*ended)(connection *c);   /* The closing frame is held back until connection_close. */
    void (*settled)(connection *c); /* The outcome and the byte counts are final. */
    void (*freed)(connection *c);   /* Optional. Nothing is running for it any more. */
} connection_hooks;

/* What the host gives to connection_start. The connection takes over the session. */
typedef struct {
    connection_set *set;
    const connection_hooks *hooks;
    void *owner;
    session *session;
    void (*moved)(connection *c); /* Or NULL. After each step of the session. */
    role role;
    bool listening;
} connection_setup;

struct connection {
    connection_setup is;
    uint64_t bytes_sent, bytes_received;
    atomic_bool abandoned; /* The session has ended: work on a worker may give up. */

    /* The rest is private. */
    enum {
        CONNECTION_TALKING,
        CONNECTION_HELD,
        CONNECTION_CLOSING,
        CONNECTION_CLOSED
    } phase;
    session_state seen;
    uv_tcp_t socket;
    uv_timer_t timer;
    uv_write_t write, last_write;
    uv_shutdown_t shutdown;
    buffer outbox, last_frames;
    stall_timeout stall;
    double due; /* On the loop's clock: for the answer, and then for the whole proof. */
    pool *pool;
    lane own_lane, *lane;
    size_t tasks;
    void (*work)(connection *c), (*after_work)(connection *c);
    list link;
    int read_error; /* A libuv code, once nothing more can come. */
    bool idle, greeted, reading, writing, write_failed, flushed, socket_closed;
    bool advancing, paused;
};

/* Takes over a connected socket. Call connection_advance next. It frees itself in the end. */
connection *connection_start(const connection_setup *setup, int descriptor);

/* Does all that can be done now. Call it after changing the session. */
void connection_advance(connection *c);

/* session_abort, and advance. */
void connection_abort(connection *c, reason r, const char *detail);

/* While paused it does no work and reads no frame, and the peer is not blamed for the wait. */
void connection_pause(connection *c, bool paused);

/* Where its later work queues, in place of a lane of its own. None may be queued now. */
void connection_use_lane(connection *c, pool *p, lane *l);

/* Calls `work` on a worker, then `after` on the loop unless the session has ended by then. */
void connection_offload(connection *c, void (*work)(connection *c), void (*after)(connection *c),
                        bool small);

/* The request is declined as busy unless the host answers it within this time. */
void connection_answer_within(connection *c, double seconds);

/* After `ended`: sends the closing frame, and closes once the peer has had time to read it. */
void connection_close(connection *c);

/* If it is closing, a peer that is not reading has only a moment more for the closing frame. */
void connection_hurry(connection *c);

/* Closes the oldest idle connection at once. False if there is none. */
bool connections_drop_idlest(connection_set *h);

/* Aborts every session that is in this state. */
void connections_abort(connection_set *h, session_state state, reason r, const char *detail);

size_t connections_count(const connection_set *h);

/* Whether the proof was accepted or rejected. */
bool outcome_is_judged(const outcome *o);
