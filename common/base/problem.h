/* Failures that a person will read. */
#pragma once

#include <stdbool.h>

#define MUST_CHECK __attribute__((warn_unused_result))
#define PRINTF_LIKE(position) __attribute__((format(printf, position, (position) + 1)))
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* One sentence, lower case and without a full stop, that names the cause. It may quote untrusted
 * bytes: text_print makes it safe to show. */
typedef struct {
    char text[768];
} problem;

PRINTF_LIKE(2) void problem_set(problem *why, const char *format, ...);

/* Puts "prefix: " in front of the sentence. */
PRINTF_LIKE(2) void problem_prefix(problem *why, const char *format, ...);

/* For `return FAIL(why, ...)`. A macro, so that static analysis sees the false. */
#define FAIL(...) (problem_set(__VA_ARGS__), false)

/* For our own mistakes only, and on in every build. A peer's or a file's mistake gets an error. */
#define REQUIRE(condition) \
    ((condition) ? (void)0 : requirement_failed(#condition, __FILE__, __LINE__))
_Noreturn void requirement_failed(const char *condition, const char *file, int line);
