/* The prover's part of a proof. Its witness is a `solution`. */
#pragma once

#include "common/session/session.h"

extern const proof_side prover_side;
