#include "common/node/endpoint.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/base/file.h"
#include "common/node/keys.h"

enum {
    EXIT_CHECK_MILLISECONDS = 250,
    EXIT_CHECKS_FOR_DRAFTS = 8
};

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
                    .connections.proof_timeout = config->proof_timeout};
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
    loop_clock_start(&s->connections.clock, &s->connections.loop);
    s->connections.pool = endpoint_new_pool(s, config->threads, THREAD_STACK_TO_COMPUTE);
    s->transcripts = (transcript_store){.clock = &s->connections.clock,
                                        .timeout = config->record_timeout,
                                        .most_bytes = config->most_transcript_bytes};
    if (config->transcripts != NULL)
        transcript_store_open(&s->transcripts);
    return true;
}

pool *endpoint_new_pool(endpoint *s, unsigned threads, size_t stack_bytes)
{
    REQUIRE(s->pool_count < COUNT_OF(s->pools));
    s->pools[s->pool_count] = pool_new(&s->connections.loop, threads, stack_bytes);
    return s->pools[s->pool_count++];
}

bool endpoint_open_log(endpoint *s, problem *why)
{
    if (s->config.log_path != NULL)
        s->log = verdict_log_open(&s->connections.clock, s->config.log_path,
                                  s->config.record_timeout, why);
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
    thread_mask_signal(SIG_UNBLOCK, number);
}

static void leave_unless_talking(uv_timer_t *timer)
{
    endpoint *s = timer->data;
    s->abandons_work = connections_count(&s->connections) == 0 &&
                       (s->transcripts.files == 0 || ++s->exit_checks > EXIT_CHECKS_FOR_DRAFTS);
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
    uv_timer_start(&s->exit_timer, leave_unless_talking, EXIT_CHECK_MILLISECONDS,
                   EXIT_CHECK_MILLISECONDS);
    uv_unref((uv_handle_t *)&s->exit_timer);
    while (uv_run(loop, UV_RUN_DEFAULT) != 0)
        if (s->abandons_work)
            return false;

    verdict_log_free(s->log);
    transcript_store_close(&s->transcripts);
    for (size_t i = 0; i < s->pool_count; i++)
        pool_free(s->pools[i]);
    /* Once its handle is closed, a late signal would kill us, and change the exit code. */
    for (size_t i = 0; i < s->signal_count; i++)
        thread_mask_signal(SIG_BLOCK, s->signals[i].signum);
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

bool endpoint_make_transcript_folder(endpoint *s, problem *why)
{
    return endpoint_check_transcript_folder(s, why) &&
           transcript_store_use_folder(&s->transcripts, s->config.transcripts, why);
}
