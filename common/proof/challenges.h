/* A batch's Fiat-Shamir challenges. Each call absorbs what the prover has just put in the batch,
 * and then derives the challenge that tests it. */
#pragma once

#include "common/crypto/transcript.h"
#include "common/proof/batch.h"

enum {
    MOST_ROUNDS = 25 /* For a pile of CUT_MOST_CARDS. */
};

/* Keep it on the stack, as a transcript. */
typedef struct {
    transcript transcript;
    scalar z, omega, x, y[MOST_ROUNDS], c;
} challenges;

void challenge_z_omega(challenges *out, const batch *b);
void challenge_x(challenges *out, const batch *b);
void challenges_close_rotation(challenges *out, const batch *b);
void challenge_y(challenges *out, const batch *b, uint32_t round);
void challenge_c(challenges *out, const batch *b);

/* All of them, in that order, for a finished batch. */
void challenges_replay(challenges *out, const batch *b);
