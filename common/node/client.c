#include "common/node/client.h"

#include <errno.h>
#include <math.h>
#include <sodium.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/base/file.h"
#include "common/base/memory.h"
#include "common/cli/display.h"
#include "common/cli/endpoint_options.h"
#include "common/cli/limits.h"
#include "common/cli/report.h"
#include "common/net/dial.h"
#include "common/node/catalog.h"
#include "common/node/peer.h"
#include "common/session/transcript_format.h"

#define REDRAW_SECONDS 0.1
#define FIRST_PAUSE_SECONDS 0.25
#define LONGEST_PAUSE_SECONDS 8

const option client_options[] = {
    {"--protocol", "NAME", "the card protocol, or `auto` to choose by size (default auto)"},
    {"--retry", "N", "try up to N more times if the peer is busy or out of reach"},
    {"--transcript", "FILE", "record the proof for `audit`; a folder for several"},
    {0},
};

typedef struct {
    endpoint endpoint;
    catalog catalog;
    terms *terms; /* One for each puzzle_entry. */
    address peer;
    const char *peer_text, *protocol;
    batching batching;
    uint64_t retries;
    bool transcript_folder, json, quiet, decorated, cancelled;
} client;

/* One call to the peer, and what came of it. */
typedef struct {
    peer_link link; /* First: the connection's owner is both. */
    bool settled, record_lost;
    outcome outcome;
    report report;
    buffer transcript;
} attempt;

static void on_interrupt(uv_signal_t *handle, int number)
{
    (void)number;
    ((client *)handle->data)->cancelled = true;
    uv_stop(handle->loop);
}

static void on_greeted(connection *c)
{
    const peer_link *m = c->is.owner;
    if (!endpoint_admits(m->endpoint, session_peer(c->is.session))) {
        session_abort(c->is.session, REASON_WRONG_PEER,
                      "the peer's key is not among the authorized keys");
    } else if (c->is.transcript != NULL && transcript_file_path(c->is.transcript) == NULL) {
        peer_file_transcript(c);
    }
}

static void on_settled(connection *c)
{
    attempt *a = c->is.owner;
    a->report = peer_report(c);
    a->outcome = *a->report.outcome;
    a->report.outcome = &a->outcome;
    if (a->report.transcript != NULL) {
        buffer_printf(&a->transcript, "%s", a->report.transcript);
        a->report.transcript = buffer_text(&a->transcript);
    }
    if (c->tape_failure != NULL && a->outcome.reason != REASON_NOT_RECORDED)
        complain("%s", c->tape_failure->text);
    a->record_lost = c->tape_failure != NULL || a->link.log_failed;
    a->settled = true;
    uv_stop(&c->is.set->loop);
}

/* Runs the loop until the connection has settled, after which it must not be touched. */
static void follow(client *cl, attempt *a, connection *c)
{
    uv_loop_t *loop = &cl->endpoint.connections.loop;
    double began = 0;
    for (connection_advance(c); !a->settled && !cl->cancelled;) {
        loop_wait(loop, &a->settled, &cl->cancelled, cl->decorated ? REDRAW_SECONDS : 1e6);
        if (a->settled || !cl->decorated)
            continue;
        double now = peer_seconds(&a->link);
        if (session_state_of(c->is.session) == SESSION_GREETING) {
            display_status("waiting for the peer to agree");
            began = now;
        } else {
            display_progress(session_progress(c->is.session), now - began);
        }
    }
    if (!a->settled)
        connection_abort(c, REASON_CANCELLED, "interrupted");
    while (!a->settled)
        uv_run(loop, UV_RUN_DEFAULT);
}

/* For a call that never became a session. */
static void report_failed_call(attempt *a, const puzzle_entry *h, const terms *t)
{
    const endpoint *s = a->link.endpoint;
    outcome *o = &a->outcome;
    buffer form = {0};
    statement_encode(&form, &t->statement);
    outcome_set_key(o, side_role(s->config.role->side), s->identity.public_key);
    outcome_set_request(o,
                        &(request){.statement = span_of(&form), .context = span_of(&t->context)});
    outcome_set_terms(o, t);
    buffer_free(&form);
    a->report = (report){.outcome = o,
                         .seconds = peer_seconds(&a->link),
                         .source = h->source,
                         .address = a->link.address};
}

