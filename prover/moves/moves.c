#include "prover/moves/moves.h"

#include "common/base/memory.h"
#include "prover/moves/list.h"

#define ADDRESS_OF(name) name##_moves,
static moves_function *const derivations[] = {EACH_PROTOCOL(ADDRESS_OF)};

void moves_derive(move_list *out, const card_protocol *p, const statement *s, const solution *sol)
{
    size_t index = 0;
    while (protocol_at(index) != p) {
        index++;
        REQUIRE(protocol_at(index) != NULL);
    }
    *out = (move_list){0};
    derivations[index](out, s, sol);
}

void moves_add(move_list *list, uint32_t move)
{
    list->moves = grow(list->moves, &list->capacity, list->count + 1, sizeof *list->moves);
    list->moves[list->count++] = move;
}

void moves_free(move_list *list)
{
    free_secret(list->moves, list->capacity, sizeof *list->moves);
    *list = (move_list){0};
}
