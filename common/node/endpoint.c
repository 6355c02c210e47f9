#include "common/node/endpoint.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/cli/input.h"
#include "common/cli/limits.h"
#include "common/node/keys.h"

const option endpoint_options[] = {
    {"--key", "FILE", "sign with this key, in place of a fresh one"},
    {"--peer", "PUBLIC_KEY", "talk to this key only"},
    {"--authorized-keys", "FILE", "talk only to the keys in this file"},
    {"--context", "TEXT", "the text that proofs are bound to, such as a contest's name"},
    {"--log", "FILE", "append a JSON line for each outcome"},
    {"--keep-aborted", NULL, "keep the transcript of a proof that aborts, for `audit --dump`"},
    {"--timeout", "SECONDS", "give up on a peer that makes no progress (default 60)"},
    {"--threads", "N", "threads for the arithmetic (default one per core)"},
    {"--json", NULL, "print each outcome as a line of JSON"},
    {"--quiet", NULL, "print no outcomes for people"},
    {0},
};

static bool read_keys(endpoint *s, problem *why)
{
    const char *key_path = option_text(s->args, "--key"), *peer = option_text(s->args, "--peer");
    if (option_text_at(s->args, "--peer", 1) != NULL)
        return FAIL(why, "--peer takes one key; list several with --authorized-keys");
    s->pins_peer = peer != NULL;
    if (s->pins_peer && !key_parse(s->peer, span_of_text(peer)))
        return FAIL(why, "--peer takes the 64 hex digits that keygen printed, not '%s'", peer);
    if (key_path == NULL)
        identity_generate(&s->identity);
    return (key_path == NULL || key_file_load(&s->identity, key_path, why)) &&
           (s->authorized_keys_path == NULL ||
            authorized_keys_load(&s->authorized, s->authorized_keys_path, why));
}

bool endpoint_open(endpoint *s, const role_ops *p, const arguments *args, problem *why)
{
    *s = (endpoint){.connections.timeout = 60,
                    .connections.keeps_aborted = option_text(args, "--keep-aborted") != NULL,
                    .role = p,
                    .args = args,
                    .authorized_keys_path = option_text(args, "--authorized-keys"),
                    .context = option_text(args, "--context"),
                    .log_path = option_text(args, "--log"),
                    .transcripts = option_text(args, "--transcript"),
                    .json = option_text(args, "--json") != NULL,
                    .quiet = option_text(args, "--quiet") != NULL};
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN); /* A file at its size limit is then one more full disk. */
    list_init(&s->connections.idle);
    list_init(&s->connections.engaged);

    read_hints hints;
    uint64_t threads = uv_available_parallelism();
    if (s->context != NULL && strlen(s->context) > CONTEXT_MAX_BYTES)
        return FAIL(why, "--context takes at most %d bytes", CONTEXT_MAX_BYTES);
    if (s->transcripts != NULL && s->transcripts[0] == 0)
        return FAIL(why, "--transcript needs a name");
    if (s->log_path != NULL && strcmp(s->log_path, "-") == 0)
        return FAIL(why, "--log takes a file; --json prints outcomes on standard output");
    if (s->log_path != NULL && !key_file_spared(s->log_path, why))
        return false;
    if (s->connections.keeps_aborted && s->transcripts == NULL)
        return FAIL(why, "--keep-aborted needs --transcript");
    if (!input_hints(&hints, args, why) || !limits_budget(&s->budget, args, why) ||
        !option_number(&threads, args, "--threads", 1, 1024, why) ||
        !option_seconds(&s->connections.timeout, args, "--timeout", why) || !read_keys(s, why))
        return false;

    int error = uv_loop_init(&s->connections.loop);
    if (error != 0)
        return FAIL(why, "cannot start the event loop: %s", uv_strerror(error));
    s->connections.pool = pool_new(&s->connections.loop, (unsigned)threads);
    s->background = pool_new(&s->connections.loop, 1);
    return true;
}

bool endpoint_open_log(endpoint *s, problem *why)
{
    if (s->log_path != NULL)
        s->log = verdict_log_open(&s->connections.loop, s->log_path, why);
    return s->log_path == NULL || s->log != NULL;
}

void endpoint_on_signal(endpoint *s, int number, uv_signal_cb callback, void *owner)
{
    REQUIRE(s->signal_count < COUNT_OF(s->signals));
    uv_signal_t *handle = &s->signals[s->signal_count++];
    uv_signal_init(&s->connections.loop, handle);
    handle->data = owner;
    uv_signal_start(handle, callback, number);
    uv_unref((uv_handle_t *)handle);
}

static void exit_unless_talking(uv_timer_t *timer)
{
    const endpoint *s = timer->data;
    if (s->connections.idle_count + s->connections.engaged_count == 0)
        _exit(program_flush(s->exit_code));
}

static void close_handle(uv_handle_t *handle, void *unused)
{
    (void)unused;
    if (!uv_is_closing(handle))
        uv_close(handle, NULL);
}

static void drain_loop(endpoint *s)
{
    uv_loop_t *loop = &s->connections.loop;
    uv_timer_init(loop, &s->exit_timer);
    s->exit_timer.data = s;
    uv_timer_start(&s->exit_timer, exit_unless_talking, 250, 250);
    uv_unref((uv_handle_t *)&s->exit_timer);
    while (uv_run(loop, UV_RUN_DEFAULT) != 0) {
    }

    verdict_log_free(s->log);
    pool_free(s->connections.pool);
    pool_free(s->background);
    /* Once its handle is closed, a late signal would kill us, and change the exit code. */
    sigset_t late;
    sigemptyset(&late);
    for (size_t i = 0; i < s->signal_count; i++)
        sigaddset(&late, s->signals[i].signum);
    pthread_sigmask(SIG_BLOCK, &late, NULL);
    uv_walk(loop, close_handle, NULL);
    uv_run(loop, UV_RUN_DEFAULT);
    REQUIRE(uv_loop_close(loop) == 0);
}

int endpoint_close(endpoint *s, int exit_code)
{
    s->exit_code = exit_code;
    if (s->connections.pool != NULL)
        drain_loop(s);
    identity_wipe(&s->identity);
    authorized_keys_free(&s->authorized);
    return exit_code;
}

bool endpoint_admits(const endpoint *s, const uint8_t key[KEY_BYTES])
{
    return s->authorized_keys_path == NULL || authorized_keys_find(&s->authorized, key) != NULL;
}

bool endpoint_check_transcript_folder(const endpoint *s, problem *why)
{
    struct stat existing;
    if (stat(s->transcripts, &existing) == 0 && !S_ISDIR(existing.st_mode))
        return FAIL(why, "%s is not a folder, which several transcripts need", s->transcripts);
    return path_is_writable(s->transcripts) ||
           FAIL(why, "cannot keep transcripts in %s: %s", s->transcripts, strerror(errno));
}

bool endpoint_make_transcript_folder(const endpoint *s, problem *why)
{
    return endpoint_check_transcript_folder(s, why) &&
           (mkdir(s->transcripts, 0777) == 0 || errno == EEXIST ||
            FAIL(why, "cannot make the folder %s: %s", s->transcripts, strerror(errno)));
}
