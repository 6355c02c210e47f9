#include "common/net/admission.h"

/* Bytes count too: tiny batches after a tall pile make a long proof of few cards. */
bool proof_is_small(const cost *c, uint32_t rows, uint32_t cols)
{
    return c->cards <= 1 << 19 && c->bytes <= 1 << 23 && rows * cols <= 64 * 64;
}

void admission_init(admission *a, size_t most_proofs, size_t most_large_waiting,
                    uint64_t most_memory)
{
    *a = (admission){.most_proofs = most_proofs,
                     .most_large_waiting = most_large_waiting,
                     .most_memory = most_memory};
    list_init(&a->waiting);
}

bool admission_join(admission *a, ticket *t)
{
    if (!t->small && a->large_waiting == a->most_large_waiting)
        return false;
    a->large_waiting += !t->small;
    list_append(&a->waiting, &t->link);
    return true;
}

static bool has_room(const admission *a, const ticket *t)
{
    bool in_budget = a->small.memory + a->large.memory + t->memory <= a->most_memory;
    if (t->small)
        return in_budget || a->small.count == 0 ||
               a->small.memory + t->memory <= a->most_memory / 8;
    return in_budget && (a->large.count == 0 || a->large.count < a->most_proofs * 3 / 4);
}

ticket *admission_next(admission *a)
{
    if (a->small.count + a->large.count == a->most_proofs)
        return NULL;
    bool kind_blocked[2] = {false, false};
    for (list *at = a->waiting.next; at != &a->waiting; at = at->next) {
        ticket *t = LIST_ITEM(at, ticket, link);
        kind_blocked[t->small] |= !has_room(a, t);
        if (kind_blocked[t->small])
            continue;
        admission_leave(a, t);
        t->running = true;
        (t->small ? &a->small : &a->large)->count++;
        (t->small ? &a->small : &a->large)->memory += t->memory;
        return t;
    }
    return NULL;
}

void admission_leave(admission *a, ticket *t)
{
    if (t->running) {
        (t->small ? &a->small : &a->large)->count--;
        (t->small ? &a->small : &a->large)->memory -= t->memory;
    } else if (t->link.next != NULL) {
        a->large_waiting -= !t->small;
    }
    list_remove(&t->link);
    t->running = false;
}
