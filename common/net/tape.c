#include "common/net/tape.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/base/file.h"
#include "common/base/memory.h"
#include "common/session/recording.h"

struct tape {
    recorder recorder;
    buffer unwritten, path;
    buffer draft; /* The name of the unfinished file, while there is one. */
    int descriptor;
};

tape *tape_new(void)
{
    tape *t = allocate(1, sizeof *t);
    t->descriptor = -1;
    recorder_start(&t->recorder, &t->unwritten);
    return t;
}

static bool failed(const tape *t, problem *why)
{
    return FAIL(why, "cannot write the transcript %s: %s", tape_path(t), strerror(errno));
}

static bool flush(tape *t, problem *why)
{
    if (!file_write_all(t->descriptor, span_of(&t->unwritten)))
        return failed(t, why);
    t->unwritten.size = 0;
    return true;
}

bool tape_open(tape *t, const char *path, problem *why)
{
    buffer_printf(&t->path, "%s", path);
    struct stat existing;
    if (lstat(path, &existing) == 0 && !S_ISREG(existing.st_mode)) {
        /* A device, pipe or link is written through, since renaming would replace it. */
        t->descriptor = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
        return t->descriptor >= 0 || failed(t, why);
    }
    buffer_printf(&t->draft, "%s.%08x.part", path, randombytes_random());
    t->descriptor = open(buffer_text(&t->draft), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (t->descriptor >= 0)
        return true;
    t->draft.size = 0;
    return failed(t, why);
}

bool tape_add(tape *t, role sender, span payload, problem *why)
{
    recorder_add(&t->recorder, &t->unwritten, sender, payload);
    return t->descriptor < 0 || flush(t, why);
}

bool tape_finish(tape *t, problem *why)
{
    recorder_finish(&t->recorder, &t->unwritten);
    if (!flush(t, why))
        return false;
    if (t->draft.size > 0 && rename(buffer_text(&t->draft), tape_path(t)) != 0)
        return failed(t, why);
    t->draft.size = 0;
    return true;
}

const char *tape_path(const tape *t)
{
    return t->path.size > 0 ? buffer_text(&t->path) : NULL;
}

void tape_free(tape *t)
{
    if (t == NULL)
        return;
    if (t->descriptor >= 0)
        close(t->descriptor);
    if (t->draft.size > 0)
        unlink(buffer_text(&t->draft));
    buffer_free(&t->unwritten);
    buffer_free(&t->path);
    buffer_free(&t->draft);
    free(t);
}
