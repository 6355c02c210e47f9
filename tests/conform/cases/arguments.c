/* Provers with the right cards that cheat in the shuffle, the arguments or the messages. Each fails
 * one check, and passes the others wherever it can. */
#include "prover/proving/arguments.h"

#include "prover/proving/stages.h"
#include "tests/conform/cases/spoil.h"
#include "tests/conform/rogue.h"

static const test_case cheat = {.rogue_role = ROLE_PROVER};

/* ---- Points and scalars ---- */

static reason spoil_after(stage_work honest, proof *p, batch *b, problem *why)
{
    reason r = honest(p, b, why);
    const test_case *c = rogue_of(p)->test;
    if (r != REASON_OK || !rogue_may_deviate(p, b))
        return r;
    if (c->what == PART_ROTATION_SCALARS || c->what == PART_CLAIMS_SCALARS)
        spoil_scalar_encoding(b, (part)c->what);
    else if (!spoil_points(p->setup.group, b, (part)c->what, (spoiling)c->how))
        return r;
    rogue_deviates(p, b);
    return r;
}

static reason spoil_part(proof *p, batch *b, problem *why)
{
    return spoil_after(rogue_of(p)->test->stages[0].honest, p, b, why);
}

static void add_point_cases(case_list *list)
{
    const struct {
        part part;
        stage_work maker;
    } parts[] = {{PART_C, prover_deal},
                 {PART_F, prover_shift},
                 {PART_B, prover_shift},
                 {PART_ROTATION_POINTS, prover_argue},
                 {PART_CLAIMS_POINTS, prover_argue}};
    test_case c = cheat;
    c.section = "1.1";
    c.expected = EXPECT(MALFORMED);
    c.stages[1] = (substitution){prover_check_verifier, overlook_the_shift};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        c.what = (int)parts[i].part;
        c.stages[0] = (substitution){parts[i].maker, spoil_part};
        for (c.how = 0; c.how < SPOIL_ENCODINGS; c.how++)
            cases_add(list, c, "point/%s/%s", part_names[c.what], spoiling_names[c.how]);
    }
    for (c.what = PART_ROTATION_SCALARS; c.what <= PART_CLAIMS_SCALARS; c.what += 2)
        cases_add(list, c, "scalar/%s/unreduced", part_names[c.what]);

    c = cheat;
    c.section = "5.2";
    c.expected = EXPECT(ROTATION);
    c.stages[0] = (substitution){prover_shift, spoil_part};
    c.what = PART_F;
    for (c.how = SPOIL_ENCODINGS; c.how < SPOIL_KINDS; c.how++)
        cases_add(list, c, "shuffle/%s", spoiling_names[c.how]);
    c.how = SPOIL_MARK;
    c.in_last_batch = true;
    cases_add(list, c, "shuffle/pile-marked-in-last-batch");
    c.what = PART_B;
    cases_add(list, c, "shuffle/other-bits-committed");
}

/* ---- Positions ---- */

enum {
    NEXT_PILE,
    PLUS_Q,
    EXACTLY_Q,
    ALL_ONES
};

static reason lie_about_position(proof *p, batch *b, problem *why)
{
    reason r = prover_turn_rows(p, b, why);
    if (!rogue_may_deviate(p, b) || b->plan->shape.cuts == 0)
        return r;
    size_t t = b->plan->shape.cuts - 1;
    uint32_t q = b->plan->cuts[t].q, honest = batch_position(b, t);
    const uint32_t lies[] = {(honest + 1) % q, honest + q, q, UINT32_MAX};
    store_le32(b->parts[PART_POSITIONS].data + t * POSITION_BYTES, lies[rogue_of(p)->test->how]);
    rogue_deviates(p, b);
    return r;
}

static void add_position_cases(case_list *list)
{
    static const char *const names[] = {"false", "plus-q", "exactly-q", "all-ones"};
    test_case c = cheat;
    c.section = "7.1";
    c.stages[0] = (substitution){prover_turn_rows, lie_about_position};
    for (c.how = NEXT_PILE; c.how <= ALL_ONES; c.how++) {
        c.expected = c.how == NEXT_PILE ? EXPECT(CLAIMS) : EXPECT(POSITION);
        cases_add(list, c, "position/%s", names[c.how]);
    }
}

/* ---- One equation at a time ---- */

/* Each blind closes one equation. Errors of 1 and -1 cancel if the equations are simply added. */
enum {
    ZA,
    ZC,
    ZK,
    SU,
    SY,
    BLINDS
};

static void spoil_blinds(const test_case *c, batch *b, int first, int end)
{
    const batch_shape *shape = &b->plan->shape;
    for (int blind = first; blind < end; blind++)
        spoil_scalar(b, first == ZA ? PART_ROTATION_SCALARS : PART_CLAIMS_SCALARS,
                     (first == ZA ? shape->bits : shape->height) + (size_t)(blind - first),
                     (blind == c->what) - (blind == c->how));
}

