/* Stepping through an explanation on a terminal, a key at a time. */
#pragma once

#include "common/explain/tell.h"

/* Returns false unless standard input and output are both terminals. If it returns true, keys act
 * at once until stepper_stop. */
MUST_CHECK bool stepper_start(void);
void stepper_stop(void);

/* A pacer: prints what has been told, and waits for a key. */
pace stepper_pause(buffer *told);
