#include "prover/solver/sat.h"

#include "common/base/memory.h"
#include "prover/solver/sat_state.h"

enum {
    RESTART_UNIT = 256,
    FIRST_FORGETTING = 4000,
    ALWAYS_KEPT = 3 /* Learnt clauses that span at most this many levels. */
};

static void assign(sat *x, uint32_t literal, uint32_t reason)
{
    x->holds[literal] = 1;
    x->variables[literal / 2].level = x->level;
    x->variables[literal / 2].reason = reason;
    x->trail[x->trail_size++] = literal;
}

static void watch(sat *x, uint32_t number, int slot)
{
    clause *c = &x->clauses[number];
    c->next[slot] = x->watcher[c->literals[slot]];
    x->watcher[c->literals[slot]] = number;
}

/* A clause of fewer than two literals comes only at level 0. */
static void attach(sat *x, uint32_t number)
{
    const clause *c = &x->clauses[number];
    if (c->size >= 2) {
        watch(x, number, 0);
        watch(x, number, 1);
    } else if (c->size == 0 || x->holds[c->literals[0] ^ 1]) {
        x->exhausted = true;
    } else if (!x->holds[c->literals[0]]) {
        assign(x, c->literals[0], number);
    }
}

static uint32_t add_learnt(sat *x, uint32_t levels)
{
    x->clauses = grow(x->clauses, &x->clause_capacity, x->clause_count + 1, sizeof *x->clauses);
    x->clauses[x->clause_count] =
        (clause){.literals = duplicate(x->learnt, x->learnt_size * sizeof *x->learnt),
                 .size = x->learnt_size,
                 .levels = levels,
                 .used = true};
    attach(x, (uint32_t)x->clause_count);
    return (uint32_t)x->clause_count++;
}

/* Counts each cell's options, or with room made for them, lists them. */
static bool list_options(sat *x, const search *job)
{
    for (uint32_t option = 0; option < x->count; option++) {
        if (option % 64 == 0 && search_must_stop(job))
            return false;
        rectangle z = x->options[option];
        for (uint32_t row = z.top; row < z.top + z.height; row++) {
            for (clause *c = x->clauses + row * x->cols + z.left, *end = c + z.width; c < end;
                 c++) {
                if (c->literals != NULL)
                    c->literals[c->size] = 2 * option;
                c->size++;
            }
        }
    }
    return true;
}

sat *sat_new(uint32_t variables)
{
    sat *x = allocate(1, sizeof *x);
    *x = (sat){.count = variables,
               .variables = allocate(variables, sizeof *x->variables),
               .holds = allocate(variables, 2),
               .watcher = allocate(variables, 2 * sizeof *x->watcher),
               .trail = allocate(variables, sizeof *x->trail),
               .checkpoints = allocate(variables, sizeof *x->checkpoints),
               .learnt = allocate(variables, sizeof *x->learnt),
               .next_forgetting = FIRST_FORGETTING};
    ranking_init(&x->ranking, variables);
    for (uint32_t literal = 0; literal < 2 * variables; literal++)
        x->watcher[literal] = NOTHING;
    return x;
}

sat *sat_new_cover(const rectangle *options, uint32_t count, const search *job)
{
    sat *x = sat_new(count);
    x->options = options;
    x->cols = job->s->cols;
    x->clause_count = x->clause_capacity = x->cells = job->s->rows * job->s->cols;
    x->clauses = allocate(x->cells, sizeof *x->clauses);
    bool counted = list_options(x, job);
    for (clause *c = x->clauses; counted && c < x->clauses + x->cells; c++)
        *c = (clause){.literals = allocate(c->size, sizeof *c->literals)};
    if (!counted || !list_options(x, job)) {
        sat_free(x);
        return NULL;
    }
    for (uint32_t cell = 0; cell < x->cells; cell++)
        attach(x, cell);
    return x;
}

void sat_free(sat *x)
{
    for (size_t i = 0; i < x->clause_count; i++)
        free_secret(x->clauses[i].literals, x->clauses[i].size, sizeof(uint32_t));
    free_secret(x->clauses, x->clause_capacity, sizeof *x->clauses);
    free_secret(x->variables, x->count, sizeof *x->variables);
    free_secret(x->holds, x->count, 2);
    free_secret(x->watcher, x->count, 2 * sizeof *x->watcher);
    free_secret(x->trail, x->count, sizeof *x->trail);
    free_secret(x->checkpoints, x->count, sizeof *x->checkpoints);
    free_secret(x->learnt, x->count, sizeof *x->learnt);
    ranking_free(&x->ranking);
    free_secret(x, 1, sizeof *x);
}

