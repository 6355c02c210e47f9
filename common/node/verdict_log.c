#include "common/node/verdict_log.h"

#include <errno.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/base/complain.h"
#include "common/base/file.h"
#include "common/base/folder.h"
#include "common/base/memory.h"
#include "common/net/pool.h"
#include "common/node/log_file.h"

typedef struct {
    list link;
    deadline deadline;
    verdict_log *log;
    buffer line;
    transcript_file *named; /* Or NULL. */
    verdict_log_callback *done;
    void *owner;
    bool in_batch;
    bool expired; /* Its owner has been told that it failed. Under the log's lock. */
} entry;

struct verdict_log {
    const char *path;
    double timeout;
    loop_clock *clock;
    pool *pool;
    lane lane;
    list waiting;
    bool writing, is_stream;
    atomic_bool is_stale;

    /* The pool's one thread has these while `writing`, and the file always. */
    log_file file;
    list batch;
    bool failed;
    bool has_strays; /* Lines that failed are in the file for good. */
    problem why;

    /* The loop and the writer agree through these on whether a line came in time. */
    pthread_mutex_t lock;
    size_t unexpired;
    bool committed;
    const char *awaited;
};

/* ---- The writer ---- */

static void open_afresh(verdict_log *j, log_file fresh)
{
    if (close(j->file.descriptor) != 0)
        complain("cannot close the old log: %s", strerror(errno));
    j->file = fresh;
    j->is_stale = false;
}

static void reopen(const task *t)
{
    verdict_log *j = t->owner;
    log_file fresh;
    problem why;
    if (log_file_open(&fresh, j->path, false, &why)) {
        open_afresh(j, fresh);
    } else {
        j->is_stale = true;
        complain("%s; keeping the old one", why.text);
    }
}

/* Appends the lines that are still wanted to `out`, if there is one, and counts them. */
static size_t gather(verdict_log *j, buffer *out, const char *awaited)
{
    pthread_mutex_lock(&j->lock);
    size_t count = j->unexpired;
    j->awaited = awaited;
    for (list *at = j->batch.next; out != NULL && at != &j->batch; at = at->next) {
        const entry *e = LIST_ITEM(at, entry, link);
        if (!e->expired)
            buffer_append(out, e->line.data, e->line.size);
    }
    pthread_mutex_unlock(&j->lock);
    return count;
}

/* Fails if one of the `count` lines has expired since it was gathered. */
static bool commit(verdict_log *j, size_t count)
{
    pthread_mutex_lock(&j->lock);
    bool committed = j->committed = j->unexpired == count;
    pthread_mutex_unlock(&j->lock);
    return committed;
}

static bool cannot(verdict_log *j, const char *verb)
{
    return FAIL(&j->why, "cannot %s the log %s: %s", verb, j->path, strerror(errno));
}

/* A line that expires on its way to the disk is taken out again, since its peer was told that
 * there is no record. */
static bool write_acquired(verdict_log *j)
{
    for (;;) {
        buffer lines = {0};
        size_t count = gather(j, &lines, "the disk");
        bool ok = count == 0 || log_file_append(&j->file, span_of(&lines)) || cannot(j, "write");
        buffer_free(&lines);
        if (ok && commit(j, count))
            return true;
        j->has_strays |= ok && j->file.is_stream;
        if (!log_file_undo(&j->file)) {
            complain("cannot take a failed line out of %s: %s", j->path, strerror(errno));
            ok = ok && cannot(j, "mend");
            j->has_strays = log_file_has_grown(&j->file);
        }
        if (!ok)
            return false;
    }
}

static bool write_batch(verdict_log *j)
{
    if (log_file_is_deleted(&j->file)) {
        log_file fresh;
        if (!log_file_open(&fresh, j->path, false, &j->why))
            return false;
        open_afresh(j, fresh);
    }
    while (!log_file_acquire(&j->file)) {
        if (errno != EAGAIN)
            return cannot(j, "lock");
        if (gather(j, NULL, j->file.is_stream ? "its reader" : "another process's lock") == 0)
            return true;
    }
    bool ok = write_acquired(j);
    log_file_release(&j->file);
    return ok;
}

