#include "common/net/dial.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "common/base/clock.h"
#include "common/base/memory.h"

static void free_handle(uv_handle_t *handle)
{
    free(handle);
}

static void raise_flag(uv_handle_t *handle)
{
    *(bool *)handle->data = true;
    uv_stop(handle->loop);
}

static void on_alarm(uv_timer_t *timer)
{
    raise_flag((uv_handle_t *)timer);
}

void loop_wait(uv_loop_t *loop, const bool *done, const bool *cancelled, double seconds)
{
    bool late = false;
    uv_timer_t *timer = allocate(1, sizeof *timer);
    uv_update_time(loop);
    uv_timer_init(loop, timer);
    timer->data = &late;
    timer_after(timer, on_alarm, seconds);
    while (!*done && !*cancelled && !late)
        uv_run(loop, UV_RUN_DEFAULT);
    uv_close((uv_handle_t *)timer, free_handle);
}

/* getaddrinfo cannot be interrupted, so a look-up may outlive the wait for it. */
typedef struct {
    lane lane;
    address name;
    struct addrinfo *found;
    problem why;
    bool done, abandoned;
} lookup;

static void lookup_free(lookup *l)
{
    if (l->found != NULL)
        freeaddrinfo(l->found);
    free(l);
}

static void look_up(const task *t)
{
    lookup *l = t->item;
    l->found = address_resolve(&l->name, &l->why);
}

static void on_looked_up(const task *t)
{
    lookup *l = t->item;
    l->done = true;
    if (l->abandoned)
        lookup_free(l);
    else
        uv_stop(t->owner);
}

static void on_writable(uv_poll_t *poll, int status, int events)
{
    (void)status;
    (void)events;
    raise_flag((uv_handle_t *)poll);
}

/* Returns 0 or an errno. */
static int await_connection(uv_loop_t *loop, int descriptor, const struct addrinfo *a,
                            const bool *cancelled, double seconds)
{
    bool answered = false;
    uv_poll_t *poll = allocate(1, sizeof *poll);
    REQUIRE(uv_poll_init(loop, poll, descriptor) == 0); /* It makes the socket non-blocking. */
    poll->data = &answered;
    int error = connect(descriptor, a->ai_addr, a->ai_addrlen) == 0 ? 0 : errno;
    if (error == EINPROGRESS) {
        uv_poll_start(poll, UV_WRITABLE, on_writable);
        loop_wait(loop, &answered, cancelled, seconds);
        error = ETIMEDOUT;
        if (answered)
            getsockopt(descriptor, SOL_SOCKET, SO_ERROR, &error, &(socklen_t){sizeof error});
    }
    uv_close((uv_handle_t *)poll, free_handle);
    return error;
}

static reason try_each(int *descriptor, uv_loop_t *loop, const struct addrinfo *all,
                       const bool *cancelled, double give_up_at, problem *why)
{
    double untried = 0;
    for (const struct addrinfo *a = all; a != NULL; a = a->ai_next)
        untried++;
    reason r = REASON_NETWORK;
    buffer failures = {0};
    for (const struct addrinfo *a = all; a && r != REASON_OK && !*cancelled; a = a->ai_next) {
        double share = (give_up_at - clock_seconds()) / untried--;
        *descriptor = socket(a->ai_family, SOCK_STREAM, 0);
        int error =
            *descriptor < 0 ? errno : await_connection(loop, *descriptor, a, cancelled, share);
        r = error == 0 ? REASON_OK : error == ETIMEDOUT ? REASON_TIMEOUT : REASON_NETWORK;
        if (error == 0)
            break;
        if (*descriptor >= 0)
            close(*descriptor);
        char text[ADDRESS_TEXT_SIZE];
        address_format(text, a->ai_addr, a->ai_addrlen);
        buffer_printf(&failures, "%s%s: %s", a == all ? "" : "; ", text, uv_strerror(-error));
    }
    problem_set(why, "cannot connect to %s", buffer_text(&failures));
    buffer_free(&failures);
    return r;
}

reason dial(int *descriptor, connection_set *h, const address *to, const bool *cancelled,
            problem *why)
{
    double give_up_at = clock_seconds() + h->timeout;
    lookup *l = duplicate(&(lookup){.name = *to}, sizeof *l);
    pool_submit(h->pool, &l->lane, (task){look_up, on_looked_up, &h->loop, l, true});
    loop_wait(&h->loop, &l->done, cancelled, h->timeout);

    reason r = REASON_NETWORK;
    if (!l->done) {
        l->abandoned = true;
        problem_set(why, "cannot resolve '%s': timed out", to->host);
        r = REASON_TIMEOUT;
    } else {
        *why = l->why;
        if (l->found != NULL)
            r = try_each(descriptor, &h->loop, l->found, cancelled, give_up_at, why);
        lookup_free(l);
    }
    if (r == REASON_OK || !*cancelled)
        return r;
    problem_set(why, "interrupted");
    return REASON_CANCELLED;
}