void sat_add_clause(sat *x, const uint32_t *literals, uint32_t count)
{
    x->learnt_size = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (x->holds[literals[i]])
            return;
        if (!x->holds[literals[i] ^ 1])
            x->learnt[x->learnt_size++] = literals[i];
    }
    add_learnt(x, 0);
}

void sat_avoid(sat *x, const uint32_t *options, uint32_t count)
{
    for (x->learnt_size = 0; x->learnt_size < count; x->learnt_size++) {
        uint32_t option = options[x->learnt_size];
        x->learnt[x->learnt_size] = 2 * option + 1;
        x->variables[option].avoided = true;
    }
    add_learnt(x, 0);
}

bool sat_holds(const sat *x, uint32_t number)
{
    return x->holds[2 * number];
}

/* This and the next return false on a conflict, with the clause that is false. */
static bool rule_out_overlaps(clause *conflict, sat *x, uint32_t option)
{
    rectangle z = x->options[option];
    for (uint32_t row = z.top; row < z.top + z.height; row++) {
        for (clause *c = x->clauses + row * x->cols + z.left, *end = c + z.width; c < end; c++) {
            for (uint32_t i = 0; i < c->size; i++) {
                uint32_t other = c->literals[i];
                if (x->holds[other + 1] || other == 2 * option)
                    continue;
                if (x->holds[other]) {
                    *conflict = overlap_clause(x, option, other / 2);
                    return false;
                }
                assign(x, other + 1, OVERLAP + option);
            }
        }
    }
    return true;
}

static bool visit_watchers(clause *conflict, sat *x, uint32_t failed)
{
    for (uint32_t *link = &x->watcher[failed]; *link != NOTHING;) {
        uint32_t number = *link;
        clause *c = &x->clauses[number];
        int slot = c->literals[1] == failed;
        uint32_t other = c->literals[!slot], spare = x->holds[other] ? c->size : 2;
        while (spare < c->size && x->holds[c->literals[spare] ^ 1])
            spare++;
        if (spare < c->size) {
            *link = c->next[slot];
            c->literals[slot] = c->literals[spare];
            c->literals[spare] = failed;
            watch(x, number, slot);
            continue;
        }
        if (x->holds[other ^ 1]) {
            c->used = true;
            *conflict = *c;
            return false;
        }
        if (!x->holds[other])
            assign(x, other, number);
        link = &c->next[slot];
    }
    return true;
}

static void undo_to(sat *x, uint32_t level)
{
    if (level >= x->level)
        return;
    while (x->trail_size > x->checkpoints[level].trail_size) {
        uint32_t literal = x->trail[--x->trail_size];
        x->holds[literal] = 0;
        x->variables[literal / 2].was_false = literal % 2 == 1;
        ranking_insert(&x->ranking, literal / 2);
    }
    x->propagated = x->trail_size;
    x->cursor = x->checkpoints[level].cursor;
    x->level = level;
}

/* Goes back to where the learnt clause forces its first literal. */
static void apply_learnt(sat *x, bool keep)
{
    uint32_t level = 0;
    uint64_t levels = 0;
    for (uint32_t i = 1; i < x->learnt_size; i++) {
        uint32_t own = x->variables[x->learnt[i] / 2].level;
        levels |= (uint64_t)1 << own % 64;
        if (own > level) {
            level = own;
            swap(&x->learnt[1], &x->learnt[i]);
        }
    }
    undo_to(x, level);
    uint32_t number = add_learnt(x, keep ? 0 : (uint32_t)__builtin_popcountll(levels));
    if (x->learnt_size > 1)
        assign(x, x->learnt[0], number);
}

