#include "common/cli/console.h"

#include <inttypes.h>
#include <stdatomic.h>
#include <unistd.h>

#include "common/cli/command.h"
#include "common/net/outlet.h"

#define MOMENT_SECONDS 1.0

static outlet *output, *errors;
static _Atomic uint64_t drops_told;

void console_open(void)
{
    output = outlet_new(STDOUT_FILENO);
    errors = outlet_new(STDERR_FILENO);
    complain_through(console_error);
}

uint64_t console_lines_dropped(void)
{
    return outlet_count(output).dropped + outlet_count(errors).dropped;
}

static void tell_of_drops(uint64_t dropped)
{
    if (atomic_exchange(&drops_told, dropped) != dropped)
        complain("lines of output that were dropped, since they were not read: %" PRIu64, dropped);
}

void console_out(span lines)
{
    outlet_put(output, lines);
}

void console_error(span lines)
{
    outlet_counts out = outlet_count(output), error = outlet_count(errors);
    outlet_put(errors, lines);
    if (out.queued + error.queued == 0 && !out.failed && !error.failed)
        tell_of_drops(out.dropped + error.dropped);
}

void console_settle(void)
{
    outlet_flush(errors, MOMENT_SECONDS);
}

int console_close(int code)
{
    outlet_flush(output, MOMENT_SECONDS);
    outlet_counts out = outlet_count(output);
    if (out.failed)
        complain("cannot write to standard output");
    else
        tell_of_drops(console_lines_dropped() + out.queued);
    console_settle();
    return out.failed && code == EXIT_YES ? EXIT_ABORTED : code;
}
