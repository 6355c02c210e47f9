/* Verifiers that try to learn a move, or lie about the outcome. */
#include "common/session/verdict.h"
#include "tests/conform/cases/spoil.h"
#include "tests/conform/rogue.h"
#include "verifier/checking/stages.h"

enum {
    OTHER_SEED = SPOIL_KINDS,
    OTHER_SHIFT
};

static reason shift_falsely(proof *p, batch *b, problem *why)
{
    reason r = verifier_shift(p, b, why);
    verifier_batch *own = (verifier_batch *)b;
    int how = rogue_of(p)->test->how;
    if (!rogue_may_deviate(p, b) || b->plan->shape.cuts == 0)
        return r;
    if (how == OTHER_SEED) {
        b->parts[PART_SEED].data[0] ^= 1;
    } else if (how == OTHER_SHIFT) {
        own->v.by[0] = (own->v.by[0] + 1) % b->plan->cuts[0].q;
        shift_apply(p->setup.group, b->parts[PART_E].data, own->points + own->at.c, b->plan,
                    &own->v);
    } else if (!spoil_points(p->setup.group, b, PART_E, (spoiling)how)) {
        return r;
    }
    rogue_deviates(p, b);
    return r;
}

enum {
    AS_IT_IS,
    OTHER_CHAIN,
    OTHER_CONTEXT,
    OTHER_SIGNER,
    REASON_CHANGED_AFTER
};

/* Replaces the frame by a Verdict with the reason `what`. */
static void say_verdict(rogue *r, buffer *framed)
{
    const test_case *c = r->test;
    outcome said = r->outcome;
    identity signer = c->how == OTHER_SIGNER ? stranger() : r->setup->identity;
    said.reason = c->how == REASON_CHANGED_AFTER ? REASON_OK : (reason)c->what;
    said.chain.bytes[0] ^= c->how == OTHER_CHAIN;
    if (c->how == OTHER_CONTEXT)
        said.context_size = said.context_size == 0;
    buffer_free(framed);
    verdict_write(framed, &said, &signer);

    frame *f = framed_open(framed);
    f->verdict->reason = (Shikaku__Reason)c->what;
    framed_close(framed, f);
    r->hangs_up = r->has_deviated = true;
}

/* The last Reveal gives way to an acceptance, once a Turn has come. */
static void accept_early(rogue *r, buffer *framed)
{
    message_kind kind;
    if (proof_next_message(r->proof, ROLE_VERIFIER, &kind)->plan->is_last && r->turns_received > 0)
        say_verdict(r, framed);
}

static void add_verdict_cases(case_list *list)
{
    const struct {
        const char *name;
        int reason, how;
        uint64_t expected;
    } verdicts[] = {
        {"verdict/rejection", REASON_CLAIMS, AS_IT_IS, EXPECT(NETWORK)},
        {"verdict/with-reason-0", 0, AS_IT_IS, EXPECT(MALFORMED)},
        {"verdict/with-reason-busy", REASON_BUSY, AS_IT_IS, EXPECT(MALFORMED)},
        {"verdict/other-chain", REASON_OK, OTHER_CHAIN, EXPECT(MALFORMED)},
        {"signature/Verdict/other-context", REASON_OK, OTHER_CONTEXT, EXPECT(BAD_SIGNATURE)},
        {"signature/Verdict/other-key", REASON_OK, OTHER_SIGNER, EXPECT(BAD_SIGNATURE)},
        {"signature/Verdict/other-reason", REASON_CLAIMS, REASON_CHANGED_AFTER,
         EXPECT(BAD_SIGNATURE)},
    };
    test_case c = {
        .section = "7.2", .target = SHIKAKU__FRAME__BODY_VERDICT, .change_frame = say_verdict};
    for (size_t i = 0; i < COUNT_OF(verdicts); i++) {
        c.what = verdicts[i].reason;
        c.how = verdicts[i].how;
        c.expected = verdicts[i].expected;
        cases_add(list, c, "%s", verdicts[i].name);
    }
    c = (test_case){.section = "7.2",
                    .expected = EXPECT(UNEXPECTED_MESSAGE),
                    .what = REASON_OK,
                    .target = SHIKAKU__FRAME__BODY_REVEAL,
                    .change_frame = accept_early};
    cases_add(list, c, "verdict/accepts-early");
    c.what = REASON_CLAIMS;
    c.target = SHIKAKU__FRAME__BODY_VERIFIER_SHIFT;
    c.change_frame = say_verdict;
    cases_add(list, c, "verdict/before-any-turn");
}

void add_verifier_cheats(case_list *list)
{
    test_case c = {.section = "1.1", .expected = EXPECT(MALFORMED), .rogue_role = ROLE_VERIFIER};
    c.stages[0] = (substitution){verifier_shift, shift_falsely};
    for (c.how = 0; c.how < SPOIL_ENCODINGS; c.how++)
        cases_add(list, c, "point/E/%s", spoiling_names[c.how]);

    c.section = "4.4";
    c.expected = EXPECT(BAD_SHIFT);
    for (c.how = SPOIL_ENCODINGS; c.how <= OTHER_SHIFT; c.how++) {
        const char *name = c.how == OTHER_SEED    ? "other-seed"
                           : c.how == OTHER_SHIFT ? "other-shift"
                                                  : spoiling_names[c.how];
        /* The last batch may have no cut of three piles, which a swap needs. */
        for (int last = 0; last < (c.how == SPOIL_SWAP ? 1 : 2); last++) {
            c.in_last_batch = last;
            cases_add(list, c, "verifier-shift/%s%s", name, last ? "-in-last-batch" : "");
        }
    }
    add_verdict_cases(list);
}
