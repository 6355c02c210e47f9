/* One peer's way through a daemon: let in, priced, queued, solved for, and agreed with. */
#include <math.h>
#include <stdlib.h>

#include "common/base/memory.h"
#include "common/node/peer.h"
#include "common/node/pricing.h"
#include "common/node/server.h"

/* How long a key with no place waits before another key's proof must give way, and
 * between tries. */
#define STARVING_SECONDS 2.0
#define EVICTION_SECONDS 0.2

typedef struct {
    peer_link link; /* First: the connection's owner is both. */
    server *server;
    connection *connection;
    pricing *pricing; /* A peer that has not asked for anything has none. */
    ticket ticket;
    deadline starving;
    bool solving, awaited;
} server_peer;

static server_peer *holder_of(ticket *t)
{
    return LIST_ITEM(t, server_peer, ticket);
}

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

static void take_turns_by_key(server_peer *v, bool small)
{
    account *key = v->ticket.account;
    connection_use_lane(v->connection, v->server->endpoint.connections.pool,
                        small ? &key->small_work : &key->large_work);
}

/* ---- With a place ---- */

static void agree(server_peer *v, const void *witness)
{
    connection *c = v->connection;
    take_turns_by_key(v, v->ticket.small);
    peer_file_transcript(c);
    session_agree(c->is.session, &v->pricing->terms, witness);
    pricing_free(v->pricing);
    v->pricing = NULL;
    connection_advance(c);
}

static void solve(connection *c)
{
    const server_peer *v = c->is.owner;
    pricing *p = v->pricing;
    p->witness =
        p->role->solve(&p->terms.statement, v->server->config.puzzles.options.solve_timeout,
                       &c->abandoned, &p->why);
}

static void stop_solving(server_peer *v)
{
    if (v->solving)
        v->ticket.account->solves--;
    v->solving = false;
}

static void after_solving(connection *c)
{
    server_peer *v = c->is.owner;
    stop_solving(v);
    if (v->pricing->witness == NULL)
        decline(v, REASON_UNKNOWN_STATEMENT, v->pricing->why.text);
    else if (!turns_away_stranger(v))
        agree(v, v->pricing->witness);
}

/* A key's only search counts as small, and so may pass those of a key that has many. */
static void start_solving(server_peer *v)
{
    const server *d = v->server;
    account *key = v->ticket.account;
    v->solving = true;
    connection_answer_within(v->connection,
                             d->config.queue_timeout + d->config.puzzles.options.solve_timeout + 1);
    connection_use_lane(v->connection, d->solvers, &key->solving);
    connection_offload(v->connection, solve, after_solving, key->solves++ == 0);
}

/* A reload may have come while it waited, so both lists are asked again. */
static void begin(server_peer *v)
{
    const puzzle_entry *h = wanted_entry(v);
    deadline_stop(&v->starving);
    if (turns_away_stranger(v))
        return;
    if (h == NULL && !v->server->takes_any)
        decline(v, REASON_UNKNOWN_STATEMENT, "the puzzle has just been withdrawn");
    else if (v->pricing->solves)
        start_solving(v);
    else
        agree(v, h != NULL ? h->witness : NULL);
}

/* ---- Waiting for one ---- */

static void admit_waiting(server *d)
{
    for (ticket *t; (t = admission_next(&d->admission)) != NULL;)
        begin(holder_of(t));
}

static void on_starving(deadline *starving)
{
    server_peer *v = LIST_ITEM(starving, server_peer, starving);
    server *d = v->server;
    deadline_start(starving, &d->endpoint.connections.clock, EVICTION_SECONDS, on_starving);
    const list *ending = &d->admission.ending;
    for (list *at = ending->next; at != ending; at = at->next)
        connection_hurry(LIST_ITEM(at, server_peer, ticket.link)->connection);
    ticket *evicted = admission_evict(&d->admission, &v->ticket);
    if (evicted != NULL)
        connection_abort(holder_of(evicted)->connection, REASON_OVERLOADED,
                         "gave way to a key that had no proof running");
}