static void call(client *cl, attempt *a, const puzzle_entry *h, const terms *t)
{
    static const connection_hooks hooks = {
        .greeted = on_greeted, .ended = peer_record, .settled = on_settled};
    endpoint *s = &cl->endpoint;
    *a = (attempt){0};
    peer_init(&a->link, s, cl->peer_text);
    buffer_printf(&a->link.source, "%s", h->source);
    if (cl->decorated)
        display_status("connecting");

    int descriptor = -1;
    outcome *o = &a->outcome;
    transcript_file *recording = s->config.transcripts != NULL ? transcript_file_new() : NULL;
    if (recording && !cl->transcript_folder &&
        !transcript_file_open(recording, s->config.transcripts, &o->detail))
        o->reason = REASON_NOT_RECORDED;
    else
        o->reason = dial(&descriptor, &s->connections, &cl->peer, &cl->cancelled, &o->detail);
    if (o->reason == REASON_OK) {
        follow(cl, a, peer_connect(&a->link, descriptor, &hooks, t, h->witness, recording));
    } else {
        transcript_file_free(recording);
        report_failed_call(a, h, t);
    }
    if (cl->decorated)
        display_clear();
}

static void attempt_free(attempt *a)
{
    buffer_free(&a->link.source);
    buffer_free(&a->transcript);
}

static bool may_pass(const outcome *o)
{
    reason r = o->reason;
    return r == REASON_BUSY || r == REASON_NETWORK || r == REASON_TIMEOUT ||
           r == REASON_OVERLOADED ||
           (o->peer_said_so && (r == REASON_CANCELLED || r == REASON_NOT_RECORDED));
}

/* Each pause is about twice the last, and random, so that a crowd does not come back together. */
static void pause_after(client *cl, const attempt *a, uint64_t failures)
{
    double longest = fmin(FIRST_PAUSE_SECONDS * pow(2, (double)failures), LONGEST_PAUSE_SECONDS);
    double seconds = longest * (0.75 + randombytes_uniform(500) / 1000.0);
    if (!cl->quiet) {
        buffer line = {0};
        report_describe(&line, &a->report);
        complain("%s; trying again in %.1f s", buffer_text(&line), seconds);
        buffer_free(&line);
    }
    loop_wait(&cl->endpoint.connections.loop, &cl->cancelled, &cl->cancelled, seconds);
}

static bool choose_terms(const client *cl, terms *out, const puzzle_entry *h, const char *protocol,
                         problem *why)
{
    const endpoint *s = &cl->endpoint;
    span context = span_of_text(s->config.context != NULL ? s->config.context : "");
    if (negotiation_propose(out, &h->statement, protocol, context, &cl->batching, &s->config.budget,
                            why))
        return true;
    problem_prefix(why, "%s", h->source);
    return false;
}

static bool follow_suggestion(const client *cl, terms *t, const puzzle_entry *h, const outcome *o)
{
    terms suggested;
    problem unused;
    if (o->suggestion == NULL || o->suggestion == t->protocol ||
        !choose_terms(cl, &suggested, h, o->suggestion->name, &unused))
        return false;
    terms_free(t);
    *t = suggested;
    return true;
}

static bool streams_are_one(void)
{
    struct stat out, errors;
    return fstat(STDOUT_FILENO, &out) == 0 && fstat(STDERR_FILENO, &errors) == 0 &&
           out.st_dev == errors.st_dev && out.st_ino == errors.st_ino;
}

/* The lack of a verdict is an error too, and is not left to vanish down a pipe. */
static void announce(const client *cl, const report *r)
{
    if (cl->json || !cl->quiet)
        report_print(r, cl->json);
    bool aborted = verdict_of(r->outcome->reason) == VERDICT_ABORTED;
    if (aborted && (cl->json || cl->quiet || !streams_are_one())) {
        buffer line = {0};
        report_describe(&line, r);
        complain("%s", buffer_text(&line));
        buffer_free(&line);
    }
}

