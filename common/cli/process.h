/* What every program does before its command runs. */
#pragma once

#include "common/cli/command.h"
#include "common/crypto/group.h"

/* For main. Prepares the process, picks the back end, and does program_run. */
int process_main(program p, int argc, char **argv);

/* The back end that SHIKAKU_BACKEND names, or else the fastest. */
const group *process_group(void);

/* For a program that holds solutions. A limit of zero on cores does not stop a core handler that
 * is a pipe. This does, and keeps the same user's other processes out of our memory too. */
void process_forbid_dumps(void);
