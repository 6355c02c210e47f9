/* The auditor's stages: it receives all five messages. Its witness is an `observer`, or NULL. */
#pragma once

#include "common/proof/job.h"

extern const proof_side auditor_side;
