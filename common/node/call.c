#include "common/node/call.h"

#include <sys/time.h>

#include "common/net/dial.h"

#define PROGRESS_SECONDS 0.1

bool caller_open(caller *out, const endpoint_config *config, const char *peer, problem *why)
{
    *out = (caller){.peer_text = peer};
    return endpoint_open(&out->endpoint, config, why) &&
           address_parse(&out->peer, peer, false, why);
}

static void on_interrupt(uv_signal_t *handle, int number)
{
    (void)number;
    ((caller *)handle->data)->cancelled = true;
    uv_stop(handle->loop);
}

/* The loop cannot hear of a signal while we print into a full pipe or a stopped terminal. So from
 * the first SIGINT or SIGTERM on, a repeating alarm breaks off any write that waits. */
static void (*tell_loop)(int number);

static void on_signal(int number)
{
    static const struct itimerval often = {{.tv_usec = 200000}, {.tv_usec = 200000}};
    if (number == SIGALRM)
        return;
    setitimer(ITIMER_REAL, &often, NULL);
    tell_loop(number);
}

static void break_off_writes_when_signalled(void)
{
    struct sigaction ours = {.sa_handler = on_signal}, libuvs;
    sigfillset(&ours.sa_mask);
    sigaction(SIGINT, NULL, &libuvs);
    tell_loop = libuvs.sa_handler;
    sigaction(SIGALRM, &ours, NULL);
    ours.sa_flags = SA_RESTART; /* A write that was about to end still may. */
    sigaction(SIGINT, &ours, NULL);
    sigaction(SIGTERM, &ours, NULL);
}

void caller_catch_signals(caller *from)
{
    endpoint_on_signal(&from->endpoint, SIGINT, on_interrupt, from);
    endpoint_on_signal(&from->endpoint, SIGTERM, on_interrupt, from);
    break_off_writes_when_signalled();
}

static void on_greeted(connection *c)
{
    const peer_link *m = c->is.owner;
    if (!endpoint_admits(m->endpoint, session_peer(c->is.session))) {
        session_abort(c->is.session, REASON_WRONG_PEER,
                      "the peer's key is not among the authorized keys");
    } else {
        peer_file_transcript(c);
    }
}

static void on_settled(connection *c)
{
    call *a = c->is.owner;
    a->report = peer_report(c);
    a->outcome = *a->report.outcome;
    a->report.outcome = &a->outcome;
    if (a->report.transcript != NULL) {
        buffer_printf(&a->transcript, "%s", a->report.transcript);
        a->report.transcript = buffer_text(&a->transcript);
    }
    a->record_lost = a->link.record_lost;
    a->settled = true;
    uv_stop(&c->is.set->loop);
}

static void tell_progress(const caller *from, call_stage stage, double share, double seconds)
{
    if (from->progress != NULL)
        from->progress(stage, share, seconds);
}

/* Runs the loop until the connection has settled, after which it must not be touched. */
static void follow(caller *from, call *a, connection *c)
{
    uv_loop_t *loop = &from->endpoint.connections.loop;
    double began = 0;
    for (connection_advance(c); !a->settled && !from->cancelled;) {
        loop_wait(loop, &a->settled, &from->cancelled, from->progress ? PROGRESS_SECONDS : 1e6);
        if (a->settled)
            break;
        double now = peer_seconds(&a->link);
        bool is_greeting = session_state_of(c->is.session) == SESSION_GREETING;
        began = is_greeting ? now : began;
        tell_progress(from, is_greeting ? CALL_GREETING : CALL_PROVING,
                      session_progress(c->is.session), now - began);
    }
    if (!a->settled) {
        deadlines_shorten(&from->endpoint.connections.clock, LAST_RECORD_SECONDS);
        connection_abort(c, REASON_CANCELLED, "interrupted");
    }
    while (!a->settled)
        uv_run(loop, UV_RUN_DEFAULT);
}

static const connection_hooks hooks = {
    .greeted = on_greeted, .ended = peer_record, .settled = on_settled};

/* Returns a connected socket, or else -1, with the call's report made. */
static int begin(call *out, caller *from, const char *source)
{
    *out = (call){0};
    peer_init(&out->link, &from->endpoint, from->peer_text);
    tell_progress(from, CALL_CONNECTING, 0, 0);
    int descriptor = -1;
    outcome *o = &out->outcome;
    o->reason =
        dial(&descriptor, &from->endpoint.connections, &from->peer, &from->cancelled, &o->detail);
    out->report = (report){.outcome = o,
                           .seconds = peer_seconds(&out->link),
                           .source = source,
                           .address = out->link.address};
    return o->reason == REASON_OK ? descriptor : -1;
}

/* For a call that never became a session. */
static void note_what_was_meant(outcome *o, const endpoint *s, const terms *t)
{
    buffer form = {0};
    statement_encode(&form, &t->statement);
    outcome_set_key(o, side_role(s->config.role->side), s->identity.public_key);
    outcome_set_request(o,
                        &(request){.statement = span_of(&form), .context = span_of(&t->context)});
    outcome_set_terms(o, t);
    buffer_free(&form);
}

void call_to_prove(call *out, caller *from, const puzzle_entry *puzzle, const terms *t)
{
    int descriptor = begin(out, from, puzzle->source);
    buffer_printf(&out->link.source, "%s", puzzle->source);
    if (descriptor >= 0)
        follow(from, out, peer_connect(&out->link, descriptor, &hooks, t, puzzle->witness));
    else
        note_what_was_meant(&out->outcome, &from->endpoint, t);
    tell_progress(from, CALL_OVER, 0, 0);
}

static bool ping_as(call *out, caller *from, role own)
{
    int descriptor = begin(out, from, NULL);
    if (descriptor >= 0)
        follow(from, out, peer_ping(&out->link, descriptor, &hooks, own));
    const outcome *o = &out->outcome;
    return o->reason == REASON_CANCELLED && o->knows_prover && o->knows_verifier;
}

/* A listener greets only the other role, and we learn its role by trying. */
role call_to_ping(call *out, caller *from)
{
    role own = side_role(from->endpoint.config.role->side);
    if (ping_as(out, from, own))
        return role_opposite(own);
    if (out->outcome.reason != REASON_SAME_ROLE)
        return 0;
    call_free(out);
    return ping_as(out, from, role_opposite(own)) ? own : 0;
}

void call_free(call *c)
{
    buffer_free(&c->link.source);
    buffer_free(&c->transcript);
}
