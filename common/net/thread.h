/* Threads beside the loop. */
#pragma once

#include <pthread.h>
#include <stdbool.h>

/* Stacks have fixed sizes, so that a limit on the address space can be planned for. */
enum {
    THREAD_STACK_TO_COMPUTE = 8 << 20,
    THREAD_STACK_TO_WAIT = 1 << 19 /* For a thread that only reads and writes files. */
};

/* SIG_BLOCK or SIG_UNBLOCK, for the calling thread. */
void thread_mask_signal(int how, int number);

/* The thread takes none of the loop's signals. Nor can its use of a terminal stop a process that
 * is in the background. */
bool thread_start(pthread_t *out, size_t stack_bytes, void *(*run)(void *), void *argument);

/* For a thread that we cannot do without. Like a lack of memory, a failure is exit code 3. */
void thread_start_or_exit(pthread_t *out, size_t stack_bytes, void *(*run)(void *), void *argument);
