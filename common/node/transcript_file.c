#include "common/node/transcript_file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/base/file.h"
#include "common/base/memory.h"
#include "common/session/transcript_format.h"

struct transcript_file {
    buffer unwritten, path;
    buffer draft; /* The name of the unfinished file, while there is one. */
    int descriptor;
};

transcript_file *transcript_file_new(void)
{
    transcript_file *t = allocate(1, sizeof *t);
    t->descriptor = -1;
    return t;
}

static bool failed(const transcript_file *t, problem *why)
{
    return FAIL(why, "cannot write the transcript %s: %s", transcript_file_path(t),
                strerror(errno));
}

static bool flush(transcript_file *t, problem *why)
{
    if (!file_write_all(t->descriptor, span_of(&t->unwritten)))
        return failed(t, why);
    t->unwritten.size = 0;
    return true;
}

bool transcript_file_open(transcript_file *t, const char *path, problem *why)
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

bool transcript_file_add(transcript_file *t, span bytes, problem *why)
{
    buffer_append(&t->unwritten, bytes.data, bytes.size);
    return t->descriptor < 0 || flush(t, why);
}

bool transcript_file_finish(transcript_file *t, problem *why)
{
    if (!flush(t, why))
        return false;
    if (t->draft.size > 0 && rename(buffer_text(&t->draft), transcript_file_path(t)) != 0)
        return failed(t, why);
    t->draft.size = 0;
    return true;
}

const char *transcript_file_path(const transcript_file *t)
{
    return t->path.size > 0 ? buffer_text(&t->path) : NULL;
}

void transcript_file_free(transcript_file *t)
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
