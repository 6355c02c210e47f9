#include "common/node/endpoint.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/base/file.h"
#include "common/node/keys.h"

static bool read_keys(endpoint *s, problem *why)
{
    const char *key_path = s->config.key_path;
    if (key_path == NULL)
        identity_generate(&s->identity);
    return (key_path == NULL || key_file_load(&s->identity, key_path, why)) &&
           (s->config.authorized_keys_path == NULL ||
            authorized_keys_load(&s->authorized, s->config.authorized_keys_path, why));
}

bool endpoint_open(endpoint *s, const endpoint_config *config, problem *why)
{
    *s = (endpoint){.config = *config,
                    .connections.timeout = config->timeout,
                    .connections.keeps_aborted = config->keeps_aborted};
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN); /* A file at its size limit is then one more full disk. */
    list_init(&s->connections.idle);
    list_init(&s->connections.engaged);

    if ((s->config.log_path != NULL && !key_file_spared(s->config.log_path, why)) ||
        !read_keys(s, why))
        return false;

    int error = uv_loop_init(&s->connections.loop);
    if (error != 0)
        return FAIL(why, "cannot start the event loop: %s", uv_strerror(error));
    s->connections.pool = pool_new(&s->connections.loop, config->threads);
    s->background = pool_new(&s->connections.loop, 1);
    return true;
}

bool endpoint_open_log(endpoint *s, problem *why)
{
    if (s->config.log_path != NULL)
        s->log = verdict_log_open(&s->connections.loop, s->config.log_path, why);
    return s->config.log_path == NULL || s->log != NULL;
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

static void leave_unless_talking(uv_timer_t *timer)
{
    endpoint *s = timer->data;
    s->abandons_work = s->connections.idle_count + s->connections.engaged_count == 0;
    if (s->abandons_work)
        uv_stop(timer->loop);
}

static void close_handle(uv_handle_t *handle, void *unused)
{
    (void)unused;
    if (!uv_is_closing(handle))
        uv_close(handle, NULL);
}

static bool drain_loop(endpoint *s)
{
    uv_loop_t *loop = &s->connections.loop;
    uv_timer_init(loop, &s->exit_timer);
    s->exit_timer.data = s;
    uv_timer_start(&s->exit_timer, leave_unless_talking, 250, 250);
    uv_unref((uv_handle_t *)&s->exit_timer);
    while (uv_run(loop, UV_RUN_DEFAULT) != 0)
        if (s->abandons_work)
            return false;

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
    return true;
}

bool endpoint_close(endpoint *s)
{
    if (s->connections.pool != NULL && !drain_loop(s))
        return false;
    identity_wipe(&s->identity);
    authorized_keys_free(&s->authorized);
    return true;
}

bool endpoint_admits(const endpoint *s, const uint8_t key[KEY_BYTES])
{
    return s->config.authorized_keys_path == NULL ||
           authorized_keys_find(&s->authorized, key) != NULL;
}

bool endpoint_check_transcript_folder(const endpoint *s, problem *why)
{
    struct stat existing;
    if (stat(s->config.transcripts, &existing) == 0 && !S_ISDIR(existing.st_mode))
        return FAIL(why, "%s is not a folder, which several transcripts need",
                    s->config.transcripts);
    return path_is_writable(s->config.transcripts) ||
           FAIL(why, "cannot keep transcripts in %s: %s", s->config.transcripts, strerror(errno));
}

bool endpoint_make_transcript_folder(const endpoint *s, problem *why)
{
    return endpoint_check_transcript_folder(s, why) &&
           (mkdir(s->config.transcripts, 0777) == 0 || errno == EEXIST ||
            FAIL(why, "cannot make the folder %s: %s", s->config.transcripts, strerror(errno)));
}
