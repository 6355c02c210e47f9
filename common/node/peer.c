#include "common/node/peer.h"

#include <sodium.h>
#include <time.h>

#include "common/base/clock.h"
#include "common/base/complain.h"
#include "common/base/folder.h"

enum {
    LOG_VERSION = 1
};

void peer_init(peer_link *m, endpoint *s, const char *peer_address)
{
    *m = (peer_link){.endpoint = s, .started = clock_seconds()};
    snprintf(m->address, sizeof m->address, "%s", peer_address);
}

double peer_seconds(const peer_link *m)
{
    return clock_seconds() - m->started;
}

static const char *name_of(const endpoint *s, bool known, const uint8_t key[KEY_BYTES])
{
    const char *name = known ? authorized_keys_find(&s->authorized, key) : NULL;
    return name != NULL && name[0] != 0 ? name : NULL;
}

report peer_report(const connection *c)
{
    const peer_link *m = c->is.owner;
    const outcome *o = session_outcome(c->is.session);
    return (report){
        .outcome = o,
        .bytes_sent = c->bytes_sent,
        .bytes_received = c->bytes_received,
        .seconds = peer_seconds(m),
        .source = m->source.size > 0 ? buffer_text(&m->source) : NULL,
        .address = m->address,
        .prover_name = name_of(m->endpoint, o->knows_prover, o->prover),
        .verifier_name = name_of(m->endpoint, o->knows_verifier, o->verifier),
        .transcript = m->transcript != NULL ? transcript_file_path(m->transcript) : NULL,
    };
}

static json_t *json_of_now(void)
{
    struct timespec now;
    struct tm parts;
    char text[32];
    clock_gettime(CLOCK_REALTIME, &now);
    strftime(text, sizeof text, "%Y-%m-%dT%H:%M:%S", gmtime_r(&now.tv_sec, &parts));
    return json_sprintf("%s.%03ldZ", text, now.tv_nsec / 1000000);
}

/* ---- Records: the transcript is whole before the log names it, and both before the peer hears
 * ---- */

static void lose_record(connection *c, const problem *why)
{
    peer_link *m = c->is.owner;
    m->record_lost = true;
    session_abort(c->is.session, REASON_NOT_RECORDED, why->text);
    /* A dialer prints its outcome, which names the cause unless it was too late to change. */
    if (c->is.listening || session_outcome(c->is.session)->reason != REASON_NOT_RECORDED)
        complain("%s", why->text);
}

static bool wants_transcript(const connection *c)
{
    const peer_link *m = c->is.owner;
    return m->endpoint->config.keeps_aborted || outcome_is_judged(session_outcome(c->is.session));
}

static void release_transcript(connection *c, bool keeps)
{
    peer_link *m = c->is.owner;
    transcript_file_release(m->transcript, keeps);
    m->transcript = NULL;
    session_stop_recording(c->is.session);
}

static void on_logged(void *owner, const problem *failure)
{
    connection *c = owner;
    if (failure != NULL)
        lose_record(c, failure);
    if (!wants_transcript(c)) /* It holds a verdict that has just been withdrawn. */
        release_transcript(c, false);
    connection_close(c);
    release_transcript(c, true);
}

static void log_outcome(connection *c)
{
    const peer_link *m = c->is.owner;
    /* Port scans and health checks propose nothing, and must not cost a sync or fill the disk. */
    if (m->endpoint->log == NULL || session_outcome(c->is.session)->puzzle[0] == 0) {
        on_logged(c, NULL);
        return;
    }
    report r = peer_report(c);
    json_t *entry = json_pack("{s:i, s:o, s:s}", "version", LOG_VERSION, "time", json_of_now(),
                              "role", role_name(c->is.role));
    json_object_update_new(entry, report_json(&r));
    buffer line = {0};
    json_append_line(&line, entry);
    verdict_log_append(m->endpoint->log, span_of(&line), m->transcript, on_logged, c);
    buffer_free(&line);
}

static void on_transcript_changed(void *owner)
{
    connection *c = owner;
    const peer_link *m = c->is.owner;
    transcript_state state = transcript_file_state(m->transcript);
    if (state == TRANSCRIPT_FAILED) {
        lose_record(c, transcript_file_failure(m->transcript));
        release_transcript(c, false);
    }
    if (!m->finishing)
        connection_pause(c, state == TRANSCRIPT_BEHIND);
    else if (state == TRANSCRIPT_STORED || state == TRANSCRIPT_FAILED)
        log_outcome(c);
}

static void on_moved(connection *c)
{
    const peer_link *m = c->is.owner;
    if (m->transcript == NULL)
        return;
    session_take_transcript(c->is.session, transcript_file_pending(m->transcript));
    transcript_file_flush(m->transcript);
    connection_pause(c, transcript_file_state(m->transcript) == TRANSCRIPT_BEHIND);
}

static void open_transcript(connection *c, const char *path)
{
    peer_link *m = c->is.owner;
    m->transcript = transcript_file_open(&m->endpoint->transcripts, path, on_transcript_changed, c);
}

void peer_file_transcript(connection *c)
{
    const peer_link *m = c->is.owner;
    const char *folder = m->endpoint->transcripts.folder;
    if (folder == NULL)
        return;
    char name[33];
    sodium_bin2hex(name, sizeof name, session_outcome(c->is.session)->session.bytes, 16);
    buffer path = {0};
    path_join(&path, folder, name);
    buffer_printf(&path, TRANSCRIPT_EXTENSION);
    open_transcript(c, buffer_text(&path));
    buffer_free(&path);
}

void peer_record(connection *c)
{
    peer_link *m = c->is.owner;
    if (m->transcript == NULL || !wants_transcript(c)) {
        release_transcript(c, false);
        log_outcome(c);
        return;
    }
    m->finishing = true;
    session_transcript_end(c->is.session, transcript_file_pending(m->transcript));
    transcript_file_finish(m->transcript);
}

/* ---- Starting ---- */

/* Without terms, a dialer only pings. */
static connection *start(connection_setup setup, int descriptor, const terms *t,
                         const void *witness)
{
    const peer_link *m = setup.owner;
    endpoint *s = m->endpoint;
    session_setup mine = {.side = s->config.role->side,
                          .group = s->config.group,
                          .identity = &s->identity,
                          .expected_peer = s->config.pins_peer ? s->config.peer : NULL,
                          .protocols = s->config.budget.protocols,
                          .encryption = s->config.encryption,
                          .records = s->config.transcripts != NULL};
    randombytes_buf(mine.seed, sizeof mine.seed);
    setup.session = setup.listening ? session_listen(&mine)
                    : t != NULL     ? session_dial(&mine, t, witness)
                                    : session_ping(&mine, setup.role);
    sodium_memzero(&mine, sizeof mine);
    setup.set = &s->connections;
    setup.moved = on_moved;
    return connection_start(&setup, descriptor);
}

connection *peer_connect(peer_link *m, int descriptor, const connection_hooks *hooks,
                         const terms *t, const void *witness)
{
    const endpoint *s = m->endpoint;
    connection_setup setup = {.hooks = hooks,
                              .owner = m,
                              .role = side_role(s->config.role->side),
                              .listening = t == NULL};
    connection *c = start(setup, descriptor, t, witness);
    if (s->config.transcripts != NULL && s->transcripts.folder == NULL)
        open_transcript(c, s->config.transcripts);
    return c;
}

connection *peer_ping(peer_link *m, int descriptor, const connection_hooks *hooks, role r)
{
    return start((connection_setup){.hooks = hooks, .owner = m, .role = r}, descriptor, NULL, NULL);
}
