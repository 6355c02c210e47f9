#include "common/proof/proof.h"

#include <inttypes.h>
#include <stdlib.h>

#include "common/base/memory.h"

/* A place in the window, and the work that its batch is due. */
struct job {
    proof *proof;
    uint64_t number;
    batch *batch;
    size_t stages_passed; /* Planning counts as the first. */
    bool is_out;
    reason result;
    problem why;
};

static reason plan_batch(proof *p, batch *b, problem *why)
{
    (void)why;
    if (p->planner == NULL) {
        p->planner = planner_new(p->setup.protocol, p->setup.statement, &p->setup.batching);
        p->chain = *p->setup.h0;
    }
    b->plan = planner_next(p->planner);
    REQUIRE(b->plan->is_last == (b->plan->number + 1 == p->setup.batch_count));
    return REASON_OK;
}

/* NULL once the batch has passed them all. */
static const stage *stage_of(const job *j)
{
    static const stage planning = {.work = plan_batch, .in_order = true};
    const proof_side *side = j->proof->setup.side;
    if (j->stages_passed == 0)
        return &planning;
    return j->stages_passed <= side->stage_count ? &side->stages[j->stages_passed - 1] : NULL;
}

/* NULL outside the window. */
static job *job_of(const proof *p, uint64_t number)
{
    job *j = &p->window[number % p->window_size];
    return j->number == number && number < p->setup.batch_count ? j : NULL;
}

static void reset_job(job *j, uint64_t number)
{
    batch *b = j->batch;
    const proof_side *side = j->proof->setup.side;
    if (b != NULL && b->plan != NULL) {
        side->free_batch(b);
        for (part i = 0; i < PART_COUNT; i++)
            buffer_free(&b->parts[i]);
        plan_free(b->plan);
    }
    free_secret(b, side->batch_size, 1);
    *j = (job){.proof = j->proof, .number = number, .result = REASON_OK};
}

proof *proof_new(const proof_setup *setup, const void *witness)
{
    proof *p = allocate(1, sizeof *p);
    p->setup = *setup;
    p->state = setup->side->begin != NULL ? setup->side->begin(witness) : NULL;
    p->failed_batch = setup->batch_count;
    for (role r = ROLE_PROVER; r <= ROLE_VERIFIER; r++)
        p->schedules[r - ROLE_PROVER] =
            schedule_start(r, setup->batching.window, setup->batch_count);

    p->window_size = batching_most_alive(&setup->batching);
    p->window = allocate(p->window_size, sizeof *p->window);
    for (size_t i = 0; i < p->window_size; i++) {
        p->window[i].proof = p;
        reset_job(&p->window[i], i);
    }
    return p;
}

void proof_free(proof *p)
{
    if (p == NULL)
        return;
    for (size_t i = 0; i < p->window_size; i++) {
        REQUIRE(!p->window[i].is_out);
        reset_job(&p->window[i], 0);
    }
    free(p->window);
    planner_free(p->planner);
    if (p->setup.side->end != NULL)
        p->setup.side->end(p->state);
    free_secret(p, 1, sizeof *p);
}

static void pass_stage(proof *p, job *j)
{
    j->stages_passed++;
    while ((j = job_of(p, p->finished)) != NULL && stage_of(j) == NULL) {
        p->finished++;
        p->finished_piles += j->batch->plan->shape.piles;
        reset_job(j, j->number + p->window_size);
    }
}

static job *job_at_message(const proof *p, role sender, message_kind *kind)
{
    uint64_t number;
    if (!schedule_peek(&p->schedules[sender - ROLE_PROVER], kind, &number))
        return NULL;
    job *j = job_of(p, number);
    const stage *due = j != NULL ? stage_of(j) : NULL;
    return due != NULL && due->work == NULL && due->message == *kind ? j : NULL;
}

batch *proof_next_message(const proof *p, role sender, message_kind *kind)
{
    job *j = job_at_message(p, sender, kind);
    return j != NULL ? j->batch : NULL;
}

void proof_pass_message(proof *p, role sender)
{
    message_kind kind;
    job *j = job_at_message(p, sender, &kind);
    REQUIRE(j != NULL);
    schedule_advance(&p->schedules[sender - ROLE_PROVER]);
    pass_stage(p, j);
}

job *proof_take_job(proof *p)
{
    const job *before = NULL;
    for (uint64_t number = p->finished; number < p->failed_batch; number++) {
        job *j = job_of(p, number);
        if (j == NULL)
            break;
        const stage *due = stage_of(j);
        if (due != NULL && due->work != NULL && !j->is_out &&
            (!due->in_order || before == NULL || before->stages_passed > j->stages_passed)) {
            if (j->batch == NULL)
                j->batch = allocate(p->setup.side->batch_size, 1);
            j->is_out = true;
            j->result = REASON_CANCELLED; /* Unless it is run. */
            return j;
        }
        before = j;
    }
    return NULL;
}

void job_run(job *j)
{
    j->result = stage_of(j)->work(j->proof, j->batch, &j->why);
}

void proof_job_done(proof *p, job *j)
{
    j->is_out = false;
    if (j->result == REASON_OK)
        pass_stage(p, j);
    else if (j->number < p->failed_batch)
        p->failed_batch = j->number;
}

bool proof_has_ended(const proof *p, proof_result *out)
{
    const job *failed = job_of(p, p->failed_batch);
    if (failed == NULL) {
        if (p->finished < p->setup.batch_count)
            return false;
        *out = (proof_result){.reason = REASON_OK, .chain = p->chain};
        problem_set(&out->why, "%s", reason_meaning(REASON_OK));
        return true;
    }
    if (verdict_of(failed->result) == VERDICT_REJECTED && p->finished < p->failed_batch)
        return false;
    *out = (proof_result){failed->result, failed->batch->chain, failed->why};
    if (out->why.text[0] == '\0')
        problem_set(&out->why, "%s", reason_meaning(out->reason));
    problem_prefix(&out->why, "batch %" PRIu64, failed->number);
    return true;
}
