#include <inttypes.h>
#include <string.h>

#include "common/cli/input.h"
#include "common/cli/limits.h"
#include "common/cli/report.h"
#include "verifier/commands/commands.h"

static const option options[] = {
    {"--json", NULL, "print one line of JSON"},
    {"--protocol", "NAME", "the same as --protocols"},
    {"--context", "TEXT", "count the bytes of this context too"},
    {0},
};

typedef struct {
    statement statement;
    budget means;
    batching limits;
    span context;
    const card_protocol *automatic; /* NULL if `auto` would be refused. */
} subject;

typedef struct {
    const card_protocol *protocol;
    cost cost;
    bool fits;
    problem excess;
} quote;

/* For each protocol that applies. Fails if one of them refutes the statement. */
static bool list_quotes(buffer *quotes, const subject *it, problem *why)
{
    const card_protocol *p;
    for (size_t i = 0; (p = protocol_at(i)) != NULL; i++) {
        quote q = {.protocol = p};
        if (!(it->means.protocols & protocol_bit(p)) || !p->applies(&it->statement, why))
            continue;
        if (!cost_of(&q.cost, p, &it->statement, &it->limits, it->context.size, why)) {
            problem_prefix(why, "the puzzle has no solution");
            return false;
        }
        q.fits = budget_admits(&it->means, &q.cost, &q.excess);
        buffer_append(quotes, &q, sizeof q);
    }
    return true;
}

static void print_json(const subject *it, const char *id, const quote *quotes, size_t count)
{
    json_t *costs = json_object();
    for (const quote *q = quotes; q != quotes + count; q++)
        json_object_set_new(
            costs, q->protocol->name,
            json_pack("{sI sI sI sI sI sI sb sb}", "shuffles", (json_int_t)q->cost.shuffles,
                      "piles", (json_int_t)q->cost.piles, "cards", (json_int_t)q->cost.cards,
                      "bytes", (json_int_t)q->cost.bytes, "batches", (json_int_t)q->cost.batches,
                      "memory", (json_int_t)q->cost.memory, "exact", q->cost.exact, "fits",
                      q->fits));
    const statement *s = &it->statement;
    json_print_line(json_pack("{ss si si si ss? so}", "puzzle", id, "rows", (int)s->rows, "cols",
                              (int)s->cols, "clues", (int)s->clue_count, "auto",
                              it->automatic != NULL ? it->automatic->name : NULL, "protocols",
                              costs));
}

static void print_table(const subject *it, const char *id, const quote *quotes, size_t count)
{
    const statement *s = &it->statement;
    printf("puzzle %s\n%" PRIu32 "x%" PRIu32 ", ", id, s->rows, s->cols);
    if (s->kind == STATEMENT_SHIKAKU)
        printf("%" PRIu32 " clue%s\n\n", s->clue_count, s->clue_count == 1 ? "" : "s");
    else
        printf("a region of size %" PRIu32 "\n\n", s->region_size);

    printf("%-12s %10s %14s %15s %16s\n", "protocol", "shuffles", "piles", "cards", "bytes");
    for (const quote *q = quotes; q != quotes + count; q++)
        printf("%-12s %10" PRIu64 " %14" PRIu64 " %15" PRIu64 " %16" PRIu64 "%s%s\n",
               q->protocol->name, q->cost.shuffles, q->cost.piles, q->cost.cards, q->cost.bytes,
               q->cost.exact ? "" : "  or more", q->protocol == it->automatic ? "  (auto)" : "");
    for (const quote *q = quotes; q != quotes + count; q++)
        if (!q->fits)
            printf("Over budget: %s %s.\n", q->protocol->name, q->excess.text);
}

static int inspect(const char *source, const arguments *args)
{
    const char *context = option_text(args, "--context");
    subject it = {.context = span_of_text(context != NULL ? context : "")};
    problem why = {""};
    if (!limits_budget(&it.means, args, &why) || !limits_narrow(&it.means, args, &why) ||
        !limits_batching(&it.limits, args, &why) ||
        !input_load_public(&it.statement, source, args, &why))
        return refuse(&why);

    buffer quotes = {0};
    bool is_possible = list_quotes(&quotes, &it, &why);
    if (is_possible) {
        const quote *list = (const quote *)quotes.data;
        size_t count = quotes.size / sizeof *list;
        const card_protocol *automatic = negotiation_auto(&it.statement, &it.limits, &it.means);
        for (size_t i = 0; i < count; i++)
            if (list[i].protocol == automatic && list[i].fits)
                it.automatic = automatic;
        char id[STATEMENT_ID_SIZE];
        statement_id(id, &it.statement);
        (option_text(args, "--json") != NULL ? print_json : print_table)(&it, id, list, count);
    }
    buffer_free(&quotes);
    statement_free(&it.statement);
    problem_prefix(&why, "%s", source_name(source));
    return is_possible ? EXIT_YES : refuse(&why);
}

static int run(const arguments *args)
{
    return for_each_operand(inspect, args);
}

const command inspect_command = {
    .name = "inspect",
    .operands = "PUZZLE...",
    .summary = "Show a puzzle's hash, and what each card protocol would cost",
    .min_operands = 1,
    .max_operands = SIZE_MAX,
    .options = {options, input_options, limit_options, batching_options},
    .run = run,
};