static void join_queue(server_peer *v)
{
    server *d = v->server;
    admission_join(&d->admission, &v->ticket, v->pricing->memory, v->pricing->small);
    connection_answer_within(v->connection, d->config.queue_timeout);
    deadline_start(&v->starving, &d->endpoint.connections.clock,
                   fmin(STARVING_SECONDS, d->config.queue_timeout / 2), on_starving);
    admit_waiting(d);
    ticket *surplus = admission_large_surplus(&d->admission, &v->ticket);
    if (surplus != NULL)
        decline(holder_of(surplus), REASON_BUSY, "too many large proofs are waiting");
}

/* ---- Pricing ---- */

static void price_quickly(connection *c)
{
    pricing_try_quickly(((server_peer *)c->is.owner)->pricing);
}

static void price_fully(connection *c)
{
    pricing_decide(((server_peer *)c->is.owner)->pricing);
}

static void after_pricing(connection *c)
{
    server_peer *v = c->is.owner;
    const pricing *p = v->pricing;
    if (!p->decided) {
        take_turns_by_key(v, false);
        connection_offload(c, price_fully, after_pricing, false);
    } else if (p->reason != REASON_OK) {
        session_decline(c->is.session, p->reason, p->suggestion, p->why.text);
    } else {
        join_queue(v);
    }
}

static void start_pricing(server_peer *v, bool listed)
{
    server *d = v->server;
    connection *c = v->connection;
    admission_open(&d->admission, &v->ticket, session_peer(c->is.session));
    /* The last quarter is kept for handshakes, so that a peer can always be told. */
    if (d->endpoint.connections.engaged_count > d->listener.most_connections * 3 / 4) {
        server_peer *surplus = holder_of(admission_surplus(&d->admission, &v->ticket));
        decline(surplus, REASON_BUSY, "too many peers are waiting");
        if (surplus == v)
            return;
    }
    v->pricing = allocate(1, sizeof *v->pricing);
    *v->pricing = (pricing){.request = *session_request(c->is.session),
                            .means = &d->config.endpoint.budget,
                            .role = d->config.endpoint.role,
                            .held = listed || d->takes_any,
                            .solves = d->solvers != NULL};
    take_turns_by_key(v, true);
    connection_offload(c, price_quickly, after_pricing, true);
}

/* ---- The connection's hooks ---- */

static void on_asked(connection *c)
{
    server_peer *v = c->is.owner;
    server *d = v->server;
    if (d->config.once && !d->has_its_proposal) {
        d->has_its_proposal = v->awaited = true;
        deadline_stop(&d->redial);
    }
    if (turns_away_stranger(v))
        return;

    const char *context = d->config.endpoint.context;
    const puzzle_entry *h = wanted_entry(v);
    if (h != NULL)
        buffer_printf(&v->link.source, "%s", h->source);
    if (context != NULL &&
        !span_equal(session_request(c->is.session)->context, span_of_text(context)))
        decline(v, REASON_WRONG_CONTEXT, "the proposal has another context");
    else if (d->config.once && !v->awaited)
        decline(v, REASON_BUSY, "this daemon takes one proof only");
    else
        start_pricing(v, h != NULL);
}

static void on_ended(connection *c)
{
    server_peer *v = c->is.owner;
    deadline_stop(&v->starving);
    stop_solving(v);
    admission_end(&v->server->admission, &v->ticket);
    peer_record(c);
}

static void on_settled(connection *c)
{
    const server_peer *v = c->is.owner;
    server *d = v->server;
    report r = peer_report(c);
    metrics_count(&d->metrics, &r);
    if (v->awaited)
        d->hooks->awaited(d, &r, session_request(c->is.session)->statement);
    d->hooks->settled(d, &r);
    if (v->awaited)
        server_stop_after(d, r.outcome);
}

/* A proof keeps its place until now, when its memory is really free. */
static void on_freed(connection *c)
{
    server_peer *v = c->is.owner;
    server *d = v->server;
    admission_close(&d->admission, &v->ticket);
    pricing_free(v->pricing);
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
    peer_init(&v->link, &v->server->endpoint, peer);
    v->connection = peer_connect(&v->link, descriptor, &hooks, NULL, NULL);
    connection_advance(v->connection);
}
