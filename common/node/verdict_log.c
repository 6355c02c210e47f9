#include "common/node/verdict_log.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/base/complain.h"
#include "common/base/file.h"
#include "common/base/folder.h"
#include "common/base/memory.h"
#include "common/net/pool.h"

typedef struct {
    buffer lines;
    struct waiter {
        verdict_log_callback *done;
        void *owner;
    } * waiters;
    size_t count, capacity;
    bool failed;
    problem why;
} bundle;

struct verdict_log {
    const char *path;
    int descriptor; /* The pool's one thread owns it. */
    pool *pool;
    lane lane;
    bundle *gathering;
    bool writing;
};

static bool cannot_open(const char *path, problem *why)
{
    return FAIL(why, "cannot open the log %s: %s", path, strerror(errno));
}

static bool open_log(int *descriptor, const char *path, problem *why)
{
    struct stat file;
    bool is_new = stat(path, &file) != 0;
    int access_mode = is_new || S_ISREG(file.st_mode) ? O_RDWR : O_WRONLY;
    *descriptor = open(path, access_mode | O_APPEND | O_CREAT | O_CLOEXEC, 0644);
    if (*descriptor < 0)
        return cannot_open(path, why);
    if (!is_new || folder_sync_of(path))
        return true;
    cannot_open(path, why);
    close(*descriptor);
    return false;
}

bool verdict_log_check(const char *path, problem *why)
{
    struct stat file;
    if (stat(path, &file) == 0 && S_ISDIR(file.st_mode)) {
        errno = EISDIR;
        return cannot_open(path, why);
    }
    return path_is_writable(path) || cannot_open(path, why);
}

verdict_log *verdict_log_open(uv_loop_t *loop, const char *path, problem *why)
{
    verdict_log j = {.path = path};
    if (!open_log(&j.descriptor, path, why))
        return NULL;
    j.pool = pool_new(loop, 1);
    return duplicate(&j, sizeof j);
}

/* A crash can leave half a line. It is ended, so that it spoils no other. */
static bool end_torn_line(int descriptor, off_t size)
{
    char last = '\n';
    return size <= 0 || pread(descriptor, &last, 1, size - 1) != 1 || last == '\n' ||
           file_write_all(descriptor, span_of_text("\n"));
}

static void write_bundle(const task *t)
{
    const verdict_log *j = t->owner;
    bundle *b = t->item;
    flock(j->descriptor, LOCK_EX); /* Several daemons may share the file. */
    off_t size = lseek(j->descriptor, 0, SEEK_END);
    b->failed = !end_torn_line(j->descriptor, size) ||
                !file_write_all(j->descriptor, span_of(&b->lines)) ||
                (fdatasync(j->descriptor) != 0 && errno != EINVAL); /* A pipe cannot be synced. */
    if (b->failed) {
        problem_set(&b->why, "cannot write the log %s: %s", j->path, strerror(errno));
        if (size >= 0 && ftruncate(j->descriptor, size) != 0 && errno != EINVAL)
            complain("cannot take an unfinished line out of %s: %s", j->path, strerror(errno));
    }
    flock(j->descriptor, LOCK_UN);
}

static void write_gathered(verdict_log *j);

static void on_written(const task *t)
{
    verdict_log *j = t->owner;
    bundle *b = t->item;
    for (size_t i = 0; i < b->count; i++)
        b->waiters[i].done(b->waiters[i].owner, b->failed ? &b->why : NULL);
    buffer_free(&b->lines);
    free(b->waiters);
    free(b);
    j->writing = false;
    write_gathered(j);
}

static void write_gathered(verdict_log *j)
{
    if (j->writing || j->gathering == NULL)
        return;
    pool_submit(j->pool, &j->lane, (task){write_bundle, on_written, j, j->gathering, false});
    j->gathering = NULL;
    j->writing = true;
}

void verdict_log_append(verdict_log *j, span line, verdict_log_callback *done, void *owner)
{
    if (j->gathering == NULL)
        j->gathering = allocate(1, sizeof *j->gathering);
    bundle *b = j->gathering;
    buffer_append(&b->lines, line.data, line.size);
    b->waiters = grow(b->waiters, &b->capacity, b->count + 1, sizeof *b->waiters);
    b->waiters[b->count++] = (struct waiter){done, owner};
    write_gathered(j);
}

static void reopen(const task *t)
{
    verdict_log *j = t->owner;
    int descriptor;
    problem why;
    if (open_log(&descriptor, j->path, &why)) {
        close(j->descriptor);
        j->descriptor = descriptor;
    } else {
        complain("%s; keeping the old one", why.text);
    }
}

void verdict_log_reopen(verdict_log *j)
{
    pool_submit(j->pool, &j->lane, (task){.run = reopen, .owner = j});
}

void verdict_log_free(verdict_log *j)
{
    if (j == NULL)
        return;
    pool_free(j->pool);
    close(j->descriptor);
    free(j);
}
