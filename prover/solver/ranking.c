#include "prover/solver/ranking.h"

#include "common/base/memory.h"

void ranking_init(ranking *out, uint32_t count)
{
    *out = (ranking){.count = count,
                     .heap = allocate((size_t)count + 1, sizeof *out->heap),
                     .place = allocate(count, sizeof *out->place),
                     .score = allocate(count, sizeof *out->score),
                     .reward = 1};
    for (uint32_t option = 0; option < count; option++)
        ranking_insert(out, option);
}

void ranking_free(ranking *r)
{
    free_secret(r->heap, (size_t)r->count + 1, sizeof *r->heap);
    free_secret(r->place, r->count, sizeof *r->place);
    free_secret(r->score, r->count, sizeof *r->score);
}

bool ranking_prefers(const ranking *r, uint32_t a, uint32_t b)
{
    return r->score[a] > r->score[b] || (r->score[a] == r->score[b] && a < b);
}

static void put(ranking *r, uint32_t at, uint32_t option)
{
    r->heap[at] = option;
    r->place[option] = at;
}

static void rise(ranking *r, uint32_t at, uint32_t option)
{
    for (; at > 1 && ranking_prefers(r, option, r->heap[at / 2]); at /= 2)
        put(r, at, r->heap[at / 2]);
    put(r, at, option);
}

void ranking_insert(ranking *r, uint32_t option)
{
    if (r->place[option] == 0)
        rise(r, ++r->size, option);
}

bool ranking_pop(ranking *r, uint32_t *option)
{
    if (r->size == 0)
        return false;
    *option = r->heap[1];
    uint32_t last = r->heap[r->size--], at = 1;
    for (uint32_t child; (child = 2 * at) <= r->size; at = child) {
        child += child < r->size && ranking_prefers(r, r->heap[child + 1], r->heap[child]);
        if (!ranking_prefers(r, r->heap[child], last))
            break;
        put(r, at, r->heap[child]);
    }
    put(r, at, last);
    r->place[*option] = 0;
    return true;
}

void ranking_reward(ranking *r, uint32_t option)
{
    r->score[option] += r->reward;
    if (r->place[option] != 0)
        rise(r, r->place[option], option);
}

void ranking_age(ranking *r)
{
    r->reward *= 1.05;
    if (r->reward < 1e100)
        return;
    for (uint32_t option = 0; option < r->count; option++)
        r->score[option] /= r->reward;
    r->reward = 1;
}
