#include "tests/conform/judge.h"

const char *reaction_name(reason r)
{
    return r == REASON_NETWORK ? "close" : reason_name(r);
}

void describe_expected(buffer *out, const test_case *c)
{
    for (reason r = REASON_OK; r <= REASON_NETWORK; r++)
        if (c->expected >> r & 1)
            buffer_printf(out, "%s%s", out->size > 0 ? " or " : "", reaction_name(r));
}

case_status judge(const test_case *c, const reaction *got, problem *note)
{
    const uint64_t beyond_it = EXPECT(UNKNOWN_STATEMENT) | EXPECT(UNSUPPORTED_PROTOCOL) |
                               EXPECT(TOO_LARGE) | EXPECT(WRONG_CONTEXT);
    bool is_expected = c->expected >> got->reason & 1;
    bool has_hooks = c->change_frame != NULL || c->encrypt != NULL || c->stages[0].rogue != NULL;
    *note = got->detail;
    if (got->is_fault)
        return CASE_FAILED;
    if (got->lacks_feature)
        return CASE_UNSUPPORTED;
    if (c->may_be_ignored && got->reason == REASON_OK) {
        problem_set(note, "it ignores the field, or has asked for it");
        return CASE_UNSUPPORTED;
    }
    if (!is_expected && c->is_optional && beyond_it >> got->reason & 1)
        return CASE_UNSUPPORTED;
    if (has_hooks && !got->has_deviated && got->reason == REASON_OK) {
        problem_set(note, "this proof has no place for it; try a larger puzzle, or flooding");
        return CASE_UNSUPPORTED;
    }
    if (is_expected && (got->has_deviated || !has_hooks))
        return CASE_PASSED;

    buffer expected = {0};
    describe_expected(&expected, c);
    problem_set(note, "expected %s, got %s%s", buffer_text(&expected), reaction_name(got->reason),
                has_hooks && !got->has_deviated ? " before anything was wrong" : "");
    buffer_free(&expected);
    return CASE_FAILED;
}

batching batching_for_cases(const cost *c)
{
    batching limits = default_batching;
    limits.window = 1;
    if (c->shuffles / 4 < limits.cuts)
        limits.cuts = c->shuffles < 4 ? 1 : (uint32_t)(c->shuffles / 4);
    return limits;
}
