#include "common/base/problem.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

void problem_set(problem *why, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    vsnprintf(why->text, sizeof why->text, format, values);
    va_end(values);
}

void problem_prefix(problem *why, const char *format, ...)
{
    /* A long prefix is cut, so that the cause still fits. */
    char prefix[sizeof why->text / 3];
    va_list values;
    va_start(values, format);
    vsnprintf(prefix, sizeof prefix, format, values);
    va_end(values);

    problem cause = *why;
    problem_set(why, "%s: %s", prefix, cause.text);
}

void requirement_failed(const char *condition, const char *file, int line)
{
    fprintf(stderr, "internal error at %s:%d: %s\n", file, line, condition);
    abort();
}
