#include "common/net/connection.h"

#include <math.h>
#include <poll.h>
#include <stdlib.h>

#include "common/base/memory.h"
#include "common/net/admission.h"

enum {
    WRITE_BYTES = 1 << 16, /* Frames are gathered into one write up to this size. */
    LINGER_SECONDS = 1
};

bool outcome_is_judged(const outcome *o)
{
    return verdict_of(o->reason) == VERDICT_ACCEPTED || verdict_of(o->reason) == VERDICT_REJECTED;
}

static uv_stream_t *stream_of(connection *c)
{
    return (uv_stream_t *)&c->socket;
}

static bool has_ended(const connection *c)
{
    return session_state_of(c->is.session) == SESSION_ENDED;
}

static const char *peer_role(const connection *c)
{
    return role_name(role_opposite(c->is.role));
}

static void unlist(connection *c)
{
    if (c->link.next != NULL)
        --*(c->idle ? &c->is.set->idle_count : &c->is.set->engaged_count);
    list_remove(&c->link);
}

static void enlist(connection *c, bool idle)
{
    connection_set *h = c->is.set;
    unlist(c);
    c->idle = idle;
    ++*(idle ? &h->idle_count : &h->engaged_count);
    list_append(idle ? &h->idle : &h->engaged, &c->link);
}

/* ---- The end: the socket closes, the tasks return, and the timer frees the rest ---- */

static void on_timer_closed(uv_handle_t *timer)
{
    connection *c = timer->data;
    session_free(c->is.session);
    buffer_free(&c->outbox);
    buffer_free(&c->last_frames);
    if (c->is.hooks->freed != NULL)
        c->is.hooks->freed(c);
    free(c);
}

static void free_if_unused(connection *c)
{
    if (c->socket_closed && c->tasks == 0)
        uv_close((uv_handle_t *)&c->timer, on_timer_closed);
}

static void on_socket_closed(uv_handle_t *socket)
{
    connection *c = socket->data;
    c->socket_closed = true;
    free_if_unused(c);
}

static void hang_up(connection *c)
{
    if (c->phase == CONNECTION_CLOSED)
        return;
    c->phase = CONNECTION_CLOSED;
    unlist(c);
    uv_timer_stop(&c->timer);
    uv_close((uv_handle_t *)&c->socket, on_socket_closed);
}

/* ---- Bytes ---- */

static void on_written(uv_write_t *write, int status)
{
    connection *c = write->handle->data;
    c->writing = false;
    c->write_failed |= status < 0;
    connection_advance(c);
}

static bool start_write(connection *c, uv_write_t *write, const buffer *bytes, uv_write_cb done)
{
    if (bytes->size == 0 || c->write_failed)
        return false;
    uv_buf_t piece = {.base = (char *)bytes->data, .len = bytes->size};
    c->bytes_sent += bytes->size;
    c->write_failed = uv_write(write, stream_of(c), &piece, 1, done) < 0;
    return !c->write_failed;
}

/* Once a write has failed, frames are still taken, and dropped: the session must get to those that
 * it has yet to read, where the peer may have said why it left. */
static bool send_frames(connection *c)
{
    if (c->writing)
        return false;
    c->outbox.size = 0;
    while (c->outbox.size < WRITE_BYTES && !has_ended(c) &&
           session_write(c->is.session, &c->outbox)) {
    }
    c->writing = start_write(c, &c->write, &c->outbox, on_written);
    return c->outbox.size > 0;
}

static void give_space(uv_handle_t *socket, size_t suggested, uv_buf_t *space)
{
    (void)suggested;
    static char discarded[1 << 16];
    connection *c = socket->data;
    if (c->phase == CONNECTION_TALKING)
        *space = (uv_buf_t){.base = (char *)session_input_space(c->is.session),
                            .len = session_input_room(c->is.session)};
    else
        *space = uv_buf_init(discarded, sizeof discarded);
}

static void on_read(uv_stream_t *socket, ssize_t count, const uv_buf_t *space)
{
    (void)space;
    connection *c = socket->data;
    if (count < 0) {
        c->read_error = (int)count;
        c->reading = false;
        uv_read_stop(socket);
        if (c->flushed)
            hang_up(c);
    } else if (c->phase == CONNECTION_TALKING) {
        c->bytes_received += (size_t)count;
        session_input_filled(c->is.session, (size_t)count);
    }
    if (count != 0)
        connection_advance(c);
}

static void read_if(connection *c, bool wanted)
{
    if (wanted == c->reading || c->read_error != 0)
        return;
    c->read_error =
        wanted ? uv_read_start(stream_of(c), give_space, on_read) : uv_read_stop(stream_of(c));
    c->reading = wanted && c->read_error == 0;
}

/* ---- Work off the loop ---- */

static void task_returned(connection *c)
{
    c->tasks--;
    connection_advance(c);
    free_if_unused(c);
}

static void run_job(const task *t)
{
    job_run(t->item);
}

static void on_job_done(const task *t)
{
    connection *c = t->owner;
    session_job_done(c->is.session, t->item);
    task_returned(c);
}