static int run_one(client *cl, const puzzle_entry *h, terms *t)
{
    if (cl->decorated)
        display_statement(&h->statement);
    attempt a;
    bool may_switch = strcmp(cl->protocol, "auto") == 0;
    for (uint64_t failures = 0;; attempt_free(&a)) {
        call(cl, &a, h, t);
        if (cl->cancelled)
            break;
        if (may_switch && follow_suggestion(cl, t, h, &a.outcome))
            may_switch = false;
        else if (failures < cl->retries && may_pass(&a.outcome))
            pause_after(cl, &a, failures++);
        else
            break;
    }
    announce(cl, &a.report);
    int code = a.record_lost ? EXIT_ABORTED : report_exit_code(&a.outcome);
    attempt_free(&a);
    return code;
}

static bool prepare_transcripts(client *cl, problem *why)
{
    const char *path = cl->endpoint.config.transcripts;
    if (path == NULL)
        return true;
    struct stat existing;
    cl->transcript_folder = cl->catalog.count > 1 || path[strlen(path) - 1] == '/' ||
                            (stat(path, &existing) == 0 && S_ISDIR(existing.st_mode));
    if (cl->transcript_folder)
        return endpoint_make_transcript_folder(&cl->endpoint, why);
    if (file_peek(path, TRANSCRIPT_TAG) == FILE_HOLDS_OTHER)
        return FAIL(why, "%s exists and is not a transcript, so it is left alone", path);
    return path_is_writable(path) ||
           FAIL(why, "cannot write the transcript %s: %s", path, strerror(errno));
}

/* All bad input is found before the first call. */
static int prepare(client *cl, const role_ops *p, const arguments *args)
{
    endpoint *s = &cl->endpoint;
    problem why;
    endpoint_config config;
    catalog_sources from = {.operands = args->operands + 1,
                            .operand_count = args->operand_count - 1};
    cl->peer_text = args->operands[0];
    cl->json = option_text(args, "--json") != NULL;
    cl->quiet = option_text(args, "--quiet") != NULL;
    if (!endpoint_options_read(&config, p, args, &why) ||
        !load_options_read(&from.options, args, &why) || !endpoint_open(s, &config, &why) ||
        !address_parse(&cl->peer, args->operands[0], false, &why) ||
        !limits_batching(&cl->batching, args, &why) ||
        !option_number(&cl->retries, args, "--retry", 0, 1000000, &why) ||
        !catalog_load(&cl->catalog, p, &from, &why))
        return refuse(&why);
    if (cl->catalog.bad_count > 0)
        return EXIT_BAD_INPUT;

    cl->protocol = option_text(args, "--protocol") ? option_text(args, "--protocol") : "auto";
    cl->terms = allocate(cl->catalog.count, sizeof *cl->terms);
    for (size_t i = 0; i < cl->catalog.count; i++)
        if (!choose_terms(cl, &cl->terms[i], &cl->catalog.entries[i], cl->protocol, &why))
            return refuse(&why);
    if (!prepare_transcripts(cl, &why) || !endpoint_open_log(s, &why))
        return refuse(&why);

    cl->decorated = !cl->json && !cl->quiet && display_available();
    endpoint_on_signal(s, SIGINT, on_interrupt, cl);
    endpoint_on_signal(s, SIGTERM, on_interrupt, cl);
    return EXIT_YES;
}

static int run_all(client *cl)
{
    int worst = EXIT_YES;
    for (size_t i = 0; i < cl->catalog.count; i++) {
        if (cl->cancelled || ferror(stdout))
            return EXIT_ABORTED;
        int code = run_one(cl, &cl->catalog.entries[i], &cl->terms[i]);
        worst = code > worst ? code : worst;
    }
    return worst;
}

int client_run(const role_ops *p, const arguments *args)
{
    client cl = {0};
    int code = prepare(&cl, p, args);
    code = code == EXIT_YES ? run_all(&cl) : code;
    code = exit_code_once_closed(endpoint_close(&cl.endpoint), code);
    for (size_t i = 0; cl.terms != NULL && i < cl.catalog.count; i++)
        terms_free(&cl.terms[i]);
    free(cl.terms);
    catalog_free(&cl.catalog);
    return code;
}
