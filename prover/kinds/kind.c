#include "prover/kinds/kind.h"

#define ADDRESS_OF(name, NAME, number) [number] = &name##_solutions,
static const solution_ops *const kinds[] = {EACH_KIND(ADDRESS_OF)};

const solution_ops *solution_ops_of(const statement *s)
{
    REQUIRE(s->kind < COUNT_OF(kinds) && kinds[s->kind] != NULL);
    return kinds[s->kind];
}

bool drawing_check(solution *out, drawing *d, const statement *s, problem *why)
{
    solution_init(out, s);
    bool ok = solution_ops_of(s)->check(out, d, s, why);
    if (!ok)
        solution_free(out);
    return ok;
}

void drawing_picture(buffer *out, const drawing *d, const statement *s, bool unicode)
{
    solution_ops_of(s)->picture(out, d, s, unicode);
}
