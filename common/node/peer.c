#include "common/node/peer.h"

#include <sodium.h>
#include <time.h>

#include "common/base/complain.h"

enum {
    LOG_VERSION = 1
};

void peer_init(peer_link *m, endpoint *s, const char *peer_address)
{
    *m = (peer_link){.endpoint = s, .started = uv_hrtime()};
    snprintf(m->address, sizeof m->address, "%s", peer_address);
}

connection *peer_connect(peer_link *m, int descriptor, const connection_hooks *hooks,
                         const terms *t, const void *witness, transcript_file *recording)
{
    endpoint *s = m->endpoint;
    session_setup mine = {.side = s->config.role->side,
                          .group = s->config.group,
                          .identity = &s->identity,
                          .expected_peer = s->config.pins_peer ? s->config.peer : NULL,
                          .protocols = s->config.budget.protocols,
                          .records = recording != NULL};
    randombytes_buf(mine.seed, sizeof mine.seed);
    connection_setup setup = {
        .set = &s->connections,
        .hooks = hooks,
        .owner = m,
        .session = t != NULL ? session_dial(&mine, t, witness) : session_listen(&mine),
        .transcript = recording,
        .role = side_role(mine.side),
        .listening = t == NULL,
    };
    sodium_memzero(&mine, sizeof mine);
    return connection_start(&setup, descriptor);
}

void peer_file_transcript(connection *c)
{
    const peer_link *m = c->is.owner;
    char name[33];
    sodium_bin2hex(name, sizeof name, session_outcome(c->is.session)->session.bytes, 16);
    buffer path = {0};
    buffer_printf(&path, "%s/%s.transcript", m->endpoint->config.transcripts, name);
    problem why;
    if (!transcript_file_open(c->is.transcript, buffer_text(&path), &why))
        session_abort(c->is.session, REASON_NOT_RECORDED, why.text);
    buffer_free(&path);
}

double peer_seconds(const peer_link *m)
{
    return (double)(uv_hrtime() - m->started) / 1e9;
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
        .transcript =
            connection_keeps_transcript(c) ? transcript_file_path(c->is.transcript) : NULL,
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

static void on_logged(void *owner, const problem *failure)
{
    connection *c = owner;
    peer_link *m = c->is.owner;
    if (failure != NULL) {
        m->log_failed = true;
        complain("%s", failure->text);
        session_abort(c->is.session, REASON_NOT_RECORDED, failure->text);
    }
    connection_close(c);
}

void peer_record(connection *c)
{
    const peer_link *m = c->is.owner;
    /* Port scans and health checks propose nothing, and must not cost a sync or fill the disk. */
    if (m->endpoint->log == NULL || session_outcome(c->is.session)->puzzle[0] == 0) {
        connection_close(c);
        return;
    }
    report r = peer_report(c);
    json_t *entry = json_pack("{s:i, s:o, s:s}", "version", LOG_VERSION, "time", json_of_now(),
                              "role", role_name(c->is.role));
    json_object_update_new(entry, report_json(&r));
    buffer line = {0};
    json_append_line(&line, entry);
    verdict_log_append(m->endpoint->log, span_of(&line), on_logged, c);
    buffer_free(&line);
}
