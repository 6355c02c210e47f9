#include "prover/solver/sat_state.h"

static clause reason_for(sat *x, uint32_t option)
{
    uint32_t reason = x->variables[option].reason;
    if (reason >= OVERLAP)
        return overlap_clause(x, option, reason - OVERLAP);
    x->clauses[reason].used = true;
    return x->clauses[reason];
}

/* Resolves the conflict until one literal of this level is left, and puts that one first. */
static void resolve(sat *x, clause c)
{
    uint32_t pending = 0, at = x->trail_size, resolved = NOTHING;
    for (x->learnt_size = 1;; c = reason_for(x, resolved)) {
        for (uint32_t i = 0; i < c.size; i++) {
            uint32_t literal = c.literals[i];
            variable *v = &x->variables[literal / 2];
            if (v->seen || v->level == 0 || literal / 2 == resolved)
                continue;
            v->seen = true;
            ranking_reward(&x->ranking, literal / 2);
            if (v->level == x->level)
                pending++;
            else
                x->learnt[x->learnt_size++] = literal;
        }
        do
            resolved = x->trail[--at] / 2;
        while (!x->variables[resolved].seen);
        x->variables[resolved].seen = false;
        if (--pending == 0)
            break;
    }
    x->learnt[0] = x->trail[at] ^ 1;
}

static bool follows_from_the_rest(sat *x, uint32_t option)
{
    if (x->variables[option].reason == NOTHING)
        return false;
    clause c = reason_for(x, option);
    for (uint32_t i = 0; i < c.size; i++)
        if (!x->variables[c.literals[i] / 2].seen && x->variables[c.literals[i] / 2].level > 0)
            return false;
    return true;
}

static void shorten_learnt(sat *x)
{
    uint32_t kept = 1;
    for (uint32_t i = 1; i < x->learnt_size; i++)
        if (!follows_from_the_rest(x, x->learnt[i] / 2))
            swap(&x->learnt[kept++], &x->learnt[i]);
    for (uint32_t i = 1; i < x->learnt_size; i++)
        x->variables[x->learnt[i] / 2].seen = false;
    x->learnt_size = kept;
}

void conflict_analyse(sat *x, clause conflict)
{
    resolve(x, conflict);
    shorten_learnt(x);
}
