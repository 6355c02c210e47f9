#include "common/net/thread.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

#include "common/base/problem.h"

void thread_mask_signal(int how, int number)
{
    sigset_t one;
    sigemptyset(&one);
    sigaddset(&one, number);
    pthread_sigmask(how, &one, NULL);
}

bool thread_start(pthread_t *out, size_t stack_bytes, void *(*run)(void *), void *argument)
{
    static const int unwanted[] = {SIGHUP, SIGINT, SIGTERM, SIGALRM, SIGTTIN, SIGTTOU};
    sigset_t blocked, before;
    sigemptyset(&blocked);
    for (size_t i = 0; i < COUNT_OF(unwanted); i++)
        sigaddset(&blocked, unwanted[i]);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, stack_bytes);

    pthread_sigmask(SIG_BLOCK, &blocked, &before);
    bool started = pthread_create(out, &attributes, run, argument) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
    return started;
}

void thread_start_or_exit(pthread_t *out, size_t stack_bytes, void *(*run)(void *), void *argument)
{
    if (thread_start(out, stack_bytes, run, argument))
        return;
    fputs("cannot start a thread\n", stderr);
    _Exit(3);
}