static bool start_jobs(connection *c)
{
    const outcome *o = session_outcome(c->is.session);
    size_t before = c->tasks;
    for (job *j; !has_ended(c) && (j = session_take_job(c->is.session)) != NULL; c->tasks++)
        pool_submit(c->pool, c->lane,
                    (task){run_job, on_job_done, c, j, proof_is_small(&o->cost, o->rows, o->cols)});
    return c->tasks > before;
}

static void run_work(const task *t)
{
    connection *c = t->owner;
    c->work(c);
}

static void on_work_done(const task *t)
{
    connection *c = t->owner;
    if (!has_ended(c))
        c->after_work(c);
    task_returned(c);
}

void connection_use_lane(connection *c, pool *p, lane *l)
{
    c->pool = p;
    c->lane = l;
}

void connection_offload(connection *c, void (*work)(connection *c), void (*after)(connection *c),
                        bool small)
{
    c->work = work;
    c->after_work = after;
    c->tasks++;
    pool_submit(c->pool, c->lane, (task){run_work, on_work_done, c, NULL, small});
}

/* ---- Deadlines ---- */

static double now_of(connection *c)
{
    return loop_clock_now(&c->is.set->clock);
}

static void on_deadline(uv_timer_t *timer)
{
    connection *c = timer->data;
    if (c->phase == CONNECTION_CLOSING)
        hang_up(c);
    else
        connection_advance(c);
}

void connection_answer_within(connection *c, double seconds)
{
    c->due = now_of(c) + seconds;
    timer_after(&c->timer, on_deadline, seconds);
}

/* libuv runs its timers before it looks at the sockets. */
static bool socket_has_news(connection *c)
{
    struct pollfd wanted = {.events =
                                (short)((c->reading ? POLLIN : 0) | (c->writing ? POLLOUT : 0))};
    uv_fileno((uv_handle_t *)&c->socket, &wanted.fd);
    return wanted.events != 0 && poll(&wanted, 1, 0) > 0;
}

/* How long the peer may yet keep us waiting. */
static double stall_left(connection *c)
{
    if (c->seen == SESSION_ASKED)
        return INFINITY;
    bool is_stranger = c->seen == SESSION_GREETING && c->is.listening;
    uint64_t moved =
        c->bytes_received + c->bytes_sent - uv_stream_get_write_queue_size(stream_of(c));
    stall_timeout *p = &c->stall;
    stall_timeout_update(p, now_of(c), is_stranger ? 0 : moved, c->tasks == 0 && !c->paused);
    if (!p->waiting)
        return INFINITY;
    /* A long write makes progress without any callback. */
    return c->writing ? fmin(p->left, p->most / 8) : p->left;
}

static void end_as_stalled(connection *c)
{
    problem why;
    problem_set(&why, "timed out: the %s %s within %.3g s", peer_role(c),
                c->seen != SESSION_GREETING      ? "made too little progress"
                : c->greeted && !c->is.listening ? "did not answer"
                                                 : "did not finish the handshake",
                c->stall.most);
    session_abort(c->is.session, REASON_TIMEOUT, why.text);
}

static void end_as_overdue(connection *c)
{
    if (c->seen == SESSION_ASKED) {
        session_decline(c->is.session, REASON_BUSY, NULL, "no room for the proof came in time");
        return;
    }
    problem why;
    problem_set(&why, "timed out: the proof took more than %g s (--proof-timeout)",
                c->is.set->proof_timeout);
    session_abort(c->is.session, REASON_TIMEOUT, why.text);
}

/* Returns whether it ended the session. */
static bool check_deadlines(connection *c)
{
    double until_due = c->due - now_of(c), until_stall = stall_left(c);
    if (until_due <= 0)
        end_as_overdue(c);
    else if (until_stall <= 0 && !socket_has_news(c))
        end_as_stalled(c);
    else if (isinf(fmin(until_due, until_stall)))
        uv_timer_stop(&c->timer);
    else
        timer_after(&c->timer, on_deadline, fmin(until_due, until_stall));
    return has_ended(c);
}

/* With nothing left to read or to work on, a peer that has stopped sending is gone. */
static bool check_peer(connection *c)
{
    if (c->read_error == 0 || (c->seen != SESSION_ASKED && (c->tasks > 0 || c->writing)))
        return false;
    problem why;
    const char *when = c->seen == SESSION_PROVING ? "during the proof" : "before the proof";
    if (c->read_error == UV_EOF)
        problem_set(&why, "the %s closed the connection %s", peer_role(c), when);
    else
        problem_set(&why, "lost the %s %s: %s", peer_role(c), when, uv_strerror(c->read_error));
    session_abort(c->is.session, REASON_NETWORK, why.text);
    return true;
}

/* ---- The driver ---- */

