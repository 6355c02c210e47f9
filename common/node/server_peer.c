/* One peer's way through a daemon: let in, priced, queued, solved for, and agreed with. */
#include <stdlib.h>

#include "common/base/complain.h"
#include "common/base/memory.h"
#include "common/node/peer.h"
#include "common/node/server.h"

/* What a worker makes of a request. A peer that has not asked for anything has none. */
typedef struct {
    request request;
    bool held;
    reason reason;
    const card_protocol *suggestion;
    problem why;
    terms terms;
    void *witness;
} pricing;

typedef struct {
    peer_link link; /* First: the connection's owner is both. */
    server *server;
    connection *connection;
    pricing *pricing;
    ticket ticket;
} server_peer;

static void decline(server_peer *v, reason r, const char *detail)
{
    session_decline(v->connection->is.session, r, NULL, detail);
    connection_advance(v->connection);
}

static const puzzle_entry *wanted_entry(const server_peer *v)
{
    return catalog_find(&v->server->catalog, session_outcome(v->connection->is.session)->puzzle);
}

static bool turns_away_stranger(server_peer *v)
{
    if (endpoint_admits(&v->server->endpoint, session_peer(v->connection->is.session)))
        return false;
    decline(v, REASON_NOT_AUTHORIZED, "this key is not among the authorized keys");
    return true;
}

static void forget_pricing(server_peer *v)
{
    if (v->pricing == NULL)
        return;
    if (v->pricing->witness != NULL)
        v->server->endpoint.config.role->forget(v->pricing->witness);
    terms_free(&v->pricing->terms);
    free(v->pricing);
    v->pricing = NULL;
}

static void agree(server_peer *v, const void *witness)
{
    connection *c = v->connection;
    if (c->is.transcript != NULL)
        peer_file_transcript(c);
    session_agree(c->is.session, &v->pricing->terms, witness);
    forget_pricing(v);
    connection_advance(c);
}

static void solve(connection *c)
{
    const server_peer *v = c->is.owner;
    const endpoint *s = &v->server->endpoint;
    pricing *a = v->pricing;
    a->witness = s->config.role->solve(
        &a->terms.statement, v->server->config.puzzles.options.solve_timeout, NULL, &a->why);
}

static void after_solving(connection *c)
{
    server_peer *v = c->is.owner;
    if (v->pricing->witness != NULL)
        agree(v, v->pricing->witness);
    else
        decline(v, REASON_UNKNOWN_STATEMENT, v->pricing->why.text);
}

/* A reload may have come while it waited, so both lists are asked again. */
static void begin(server_peer *v)
{
    const server *d = v->server;
    const puzzle_entry *h = wanted_entry(v);
    if (turns_away_stranger(v))
        return;
    if (h == NULL && !d->takes_any) {
        decline(v, REASON_UNKNOWN_STATEMENT, "the puzzle has just been withdrawn");
    } else if (h == NULL && role_needs_witness(d->endpoint.config.role)) {
        connection_answer_within(v->connection, 1e6); /* The solver has its own limit. */
        connection_offload(v->connection, solve, after_solving, v->ticket.small);
    } else {
        agree(v, h != NULL ? h->witness : NULL);
    }
}

static void admit_waiting(server *d)
{
    for (ticket *t; (t = admission_next(&d->admission)) != NULL;)
        begin(LIST_ITEM(t, server_peer, ticket));
}

static void appraise(connection *c)
{
    const server_peer *v = c->is.owner;
    pricing *a = v->pricing;
    if (a->held) {
        a->reason = negotiation_answer(&a->terms, &a->suggestion, &a->request,
                                       &v->server->endpoint.config.budget, &a->why);
        return;
    }
    /* Pricing is dear, and is not spent on a puzzle that we do not hold. */
    statement s;
    a->reason = REASON_BAD_STATEMENT;
    if (statement_decode(&s, a->request.statement, &a->why)) {
        a->reason = REASON_UNKNOWN_STATEMENT;
        problem_set(&a->why, "asked for a %ux%u puzzle that is not served here", s.rows, s.cols);
        statement_free(&s);
    }
}

static void after_pricing(connection *c)
{
    server_peer *v = c->is.owner;
    server *d = v->server;
    const pricing *a = v->pricing;
    if (a->reason != REASON_OK) {
        session_decline(c->is.session, a->reason, a->suggestion, a->why.text);
        return;
    }
    const terms *t = &a->terms;
    v->ticket.memory = t->cost.memory;
    v->ticket.small = proof_is_small(&t->cost, t->statement.rows, t->statement.cols);
    if (!admission_join(&d->admission, &v->ticket)) {
        decline(v, REASON_BUSY, "too many large proofs are waiting");
        return;
    }
    connection_answer_within(c, d->config.queue_timeout);
    admit_waiting(d);
}

static void on_asked(connection *c)
{
    server_peer *v = c->is.owner;
    const server *d = v->server;
    if (turns_away_stranger(v))
        return;

    const request *asked = session_request(c->is.session);
    const puzzle_entry *h = wanted_entry(v);
    if (h != NULL)
        buffer_printf(&v->link.source, "%s", h->source);
    if (d->endpoint.config.context != NULL &&
        !span_equal(asked->context, span_of_text(d->endpoint.config.context))) {
        decline(v, REASON_WRONG_CONTEXT, "the proposal has another context");
    } else if (d->endpoint.connections.engaged_count > d->listener.most_connections * 3 / 4) {
        /* The last quarter is kept for handshakes, so that a peer can always be told. */
        decline(v, REASON_BUSY, "too many peers are waiting");
    } else {
        v->pricing = allocate(1, sizeof *v->pricing);
        v->pricing->request = *asked;
        v->pricing->held = h != NULL || d->takes_any;
        connection_offload(c, appraise, after_pricing, true);
    }
}

static void on_ended(connection *c)
{
    server_peer *v = c->is.owner;
    if (!v->ticket.running)
        admission_leave(&v->server->admission, &v->ticket);
    peer_record(c);
}

static void on_settled(connection *c)
{
    const server_peer *v = c->is.owner;
    report r = peer_report(c);
    if (c->tape_failure != NULL)
        complain("%s", c->tape_failure->text);
    v->server->hooks->settled(v->server, &r);
}

/* A proof keeps its place until now, when its memory is really free. */
static void on_freed(connection *c)
{
    server_peer *v = c->is.owner;
    server *d = v->server;
    admission_leave(&d->admission, &v->ticket);
    forget_pricing(v);
    buffer_free(&v->link.source);
    free(v);
    admit_waiting(d);
}

void server_peer_start(void *owner, int descriptor, const char *peer)
{
    static const connection_hooks hooks = {
        .asked = on_asked, .ended = on_ended, .settled = on_settled, .freed = on_freed};
    server_peer *v = allocate(1, sizeof *v);
    v->server = owner;
    endpoint *s = &v->server->endpoint;
    peer_init(&v->link, s, peer);
    v->connection = peer_connect(&v->link, descriptor, &hooks, NULL, NULL,
                                 s->config.transcripts != NULL ? transcript_file_new() : NULL);
    connection_advance(v->connection);
}
