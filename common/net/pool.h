/* Worker threads for an event loop. Lanes take turns, a task each. While large tasks fill the pool,
 * one more worker runs small ones, which would otherwise wait for a huge cut to end.
 *
 * libuv's own pool is first come, first served, and cannot be left behind at exit. */
#pragma once

#include <uv.h>

#include "common/net/list.h"
#include "common/net/thread.h"

typedef struct pool pool;

/* Tasks that start in order. Starts as {0}, and must outlive them. */
typedef struct {
    list turn, tasks;
} lane;

typedef struct task {
    void (*run)(const struct task *t);  /* On a worker. */
    void (*done)(const struct task *t); /* Or NULL. Later, on the loop, even if cancelled. */
    void *owner, *item;
    bool small;
} task;

/* One thread starts now, so that the work gets done even if the system later refuses more. The
 * rest start when they are first needed. All calls are for the loop's thread. */
pool *pool_new(uv_loop_t *loop, unsigned threads, size_t stack_bytes);

/* The loop stays alive until the task is done. */
void pool_submit(pool *p, lane *l, task t);

/* An owner's tasks in the lane that have not started will be done without being run. */
void pool_cancel(pool *p, lane *l, const void *owner);

/* Every task must be done. The loop must run once more to finish it. */
void pool_free(pool *p);
