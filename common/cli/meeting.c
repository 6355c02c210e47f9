#include "common/cli/meeting.h"

#include <sodium.h>
#include <time.h>

#include "common/cli/process.h"

enum {
    LOG_VERSION = 1
};

void meeting_init(meeting *m, station *s, const char *peer_address)
{
    *m = (meeting){.station = s, .started = uv_hrtime()};
    snprintf(m->address, sizeof m->address, "%s", peer_address);
}

connection *meeting_connect(meeting *m, int descriptor, const connection_hooks *hooks,
                            const terms *t, const void *witness, tape *recording)
{
    station *s = m->station;
    session_setup mine = {.side = s->persona->side,
                          .group = process_group(),
                          .identity = &s->identity,
                          .expected_peer = s->pins_peer ? s->peer : NULL};
    randombytes_buf(mine.seed, sizeof mine.seed);
    connection_setup setup = {
        .hub = &s->hub,
        .hooks = hooks,
        .owner = m,
        .session = t != NULL ? session_dial(&mine, t, witness) : session_listen(&mine),
        .tape = recording,
        .role = side_role(mine.side),
        .listening = t == NULL,
    };
    sodium_memzero(&mine, sizeof mine);
    return connection_start(&setup, descriptor);
}

void meeting_file_transcript(connection *c)
{
    const meeting *m = c->is.owner;
    char name[33];
    sodium_bin2hex(name, sizeof name, session_outcome(c->is.session)->session.bytes, 16);
    buffer path = {0};
    buffer_printf(&path, "%s/%s.transcript", m->station->transcripts, name);
    problem why;
    if (!tape_open(c->is.tape, buffer_text(&path), &why))
        session_abort(c->is.session, REASON_NOT_RECORDED, why.text);
    buffer_free(&path);
}

double meeting_seconds(const meeting *m)
{
    return (double)(uv_hrtime() - m->started) / 1e9;
}

static const char *name_of(const station *s, bool known, const uint8_t key[KEY_BYTES])
{
    const char *name = known ? roster_find(&s->roster, key) : NULL;
    return name != NULL && name[0] != 0 ? name : NULL;
}

report meeting_report(const connection *c)
{
    const meeting *m = c->is.owner;
    const outcome *o = session_outcome(c->is.session);
    return (report){
        .outcome = o,
        .bytes_sent = c->bytes_sent,
        .bytes_received = c->bytes_received,
        .seconds = meeting_seconds(m),
        .source = m->source.size > 0 ? buffer_text(&m->source) : NULL,
        .address = m->address,
        .prover_name = name_of(m->station, o->knows_prover, o->prover),
        .verifier_name = name_of(m->station, o->knows_verifier, o->verifier),
        .transcript = connection_keeps_tape(c) ? tape_path(c->is.tape) : NULL,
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
    meeting *m = c->is.owner;
    if (failure != NULL) {
        m->log_failed = true;
        complain("%s", failure->text);
        session_abort(c->is.session, REASON_NOT_RECORDED, failure->text);
    }
    connection_close(c);
}

void meeting_record(connection *c)
{
    const meeting *m = c->is.owner;
    /* Port scans and health checks propose nothing, and must not cost a sync or fill the disk. */
    if (m->station->journal == NULL || session_outcome(c->is.session)->puzzle[0] == 0) {
        connection_close(c);
        return;
    }
    report r = meeting_report(c);
    json_t *entry = json_pack("{s:i, s:o, s:s}", "version", LOG_VERSION, "time", json_of_now(),
                              "role", role_name(c->is.role));
    json_object_update_new(entry, report_json(&r));
    buffer line = {0};
    json_append_line(&line, entry);
    journal_append(m->station->journal, span_of(&line), on_logged, c);
    buffer_free(&line);
}