static void run_batch(const task *t)
{
    verdict_log *j = t->owner;
    j->has_strays = false;
    j->failed = !write_batch(j);
}

/* ---- The loop ---- */

static void entry_free(entry *e, bool is_in_file)
{
    if (e->named != NULL)
        transcript_file_unpin(e->named, is_in_file);
    list_remove(&e->link);
    deadline_stop(&e->deadline);
    buffer_free(&e->line);
    free(e);
}

static void start_batch(verdict_log *j);

static void on_batch_done(const task *t)
{
    verdict_log *j = t->owner;
    for (list *at = j->batch.next; at != &j->batch;) {
        entry *e = LIST_ITEM(at, entry, link);
        at = at->next;
        if (!e->expired)
            e->done(e->owner, j->failed ? &j->why : NULL);
        entry_free(e, j->has_strays || (!e->expired && !j->failed));
    }
    j->writing = false;
    start_batch(j);
}

static void start_batch(verdict_log *j)
{
    if (j->writing || list_empty(&j->waiting))
        return;
    j->writing = true;
    j->committed = false;
    j->unexpired = 0;
    do { /* A stream with room takes one line without blocking, but maybe no more. */
        LIST_ITEM(j->waiting.next, entry, link)->in_batch = true;
        list_append(&j->batch, j->waiting.next);
        j->unexpired++;
    } while (!list_empty(&j->waiting) && !j->is_stream);
    pool_submit(j->pool, &j->lane, (task){.run = run_batch, .done = on_batch_done, .owner = j});
}

static void on_deadline(deadline *d)
{
    entry *e = LIST_ITEM(d, entry, deadline);
    verdict_log *j = e->log;
    pthread_mutex_lock(&j->lock);
    e->expired = !e->in_batch || !j->committed;
    j->unexpired -= e->in_batch && e->expired;
    const char *awaited = j->awaited;
    pthread_mutex_unlock(&j->lock);
    if (!e->expired)
        return;
    problem why;
    problem_set(&why, "cannot write the log %s: timed out waiting for %s", j->path, awaited);
    e->done(e->owner, &why);
    if (!e->in_batch)
        entry_free(e, false);
}

void verdict_log_append(verdict_log *j, span line, transcript_file *named,
                        verdict_log_callback *done, void *owner)
{
    entry *e =
        duplicate(&(entry){.log = j, .named = named, .done = done, .owner = owner}, sizeof *e);
    if (named != NULL)
        transcript_file_pin(named);
    buffer_append(&e->line, line.data, line.size);
    list_append(&j->waiting, &e->link);
    deadline_start(&e->deadline, j->clock, j->timeout, on_deadline);
    start_batch(j);
}

bool verdict_log_check(const char *path, problem *why)
{
    bool is_folder = path_is_folder(path);
    if (is_folder || !path_is_writable(path))
        return FAIL(why, "cannot open the log %s: %s", path, strerror(is_folder ? EISDIR : errno));
    return log_file_recognise(path, why);
}

verdict_log *verdict_log_open(loop_clock *clock, const char *path, double timeout, problem *why)
{
    log_file file;
    if (!log_file_open(&file, path, true, why))
        return NULL;
    verdict_log *j = allocate(1, sizeof *j);
    *j = (verdict_log){.path = path,
                       .timeout = timeout,
                       .clock = clock,
                       .file = file,
                       .is_stream = file.is_stream,
                       .awaited = "the disk"};
    j->pool = pool_new(clock->beat.loop, 1, THREAD_STACK_TO_WAIT);
    list_init(&j->waiting);
    list_init(&j->batch);
    pthread_mutex_init(&j->lock, NULL);
    return j;
}

void verdict_log_reopen(verdict_log *j)
{
    pool_submit(j->pool, &j->lane, (task){.run = reopen, .owner = j});
}

bool verdict_log_is_stale(verdict_log *j)
{
    return j->is_stale;
}

void verdict_log_free(verdict_log *j)
{
    if (j == NULL)
        return;
    pool_free(j->pool);
    if (close(j->file.descriptor) != 0)
        complain("cannot close the log %s: %s", j->path, strerror(errno));
    pthread_mutex_destroy(&j->lock);
    free(j);
}
