#include "common/net/pool.h"

#include <stdlib.h>

#include "common/base/memory.h"
#include "common/base/problem.h"

typedef struct {
    list link;
    task task;
} entry;

struct pool {
    uv_async_t wakeup;
    size_t outstanding, stack_bytes;

    pthread_mutex_t lock; /* Guards all that follows, and the lanes. */
    pthread_cond_t wanted;
    list turns, finished;
    unsigned threads, started, asleep, running, running_large;
    bool stopping;
    pthread_t *workers;
};

static entry *first_of(const list *entries)
{
    return LIST_ITEM(entries->next, entry, link);
}

static lane *next_lane(const pool *p)
{
    bool any = p->running < p->threads;
    if (!any && (p->running > p->threads || p->running_large == 0))
        return NULL;
    for (list *at = p->turns.next; at != &p->turns; at = at->next) {
        lane *l = LIST_ITEM(at, lane, turn);
        if (any || first_of(&l->tasks)->task.small)
            return l;
    }
    return NULL;
}

static void *work(void *argument);

/* One worker at a time: each that takes a task rouses the next. */
static void rouse_and_unlock(pool *p)
{
    bool needed = next_lane(p) != NULL, wake = needed && p->asleep > 0;
    if (needed && p->started == p->running)
        p->started += thread_start(&p->workers[p->started], p->stack_bytes, work, p);
    pthread_mutex_unlock(&p->lock);
    if (wake)
        pthread_cond_signal(&p->wanted);
}

static void run_first(pool *p, lane *l)
{
    entry *e = first_of(&l->tasks);
    list_remove(&e->link);
    if (list_empty(&l->tasks))
        list_remove(&l->turn);
    else
        list_append(&p->turns, &l->turn);
    p->running++;
    p->running_large += !e->task.small;
    rouse_and_unlock(p);
    e->task.run(&e->task);
    pthread_mutex_lock(&p->lock);

    p->running--;
    p->running_large -= !e->task.small;
    list_append(&p->finished, &e->link);
    pthread_mutex_unlock(&p->lock); /* The loop takes it as soon as it wakes. */
    uv_async_send(&p->wakeup);
    pthread_mutex_lock(&p->lock);
}

static void *work(void *argument)
{
    pool *p = argument;
    pthread_mutex_lock(&p->lock);
    while (!p->stopping) {
        lane *l = next_lane(p);
        if (l != NULL) {
            run_first(p, l);
        } else {
            p->asleep++;
            pthread_cond_wait(&p->wanted, &p->lock); /* NOLINT(*spuriously*,cert-con*): loops. */
            p->asleep--;
        }
    }
    pthread_mutex_unlock(&p->lock);
    return NULL;
}

static void move_all(list *to, list *from)
{
    while (!list_empty(from))
        list_append(to, from->next);
}

static void on_wakeup(uv_async_t *wakeup)
{
    pool *p = wakeup->data;
    list finished;
    list_init(&finished);
    pthread_mutex_lock(&p->lock);
    move_all(&finished, &p->finished);
    pthread_mutex_unlock(&p->lock);

    for (list *at = finished.next; at != &finished;) {
        entry *e = LIST_ITEM(at, entry, link);
        at = at->next; /* NOLINT(clang-analyzer-unix.Malloc): no entry links to itself. */
        if (--p->outstanding == 0)
            uv_unref((uv_handle_t *)wakeup);
        if (e->task.done != NULL)
            e->task.done(&e->task);
        free(e);
    }
}

pool *pool_new(uv_loop_t *loop, unsigned threads, size_t stack_bytes)
{
    pool *p = allocate(1, sizeof *p);
    REQUIRE(uv_async_init(loop, &p->wakeup, on_wakeup) == 0);
    uv_unref((uv_handle_t *)&p->wakeup);
    p->wakeup.data = p;
    pthread_mutex_init(&p->lock, NULL);
    pthread_cond_init(&p->wanted, NULL);
    list_init(&p->turns);
    list_init(&p->finished);
    p->threads = threads;
    p->stack_bytes = stack_bytes;
    p->workers = allocate(threads + 1, sizeof *p->workers);
    thread_start_or_exit(&p->workers[p->started++], stack_bytes, work, p);
    return p;
}

void pool_submit(pool *p, lane *l, task t)
{
    entry *e = duplicate(&(entry){.task = t}, sizeof *e);
    p->outstanding++;
    uv_ref((uv_handle_t *)&p->wakeup);

    pthread_mutex_lock(&p->lock);
    if (l->turn.next == NULL) {
        list_init(&l->tasks);
        list_append(&p->turns, &l->turn);
    }
    list_append(&l->tasks, &e->link);
    rouse_and_unlock(p);
}

void pool_cancel(pool *p, lane *l, const void *owner)
{
    pthread_mutex_lock(&p->lock);
    if (l->turn.next != NULL) {
        for (list *at = l->tasks.next; at != &l->tasks;) {
            entry *e = LIST_ITEM(at, entry, link);
            at = at->next;
            if (e->task.owner == owner)
                list_append(&p->finished, &e->link);
        }
        if (list_empty(&l->tasks))
            list_remove(&l->turn);
        uv_async_send(&p->wakeup);
    }
    rouse_and_unlock(p);
}

static void on_closed(uv_handle_t *wakeup)
{
    free(wakeup->data);
}

void pool_free(pool *p)
{
    REQUIRE(p->outstanding == 0);
    pthread_mutex_lock(&p->lock);
    p->stopping = true;
    pthread_cond_broadcast(&p->wanted);
    pthread_mutex_unlock(&p->lock);
    for (unsigned i = 0; i < p->started; i++)
        pthread_join(p->workers[i], NULL);
    pthread_cond_destroy(&p->wanted);
    pthread_mutex_destroy(&p->lock);
    free(p->workers);
    uv_close((uv_handle_t *)&p->wakeup, on_closed);
}
