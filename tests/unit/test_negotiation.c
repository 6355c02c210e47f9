/* Budgets, and the choice of a card protocol. */
#include <string.h>

#include "common/net/admission.h"
#include "common/session/negotiation.h"
#include "tests/support/card_runs.h"
#include "tests/support/unit.h"

enum {
    FLOODING = 1,
    COVER = 2,
    BRUTE_FORCE = 4
};

TEST(each_limit_admits_its_own_value_and_no_more)
{
    const budget means = {.piles = 10, .cards = 20, .memory = 30};
    const cost most = {.piles = 10,
                       .cards = 20,
                       .memory = 30,
                       .batch_cards = CUT_MOST_CARDS,
                       .bytes = 1280 + (1 << 24),
                       .shuffles = COST_MOST_CUTS - 1};
    problem why;
    assert_true(budget_admits(&means, &most, &why));
    const char *names[] = {"piles", "cards", "memory", "in one shuffle", "on the wire", "shuffles"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        cost c = most;
        ++*(uint64_t *[]){&c.piles, &c.cards, &c.memory, &c.batch_cards, &c.bytes, &c.shuffles}[i];
        assert_false(budget_admits(&means, &c, &why));
        assert_non_null(strstr(why.text, names[i]));
    }
}

/* The name of the protocol that was chosen, or else the refusal. */
static const char *choose(const char *picture, const char *protocol, budget means)
{
    static problem why;
    statement s = statement_from_picture(STATEMENT_SHIKAKU, picture, 0);
    terms t;
    bool chosen = negotiation_propose(&t, &s, protocol, (span){0}, &default_batching, &means, &why);
    const char *answer = chosen ? t.protocol->name : why.text;
    terms_free(&t);
    statement_free(&s);
    return answer;
}

TEST(auto_keeps_to_the_protocols_that_are_allowed)
{
    budget means = default_budget;
    assert_string_equal(choose("2.", "auto", means), "flooding");
    assert_string_equal(choose("?.", "auto", means), "cover");
    means.protocols = COVER | BRUTE_FORCE;
    assert_string_equal(choose("2.", "auto", means), "cover");
    means.protocols = BRUTE_FORCE;
    assert_string_equal(choose("2.", "auto", means), "brute-force");
    assert_non_null(strstr(choose("?.", "auto", means), "cover is not among"));
}

TEST(a_refusal_names_a_protocol_that_would_do)
{
    budget means = default_budget;
    assert_non_null(strstr(choose("?.", "flooding", means), "use cover"));
    assert_non_null(strstr(choose("2.", "flood", means), "they are flooding, cover"));
    means.protocols = COVER;
    assert_non_null(strstr(choose("2.", "flooding", means), "--protocol cover would fit"));
    means = (budget){.piles = 8, default_budget.cards, default_budget.memory, FLOODING | COVER};
    assert_non_null(strstr(choose("2./.2", "flooding", means), "--protocol cover would fit"));
    means.piles--;
    assert_non_null(strstr(choose("2./.2", "flooding", means), "no other protocol would fit"));
}

TEST(tiny_batches_after_a_tall_pile_do_not_pass_as_a_small_proof)
{
    enum {
        SIDE = 40
    };
    /* Dominoes, below a clue that has two candidates of some 800 cells. */
    static uint32_t cells[SIDE * SIDE] = {[SIDE + SIDE / 2] = SIDE * SIDE / 2};
    for (uint32_t row = SIDE / 2 + 1; row < SIDE; row++)
        for (uint32_t col = row % 2; col < SIDE; col += 2)
            cells[row * SIDE + col] = row == SIDE / 2 + 1 ? 4 : 2;
    statement s;
    problem why;
    assert_true(statement_make(&s, STATEMENT_SHIKAKU, SIDE, SIDE, cells, 0, &why));
    const card_protocol *cover = protocol_named(span_of_text("cover"));
    cost usual, hostile;
    assert_true(cost_of(&usual, cover, &s, &default_batching, 0, &why));
    assert_true(cost_of(&hostile, cover, &s, &(batching){1, 1, 1, 1}, 0, &why));
    assert_true(proof_is_small(&usual, SIDE, SIDE));
    assert_false(proof_is_small(&hostile, SIDE, SIDE));
    statement_free(&s);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_limit_admits_its_own_value_and_no_more),
        cmocka_unit_test(auto_keeps_to_the_protocols_that_are_allowed),
        cmocka_unit_test(a_refusal_names_a_protocol_that_would_do),
        cmocka_unit_test(tiny_batches_after_a_tall_pile_do_not_pass_as_a_small_proof),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
