#include "prover/solution/print.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/base/file.h"

/* A file that was there already keeps its mode when opened. */
static bool make_private(int descriptor)
{
    struct stat status;
    return fstat(descriptor, &status) == 0 &&
           (!S_ISREG(status.st_mode) || fchmod(descriptor, 0600) == 0);
}

bool secret_print(const char *path, span text, problem *why)
{
    if (strcmp(path, "-") == 0)
        return file_write_all(STDOUT_FILENO, text) ||
               FAIL(why, "cannot write to standard output: %s", strerror(errno));
    int descriptor = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600);
    bool ok = descriptor >= 0 && make_private(descriptor) && file_write_all(descriptor, text);
    if (descriptor >= 0 && close(descriptor) != 0)
        ok = false;
    return ok || FAIL(why, "%s: cannot write: %s", path, strerror(errno));
}
