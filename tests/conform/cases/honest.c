/* Runs that break no rule, and must be accepted. */
#include <string.h>

#include "tests/conform/rogue.h"

void add_honest_cases(case_list *list)
{
    const test_case honest = {.section = "7.1", .expected = EXPECT(OK)};
    cases_add(list, honest, "honest/proof");

    test_case c = honest;
    c.section = "2";
    c.delivery = DELIVER_SPLIT;
    cases_add(list, c, "honest/frames-split");
    c.delivery = DELIVER_JOINED;
    cases_add(list, c, "honest/frames-joined");

    static const sample connected = {STATEMENT_CONNECTED, "o./#o", .region_size = 3};
    static const sample box = {STATEMENT_RECTANGLE, "o./#.", 2, .rectangles = {{0, 0, 1, 2}}};
    c = honest;
    for (size_t i = 0; protocol_at(i) != NULL; i++) {
        c.protocol = protocol_at(i)->name;
        c.sample = strcmp(c.protocol, "connected") == 0   ? &connected
                   : strcmp(c.protocol, "rectangle") == 0 ? &box
                                                          : NULL;
        c.batching = default_batching;
        if (c.sample != NULL || protocol_at(i)->kind == STATEMENT_SHIKAKU)
            cases_add(list, c, "honest/protocol/%s", c.protocol);
    }

    const struct {
        const char *name;
        batching limits;
    } batchings[] = {
        {"default", default_batching},      {"largest", largest_batching},
        {"by-cuts", {4096, 1 << 18, 3, 2}}, {"by-piles", {40, 1 << 18, 256, 3}},
        {"by-cards", {4096, 110, 256, 1}},  {"one-cut-each", {1, 1, 1, 16}},
    };
    c = honest;
    c.section = "4.1";
    for (size_t i = 0; i < COUNT_OF(batchings); i++) {
        c.batching = batchings[i].limits;
        c.is_optional = i > 0; /* Any other may be beyond a budget. */
        cases_add(list, c, "honest/batches/%s", batchings[i].name);
    }

    static const sample no_cuts = {STATEMENT_SHIKAKU, "2.", .rectangles = {{0, 0, 1, 2}}};
    cases_add(list,
              (test_case){.section = "4.1",
                          .expected = EXPECT(OK),
                          .sample = &no_cuts,
                          .protocol = "cover",
                          .rogue_role = ROLE_PROVER},
              "honest/no-cuts");
    cases_add(list,
              (test_case){.section = "3.3",
                          .expected = EXPECT(OK),
                          .is_optional = true,
                          .context_size = CONTEXT_MAX_BYTES},
              "honest/longest-context");
}
