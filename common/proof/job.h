/* All that a session's host sees of a proof. */
#pragma once

/* How one role does its part: prover_side or verifier_side. */
typedef struct proof_side proof_side;

/* One stage of one batch. */
typedef struct job job;

/* On any thread. */
void job_run(job *j);