/* At level 0, where no clause is needed as a reason. */
static void forget_unused(sat *x)
{
    for (uint32_t literal = 0; literal < 2 * x->count; literal++)
        x->watcher[literal] = NOTHING;
    uint32_t kept = 0;
    for (size_t i = 0; i < x->clause_count; i++) {
        clause c = x->clauses[i];
        if (c.levels > ALWAYS_KEPT && !c.used) {
            free_secret(c.literals, c.size, sizeof *c.literals);
            continue;
        }
        c.used = false;
        x->clauses[kept] = c;
        attach(x, kept++);
    }
    x->clause_count = kept;
    x->next_forgetting = x->conflicts + FIRST_FORGETTING;
}

/* 1, 1, 2, 1, 1, 2, 4, ... for n = 1, 2, ... */
static uint64_t luby(uint64_t n)
{
    for (;;) {
        uint64_t power = 1;
        while (2 * power <= n)
            power *= 2;
        if (n == 2 * power - 1)
            return power;
        n -= power - 1;
    }
}

static void restart(sat *x)
{
    undo_to(x, 0);
    x->next_restart = x->conflicts + RESTART_UNIT * luby(++x->restarts);
    if (x->conflicts >= x->next_forgetting)
        forget_unused(x);
}

static bool is_open(const sat *x, uint32_t option)
{
    return !x->holds[2 * option] && !x->holds[2 * option + 1];
}

static bool is_better(const sat *x, uint32_t a, uint32_t b)
{
    if (x->variables[a].avoided != x->variables[b].avoided)
        return x->variables[b].avoided;
    return ranking_prefers(&x->ranking, a, b);
}

static uint32_t option_for_first_gap(sat *x)
{
    for (; x->cursor < x->cells; x->cursor++) {
        const clause *c = &x->clauses[x->cursor];
        uint32_t best = NOTHING;
        for (uint32_t i = 0; i < c->size; i++) {
            uint32_t option = c->literals[i] / 2;
            if (is_open(x, option) && (best == NOTHING || is_better(x, option, best)))
                best = option;
        }
        if (best != NOTHING)
            return best;
    }
    return NOTHING;
}

static uint32_t option_most_in_conflict(sat *x)
{
    for (uint32_t option; ranking_pop(&x->ranking, &option);)
        if (is_open(x, option))
            return option;
    return NOTHING;
}

/* Filling the grid in reading order finds most covers soonest; going where the conflicts are
 * refutes the rest. Restarts alternate between the two. Outside a cover, a variable gets the
 * value that it had last, so that a restart loses no work. */
static bool decide(sat *x)
{
    bool is_cover = x->options != NULL;
    uint32_t option =
        is_cover && x->restarts % 2 == 1 ? option_for_first_gap(x) : option_most_in_conflict(x);
    if (option == NOTHING)
        return false;
    x->checkpoints[x->level++] = (checkpoint){x->trail_size, x->cursor};
    assign(x, 2 * option + (!is_cover && x->variables[option].was_false), NOTHING);
    return true;
}

/* The decisions fix every value, so another solution must differ in one of them. */
static void rule_out_found(sat *x)
{
    x->found = false;
    x->exhausted = x->level == 0;
    for (x->learnt_size = 0; x->learnt_size < x->level; x->learnt_size++)
        x->learnt[x->learnt_size] =
            x->trail[x->checkpoints[x->level - 1 - x->learnt_size].trail_size] ^ 1;
    if (!x->exhausted)
        apply_learnt(x, true);
}

static void learn(sat *x, clause conflict)
{
    x->exhausted = x->level == 0;
    if (x->exhausted)
        return;
    conflict_analyse(x, conflict);
    apply_learnt(x, false);
    ranking_age(&x->ranking);
    x->conflicts++;
}

solve_result sat_next(sat *x, const search *job)
{
    if (x->found)
        rule_out_found(x);
    for (uint32_t step = 0; !x->exhausted; step++) {
        if (step % 256 == 0 && search_must_stop(job))
            return SOLVE_TIMED_OUT;
        if (x->propagated < x->trail_size) {
            clause conflict;
            uint32_t literal = x->trail[x->propagated++];
            bool chosen = x->options != NULL && literal % 2 == 0;
            if ((chosen && !rule_out_overlaps(&conflict, x, literal / 2)) ||
                !visit_watchers(&conflict, x, literal ^ 1))
                learn(x, conflict);
        } else if (x->conflicts >= x->next_restart) {
            restart(x);
        } else if (!decide(x)) {
            x->found = true;
            return SOLVE_FOUND;
        }
    }
    return SOLVE_NONE;
}