static reason argue_with_wrong_blinds(proof *p, batch *b, problem *why)
{
    if (!rogue_may_deviate(p, b))
        return prover_argue(p, b, why);
    rogue_deviates(p, b);
    prover_batch *own = (prover_batch *)b;
    challenges ch;
    challenge_z_omega(&ch, b);
    argue_rotation(p->setup.group, own, &ch, own->seed);
    spoil_blinds(rogue_of(p)->test, b, ZA, SU);

    challenge_z_omega(&ch, b);
    challenge_x(&ch, b);
    challenges_close_rotation(&ch, b);
    argue_claims(p->setup.group, own, &ch, own->seed);
    spoil_blinds(rogue_of(p)->test, b, SU, BLINDS);
    return REASON_OK;
}

static void add_equation_cases(case_list *list)
{
    static const char *const names[BLINDS] = {"zA", "zC", "zK", "sU", "sY"};
    test_case c = cheat;
    c.stages[0] = (substitution){prover_argue, argue_with_wrong_blinds};
    for (c.what = ZA; c.what < BLINDS; c.what++) {
        c.section = c.what < SU ? "5.2" : "6.3";
        c.expected = c.what < SU ? EXPECT(ROTATION) : EXPECT(CLAIMS);
        c.how = BLINDS;
        cases_add(list, c, "equation/%s", names[c.what]);
        for (c.how = c.what + 1; c.how < BLINDS; c.how++)
            cases_add(list, c, "equation/%s-cancels-%s", names[c.what], names[c.how]);
    }
}

/* ---- Proofs that belong elsewhere ---- */

enum {
    OTHER_PUZZLE,
    OTHER_CONTEXT,
    OTHER_KEY
};

static digest other_h0(const rogue *r)
{
    static const uint8_t one_cell[] = {1, STATEMENT_CONNECTED, 1, 1, 1, CELL_REQUIRED};
    handshake h = r->handshake;
    if (r->test->how == OTHER_PUZZLE)
        h.request.statement = (span){one_cell, sizeof one_cell};
    if (r->test->how == OTHER_CONTEXT)
        h.request.context = span_of_text("another context");
    if (r->test->how == OTHER_KEY)
        h.greeting.bytes[0] ^= 1;
    return handshake_h0(&h, &h.request);
}

/* The arguments are sound for the other session, and the signature for this one. */
static reason argue_for_other_session(proof *p, batch *b, problem *why)
{
    if (!rogue_may_deviate(p, b))
        return prover_argue(p, b, why);
    rogue_deviates(p, b);
    digest real = b->chain, other = other_h0(rogue_of(p));
    batch_extend_chain(b, &other);
    reason r = prover_argue(p, b, why);
    b->chain = real;
    return r;
}

static reason sign_as_stranger(proof *p, batch *b, problem *why)
{
    (void)why;
    identity other = stranger();
    digest turn = batch_turn_digest(b);
    identity_sign(batch_make_part(b, PART_SIGNATURE), &other, &turn);
    rogue_deviates(p, b);
    return REASON_OK;
}

/* ---- Proofs that stop short ---- */

/* Leaves out the last batch's messages, from the kind `what` on. */
static void skip_last_batch(rogue *r, buffer *framed)
{
    message_kind kind;
    const batch *b = r->proof != NULL ? proof_next_message(r->proof, ROLE_PROVER, &kind) : NULL;
    if (b == NULL || !b->plan->is_last || (int)kind < r->test->what)
        return;
    framed->size = 0;
    r->has_deviated = true;
    r->hangs_up = kind == MESSAGE_TURN || r->terms.cost.batches == 1;
}

void add_argument_cheats(case_list *list)
{
    add_point_cases(list);
    add_position_cases(list);
    add_equation_cases(list);

    static const char *const others[] = {"puzzle", "context", "key"};
    test_case c = cheat;
    c.section = "4.5";
    c.expected = EXPECT(ROTATION);
    c.stages[0] = (substitution){prover_argue, argue_for_other_session};
    for (c.how = OTHER_PUZZLE; c.how <= OTHER_KEY; c.how++)
        cases_add(list, c, "binding/other-%s", others[c.how]);
    c.section = "4.6";
    c.expected = EXPECT(BAD_SIGNATURE);
    c.stages[0] = (substitution){prover_sign, sign_as_stranger};
    cases_add(list, c, "signature/Turn/other-key");

    c = cheat;
    c.section = "7.1";
    c.change_frame = skip_last_batch;
    c.what = MESSAGE_TURN;
    c.expected = EXPECT(NETWORK);
    cases_add(list, c, "last-batch/turn-withheld");
    c.what = MESSAGE_DEAL;
    c.expected |= EXPECT(UNEXPECTED_MESSAGE) | EXPECT(MALFORMED);
    cases_add(list, c, "last-batch/skipped");
}
