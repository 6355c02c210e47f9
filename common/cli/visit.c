/* One peer's way through a daemon: let in, priced, queued, solved for, and agreed with. */
#include <stdlib.h>

#include "common/base/memory.h"
#include "common/base/text.h"
#include "common/cli/daemon.h"
#include "common/cli/keys.h"
#include "common/cli/meeting.h"

/* What a worker makes of a request. A peer that has not asked for anything has none. */
typedef struct {
    request request;
    bool held;
    reason reason;
    const card_protocol *suggestion;
    problem why;
    terms terms;
    void *witness;
} appraisal;

typedef struct {
    meeting meeting; /* First: the connection's owner is both. */
    server *server;
    connection *connection;
    appraisal *appraisal;
    ticket ticket;
} visit;

static void decline(visit *v, reason r, const char *detail)
{
    session_decline(v->connection->is.session, r, NULL, detail);
    connection_advance(v->connection);
}

static const holding *wanted_holding(const visit *v)
{
    return catalog_find(&v->server->catalog, session_outcome(v->connection->is.session)->puzzle);
}

static bool turns_away_stranger(visit *v)
{
    if (station_admits(&v->server->station, session_peer(v->connection->is.session)))
        return false;
    decline(v, REASON_NOT_AUTHORIZED, "this key is not among the authorized keys");
    return true;
}

static void forget_appraisal(visit *v)
{
    if (v->appraisal == NULL)
        return;
    if (v->appraisal->witness != NULL)
        v->server->station.persona->forget(v->appraisal->witness);
    terms_free(&v->appraisal->terms);
    free(v->appraisal);
    v->appraisal = NULL;
}

static void agree(visit *v, const void *witness)
{
    connection *c = v->connection;
    if (c->is.tape != NULL)
        meeting_file_transcript(c);
    session_agree(c->is.session, &v->appraisal->terms, witness);
    forget_appraisal(v);
    connection_advance(c);
}

static void solve(connection *c)
{
    const visit *v = c->is.owner;
    const station *s = &v->server->station;
    appraisal *a = v->appraisal;
    a->witness = s->persona->solve(&a->terms.statement, s->args, &a->why);
}

static void after_solving(connection *c)
{
    visit *v = c->is.owner;
    if (v->appraisal->witness != NULL)
        agree(v, v->appraisal->witness);
    else
        decline(v, REASON_UNKNOWN_STATEMENT, v->appraisal->why.text);
}

/* A reload may have come while it waited, so both lists are asked again. */
static void begin(visit *v)
{
    const server *d = v->server;
    const holding *h = wanted_holding(v);
    if (turns_away_stranger(v))
        return;
    if (h == NULL && !d->takes_any) {
        decline(v, REASON_UNKNOWN_STATEMENT, "the puzzle has just been withdrawn");
    } else if (h == NULL && persona_needs_witness(d->station.persona)) {
        connection_answer_within(v->connection, 1e6); /* The solver has its own limit. */
        connection_offload(v->connection, solve, after_solving, v->ticket.small);
    } else {
        agree(v, h != NULL ? h->witness : NULL);
    }
}

static void admit_waiting(server *d)
{
    for (ticket *t; (t = admission_next(&d->admission)) != NULL;)
        begin(LIST_ITEM(t, visit, ticket));
}

static void appraise(connection *c)
{
    const visit *v = c->is.owner;
    appraisal *a = v->appraisal;
    if (a->held) {
        a->reason =
            terms_read(&a->terms, &a->suggestion, &a->request, &v->server->station.budget, &a->why);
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

static void after_appraisal(connection *c)
{
    visit *v = c->is.owner;
    server *d = v->server;
    const appraisal *a = v->appraisal;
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
    connection_answer_within(c, d->queue_timeout);
    admit_waiting(d);
}

static void on_asked(connection *c)
{
    visit *v = c->is.owner;
    const server *d = v->server;
    if (turns_away_stranger(v))
        return;

    const request *asked = session_request(c->is.session);
    const holding *h = wanted_holding(v);
    if (h != NULL)
        buffer_printf(&v->meeting.source, "%s", h->source);
    if (d->station.context != NULL &&
        !span_equal(asked->context, span_of_text(d->station.context))) {
        decline(v, REASON_WRONG_CONTEXT, "the proposal has another context");
    } else if (d->station.hub.engaged_count > d->listener.most_connections * 3 / 4) {
        /* The last quarter is kept for handshakes, so that a peer can always be told. */
        decline(v, REASON_BUSY, "too many peers are waiting");
    } else {
        v->appraisal = allocate(1, sizeof *v->appraisal);
        v->appraisal->request = *asked;
        v->appraisal->held = h != NULL || d->takes_any;
        connection_offload(c, appraise, after_appraisal, true);
    }
}

static void on_ended(connection *c)
{
    visit *v = c->is.owner;
    if (!v->ticket.running)
        admission_leave(&v->server->admission, &v->ticket);
    meeting_record(c);
}

static void on_settled(connection *c)
{
    const visit *v = c->is.owner;
    const station *s = &v->server->station;
    report r = meeting_report(c);
    if (c->tape_failure != NULL)
        complain("%s", c->tape_failure->text);
    if (s->json && r.outcome->puzzle[0] != 0)
        report_print(&r, true);
    if (s->quiet || c->bytes_received == 0)
        return;

    char key[KEY_TEXT_SIZE] = "";
    const uint8_t *peer = session_peer(c->is.session);
    const char *name = c->is.role == ROLE_PROVER ? r.verifier_name : r.prover_name;
    if (peer != NULL)
        key_format(key, peer);
    buffer line = {0};
    report_describe(&line, &r);
    text_print(stderr, "%s%s%s: %s", r.address, peer != NULL ? " " : "", name != NULL ? name : key,
               buffer_text(&line));
    buffer_free(&line);
}

/* A proof keeps its place until now, when its memory is really free. */
static void on_freed(connection *c)
{
    visit *v = c->is.owner;
    server *d = v->server;
    admission_leave(&d->admission, &v->ticket);
    forget_appraisal(v);
    buffer_free(&v->meeting.source);
    free(v);
    admit_waiting(d);
}

void visit_start(void *owner, int descriptor, const char *peer)
{
    static const connection_hooks hooks = {
        .asked = on_asked, .ended = on_ended, .settled = on_settled, .freed = on_freed};
    visit *v = allocate(1, sizeof *v);
    v->server = owner;
    station *s = &v->server->station;
    meeting_init(&v->meeting, s, peer);
    v->connection = meeting_connect(&v->meeting, descriptor, &hooks, NULL, NULL,
                                    s->transcripts != NULL ? tape_new() : NULL);
    connection_advance(v->connection);
}
