#include "common/crypto/group.h"

#include <string.h>

#include "common/base/secret.h"
#include "common/crypto/backend/backend.h"

const group *group_find(const char *name, problem *why)
{
    if (name == NULL || strcmp(name, "sodium") == 0)
        return &SODIUM_GROUP;
    problem_set(why, "unknown back end '%s'", name);
    return NULL;
}

const char *group_name(const group *g)
{
    return g->name;
}

bool group_decode(const group *g, point *out, const uint8_t *in, size_t count)
{
    return g->decode(out, in, count);
}

void group_encode(const group *g, uint8_t *out, const point *in, size_t count)
{
    g->encode(out, in, count);
}

bool group_equal(const group *g, const point *a, const point *b, size_t count)
{
    bool equal = g->equal(a, b, count);
    DECLASSIFY(&equal, sizeof equal);
    return equal;
}

void group_reblind(const group *g, point *out, const point *in, const scalar *blinds, size_t count)
{
    g->reblind(out, in, blinds, count);
}

void group_reblind_var(const group *g, point *out, const point *in, const scalar *blinds,
                       size_t count)
{
    g->reblind_var(out, in, blinds, count);
}

void group_commit(const group *g, uint8_t out[POINT_BYTES], const scalar *values, size_t count,
                  scalar blind)
{
    g->commit(out, values, count, blind);
}

void group_commit_piles(const group *g, point *out, uint8_t *encoded, const pile_run *runs,
                        size_t run_count, const scalar *blinds)
{
    g->commit_piles(out, encoded, runs, run_count, blinds);
}

void group_combine_var(const group *g, uint8_t out[POINT_BYTES], const combination *terms)
{
    g->combine_var(out, terms);
}