/* Tells the host of what is new in the session. */
static bool notice_change(connection *c)
{
    connection_set *h = c->is.set;
    if (!c->greeted && session_peer(c->is.session) != NULL) {
        c->greeted = true;
        if (c->is.hooks->greeted != NULL)
            c->is.hooks->greeted(c);
    }
    session_state state = session_state_of(c->is.session);
    if (state == c->seen)
        return false;
    c->seen = state;
    enlist(c, false);
    if (state == SESSION_ASKED) {
        connection_answer_within(c, h->timeout);
        c->is.hooks->asked(c);
    } else if (state == SESSION_PROVING) {
        c->due = h->proof_timeout > 0 ? now_of(c) + h->proof_timeout : INFINITY;
        stall_timeout_start(
            &c->stall,
            stall_timeout_for(h->timeout, session_outcome(c->is.session)->cost.batch_cards));
    } else {
        c->phase = CONNECTION_HELD;
        uv_timer_stop(&c->timer);
        c->abandoned = true;
        pool_cancel(c->pool, c->lane, c);
        read_if(c, false);
        c->is.hooks->ended(c);
    }
    return true;
}

static bool step(connection *c)
{
    if (notice_change(c))
        return true;
    if (!c->paused && (start_jobs(c) || send_frames(c) || session_read(c->is.session))) {
        if (c->is.moved != NULL)
            c->is.moved(c);
        return true;
    }
    read_if(c, session_input_room(c->is.session) > 0);
    return (!c->paused && check_peer(c)) || check_deadlines(c);
}

void connection_advance(connection *c)
{
    if (c->advancing) /* A hook called us, and the loop below will go round again. */
        return;
    c->advancing = true;
    while (c->phase == CONNECTION_TALKING && step(c)) {
    }
    c->advancing = false;
}

void connection_pause(connection *c, bool paused)
{
    c->paused = paused;
    connection_advance(c);
}

void connection_abort(connection *c, reason r, const char *detail)
{
    session_abort(c->is.session, r, detail);
    connection_advance(c);
}

/* Closing with unread bytes resets the connection, which can destroy our last frame on its way. So
 * we read on until the peer closes, unless it has had its whole say. */
static void on_flushed(uv_shutdown_t *shutdown, int status)
{
    connection *c = shutdown->handle->data;
    c->flushed = true;
    if (status < 0 || c->read_error != 0 || session_outcome(c->is.session)->reason == REASON_OK)
        hang_up(c);
    else if (c->phase == CONNECTION_CLOSING)
        timer_after(&c->timer, on_deadline, LINGER_SECONDS);
}

void connection_close(connection *c)
{
    REQUIRE(c->phase == CONNECTION_HELD);
    c->phase = CONNECTION_CLOSING;
    enlist(c, true);
    bool judged = outcome_is_judged(session_outcome(c->is.session));
    while (session_write(c->is.session, &c->last_frames)) {
    }

    if (start_write(c, &c->last_write, &c->last_frames, NULL) &&
        uv_shutdown(&c->shutdown, stream_of(c), on_flushed) == 0) {
        read_if(c, true);
        timer_after(&c->timer, on_deadline, judged ? c->stall.most : LINGER_SECONDS);
    } else {
        hang_up(c);
    }
    c->is.hooks->settled(c);
}

void connection_hurry(connection *c)
{
    if (c->phase == CONNECTION_CLOSING &&
        uv_timer_get_due_in(&c->timer) > LINGER_SECONDS * UINT64_C(1000))
        timer_after(&c->timer, on_deadline, LINGER_SECONDS);
}

connection *connection_start(const connection_setup *setup, int descriptor)
{
    connection_set *h = setup->set;
    connection *c = allocate(1, sizeof *c);
    c->is = *setup;
    c->seen = SESSION_GREETING;
    c->due = INFINITY;
    connection_use_lane(c, h->pool, &c->own_lane);
    uv_timer_init(&h->loop, &c->timer);
    uv_tcp_init(&h->loop, &c->socket);
    c->timer.data = c->socket.data = c;
    REQUIRE(uv_tcp_open(&c->socket, descriptor) == 0);
    uv_tcp_nodelay(&c->socket, 1);
    stall_timeout_start(&c->stall, setup->listening ? h->handshake_timeout : h->timeout);
    enlist(c, setup->listening);
    return c;
}

bool connections_drop_idlest(connection_set *h)
{
    if (list_empty(&h->idle))
        return false;
    connection *c = LIST_ITEM(h->idle.next, connection, link);
    connection_abort(c, REASON_OVERLOADED, "dropped to make room for a newer connection");
    if (c->phase != CONNECTION_HELD)
        hang_up(c);
    return true;
}

static connection *find_in_state(const list *all, session_state state)
{
    for (list *at = all->next; at != all; at = at->next)
        if (LIST_ITEM(at, connection, link)->seen == state)
            return LIST_ITEM(at, connection, link);
    return NULL;
}

void connections_abort(connection_set *h, session_state state, reason r, const char *detail)
{
    /* An abort reorders the lists, so each search starts afresh. */
    for (connection *c; (c = find_in_state(&h->idle, state)) != NULL ||
                        (c = find_in_state(&h->engaged, state)) != NULL;)
        connection_abort(c, r, detail);
}

size_t connections_count(const connection_set *h)
{
    return h->idle_count + h->engaged_count;
}
