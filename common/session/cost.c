#include "common/session/cost.h"

#include "common/session/handshake.h"
#include "common/session/session.h"

/* For the estimate of memory, in bytes: the larger side's structures, with their scratch space. */
enum {
    MEMORY_PER_SESSION = 1 << 17,
    MEMORY_PER_PILE = 700,
    MEMORY_PER_CARD = 100,
    MEMORY_PER_SLOT = 200, /* Of the claims argument's opening. */
    MEMORY_PER_CARD_IN_PLAY = 48,
    MEMORY_PER_KEPT_PILE = 256,
};

typedef struct {
    outline outline;
    const batching *limits;
    batch_shape open;
    cost cost;
    uint64_t batch_memory, most_batch_memory;
} tally;

static uint64_t least(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static void raise_to(uint64_t *most, uint64_t value)
{
    if (value > *most)
        *most = value;
}

static void close_batch(tally *t)
{
    const batch_shape *shape = &t->open;
    t->cost.batches++;
    t->cost.shuffles += shape->cuts;
    t->cost.piles += shape->piles;
    t->cost.cards += shape->cards;
    raise_to(&t->cost.batch_cards, shape->cards);
    for (message_kind kind = 0; kind < MESSAGE_KINDS; kind++)
        t->cost.bytes += FRAME_HEADER_BYTES + wire_batch_payload_size(kind, shape);

    uint64_t memory = shape->piles * MEMORY_PER_PILE + shape->cards * MEMORY_PER_CARD +
                      shape->height * MEMORY_PER_SLOT;
    t->batch_memory += memory;
    raise_to(&t->most_batch_memory, memory);
    t->open = shape_after(shape);
}

static bool add_cut(outline *o, uint64_t rows, uint64_t q)
{
    tally *t = (tally *)o;
    if (!shape_has_room(&t->open, t->limits, rows, q))
        close_batch(t);
    shape_add_cut(&t->open, rows, q);
    t->cost.exact = t->cost.shuffles + t->open.cuts < COST_MOST_CUTS;
    return t->cost.exact;
}

static uint64_t frame_bytes(size_t message_size)
{
    return FRAME_HEADER_BYTES + wire_payload_size(message_size);
}

static size_t number_field_size(uint32_t number)
{
    return wire_payload_size(number) - number;
}

/* The handshake and the Verdict. */
static uint64_t framing_bytes(const card_protocol *p, const statement *s, const batching *limits,
                              size_t context_size)
{
    buffer form = {0};
    statement_encode(&form, s);
    size_t small = number_field_size(1), signature = wire_field_size(SIGNATURE_BYTES);
    size_t hello = 3 * small + wire_field_size(KEY_BYTES) + wire_field_size(NONCE_BYTES);
    size_t proposal = wire_field_size(form.size) + wire_field_size(span_of_text(p->name).size) +
                      wire_field_size(context_size) + number_field_size(limits->piles) +
                      number_field_size(limits->cards) + number_field_size(limits->cuts) +
                      number_field_size(limits->window) + signature;
    buffer_free(&form);
    return 2 * frame_bytes(hello) + 2 * frame_bytes(signature) + frame_bytes(proposal) +
           frame_bytes(small + signature) +
           frame_bytes(small + wire_field_size(DIGEST_BYTES) + signature);
}

bool cost_of(cost *out, const card_protocol *p, const statement *s, const batching *limits,
             size_t context_size, problem *why)
{
    tally t = {.outline.cut = add_cut, .limits = limits, .open = shape_first(), .cost.exact = true};
    if (!protocol_outline(p, s, &t.outline, why))
        return false;
    close_batch(&t);
    uint64_t in_play = t.outline.most_cards_in_play;
    *out = t.cost;
    out->bytes += framing_bytes(p, s, limits, context_size);
    out->memory = MEMORY_PER_SESSION + in_play * MEMORY_PER_CARD_IN_PLAY +
                  least(in_play, out->piles) * MEMORY_PER_KEPT_PILE +
                  least(t.batch_memory, t.most_batch_memory * batching_most_alive(limits));
    return true;
}
