/* What the hooks of several cases share. */
#include <string.h>

#include "prover/proving/stages.h"
#include "tests/conform/rogue.h"

bool rogue_may_deviate(const proof *p, const batch *b)
{
    const rogue *r = rogue_of(p);
    return !r->has_deviated && (!r->test->in_last_batch || b->plan->is_last);
}

void rogue_deviates(const proof *p, const batch *b)
{
    rogue_of(p)->has_deviated = true;
    rogue_of(p)->faulty_batch = b->plan->number;
}

bool rogue_deviates_once(rogue *r)
{
    bool is_first = !r->has_deviated;
    r->has_deviated = true;
    return is_first;
}

size_t rogue_peer_limit(const rogue *r, size_t payload_size)
{
    if (r->handshake.step != STEP_DONE)
        return handshake_frame_limit(&r->handshake);
    return payload_size > SMALL_FRAME_LIMIT ? payload_size : SMALL_FRAME_LIMIT;
}

frame *framed_open(const buffer *framed)
{
    problem why;
    frame *f = wire_unpack(frame_payload(span_of(framed)), &why);
    REQUIRE(f != NULL);
    return f;
}

void framed_close(buffer *framed, frame *f)
{
    buffer_free(framed);
    wire_pack(framed, wire_body(f));
    wire_free(f);
}

void framed_set(buffer *framed, span payload)
{
    buffer made = {0};
    store_be32(buffer_extend(&made, FRAME_HEADER_BYTES), (uint32_t)payload.size);
    buffer_append(&made, payload.data, payload.size);
    buffer_free(framed);
    *framed = made;
}

identity stranger(void)
{
    identity id;
    identity_from_seed(&id, (const uint8_t[SEED_BYTES]){"a stranger"});
    return id;
}

proof_side side_with(const proof_side *honest, stage *room, const substitution *changes,
                     size_t count)
{
    proof_side side = *honest;
    side.stages = memcpy(room, honest->stages, honest->stage_count * sizeof *room);
    for (size_t i = 0; i < honest->stage_count; i++)
        for (size_t k = 0; k < count; k++)
            if (room[i].work != NULL && room[i].work == changes[k].honest)
                room[i].work = changes[k].rogue;
    return side;
}

reason overlook_the_shift(proof *p, batch *b, problem *why)
{
    prover_check_verifier(p, b, why);
    return REASON_OK;
}
