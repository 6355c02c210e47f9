/* The verifier's part of a proof. */
#pragma once

#include "common/session/session.h"

extern const proof_side verifier_side;
