/* The optional fields of Hello, and the encrypted channel. */
#include <stdlib.h>
#include <string.h>

#include "common/base/memory.h"
#include "common/base/minmax.h"
#include "common/session/verdict.h"
#include "tests/conform/rogue.h"

static void replace_field(ProtobufCBinaryData *field, span bytes)
{
    uint8_t *copy = bytes.size > 0 ? duplicate(bytes.data, bytes.size) : NULL;
    free(field->data);
    *field = field_of(copy, bytes.size);
}

/* ---- Hello.protocols ---- */

static const struct {
    const char *name, *before, *after; /* Round the true list. */
} lists[] = {
    {"unknown-names", "a-later-protocol,", ",FLOODING,cover2"},
    {"empty-names", ",,", ","},
    {"not-text", "\xff\x01 ,", ",\xc3"},
};

static void change_list(rogue *r, buffer *framed)
{
    frame *f = framed_open(framed);
    buffer names = {0};
    buffer_printf(&names, "%s%.*s%s", lists[r->test->how].before, (int)f->hello->protocols.len,
                  (const char *)f->hello->protocols.data, lists[r->test->how].after);
    replace_field(&f->hello->protocols, span_of(&names));
    buffer_free(&names);
    framed_close(framed, f);
    r->has_deviated = true;
}

/* ---- Hello.noise ---- */

/* What is seen once someone on the path has taken a field out: the Auth is of another Hello. */
static void sign_with_field_more(rogue *r, buffer *framed)
{
    party own = r->setup->party;
    problem why;
    frame *f = wire_unpack(span_of(&r->handshake.hellos[own]), &why);
    static const uint8_t filler[NOISE_SECOND_BYTES] = {9};
    if (r->test->how)
        replace_field(&f->hello->noise,
                      (span){filler, own == DIALER ? NOISE_FIRST_BYTES : NOISE_SECOND_BYTES});
    else
        replace_field(&f->hello->protocols, span_of_text("a-later-protocol,cover"));
    framed_close(&r->scratch, f);

    span hellos[] = {span_of(&r->handshake.hellos[DIALER]),
                     span_of(&r->handshake.hellos[LISTENER])};
    hellos[own] = frame_payload(span_of(&r->scratch));
    handshake other = r->handshake;
    other.greeting = handshake_greeting(hellos[DIALER], hellos[LISTENER]);
    buffer_free(framed);
    handshake_write_auth(framed, &other, &r->setup->identity);
    r->has_deviated = true;
}

enum {
    SHORT,
    LONG,
    OTHER_SIDES_LENGTH,
    KEY_ZERO,
    KEY_ONE,
    KEY_OF_ORDER_8,
    KEY_ZERO_UNREDUCED,
    TAG_FLIPPED,
    NOISE_FAULTS
};

static const char *const noise_faults[NOISE_FAULTS] = {
    "length/short",  "length/long",       "length/of-other-side",     "low-order/zero",
    "low-order/one", "low-order/order-8", "low-order/zero-unreduced", "tag-flipped"};

static const uint8_t order_8[NOISE_KEY_BYTES] = {
    0xe0, 0xeb, 0x7a, 0x7c, 0x3b, 0x41, 0xb8, 0xae, 0x16, 0x56, 0xe3, 0xfa, 0xf1, 0x9f, 0xc4, 0x6a,
    0xda, 0x09, 0x8d, 0xeb, 0x9c, 0x32, 0xb1, 0xfd, 0x86, 0x62, 0x05, 0x16, 0x5f, 0x49, 0xb8, 0x00};

static void write_low_order_key(uint8_t key[NOISE_KEY_BYTES], int how)
{
    memset(key, how == KEY_ZERO_UNREDUCED ? 0xff : 0, NOISE_KEY_BYTES);
    key[0] = how == KEY_ONE;
    if (how == KEY_ZERO_UNREDUCED) { /* 2^255 - 19 */
        key[0] = 0xed;
        key[NOISE_KEY_BYTES - 1] = 0x7f;
    }
    if (how == KEY_OF_ORDER_8)
        memcpy(key, order_8, sizeof order_8);
}

static void damage_noise(rogue *r, buffer *framed)
{
    frame *f = framed_open(framed);
    uint8_t noise[NOISE_SECOND_BYTES + 1] = {0};
    size_t size = f->hello->noise.len;
    int how = r->test->how;
    REQUIRE(size > 0);
    memcpy(noise, f->hello->noise.data, size);
    noise[size - 1] ^= how == TAG_FLIPPED;
    if (how >= KEY_ZERO && how <= KEY_ZERO_UNREDUCED)
        write_low_order_key(noise, how);
    size = how == SHORT                ? size - 1
           : how == LONG               ? size + 1
           : how == OTHER_SIDES_LENGTH ? NOISE_FIRST_BYTES + NOISE_SECOND_BYTES - size
                                       : size;
    replace_field(&f->hello->noise, (span){noise, size});
    framed_close(framed, f);
    r->hangs_up = r->has_deviated = true;
}

static void add_noise_unasked(rogue *r, buffer *framed)
{
    if (r->handshake.has_noise[DIALER])
        return;
    r->handshake.has_noise[DIALER] = true; /* So that the rogue itself takes it, and signs it. */
    frame *f = framed_open(framed);
    replace_field(&f->hello->noise,
                  (span){(const uint8_t[NOISE_SECOND_BYTES]){9}, NOISE_SECOND_BYTES});
    framed_close(framed, f);
    r->has_deviated = true;
}

/* ---- Messages ---- */

static void send_piece(rogue *r, buffer *out, span bytes, size_t from, size_t to)
{
    noise_encrypt(&r->channel.sending, frame_extend(out, to - from + NOISE_TAG_BYTES),
                  (span){bytes.data + from, to - from});
}

static void in_small_pieces(rogue *r, buffer *out, span framed)
{
    for (size_t at = 0, size = 1; at < framed.size; at += size, size *= 2)
        send_piece(r, out, framed, at, min_size(at + size, framed.size));
}

static void flipped(rogue *r, buffer *out, span framed)
{
    send_piece(r, out, framed, 0, framed.size);
    out->data[out->size - NOISE_TAG_BYTES - 1] ^= 1;
}

static void tag_flipped(rogue *r, buffer *out, span framed)
{
    send_piece(r, out, framed, 0, framed.size);
    out->data[out->size - 1] ^= 0x80;
}

static void cut(rogue *r, buffer *out, span framed)
{
    buffer whole = {0};
    send_piece(r, &whole, framed, 0, framed.size);
    span message = frame_payload(span_of(&whole));
    memcpy(frame_extend(out, message.size - 1), message.data, message.size - 1);
    buffer_free(&whole);
}

/* The frame's last byte is sent in a copy of the message that had the byte before it. */
static void replayed(rogue *r, buffer *out, span framed)
{
    send_piece(r, out, framed, 0, framed.size - 2);
    send_piece(r, out, framed, framed.size - 2, framed.size - 1);
    r->channel.sending.nonce--;
    send_piece(r, out, framed, framed.size - 2, framed.size - 1);
}

static void reordered(rogue *r, buffer *out, span framed)
{
    send_piece(r, out, framed, 0, framed.size - 2);
    buffer first = {0};
    send_piece(r, &first, framed, framed.size - 2, framed.size - 1);
    send_piece(r, out, framed, framed.size - 1, framed.size);
    buffer_append(out, first.data, first.size);
    buffer_free(&first);
}

static void reflected(rogue *r, buffer *out, span framed)
{
    memcpy(r->channel.sending.key, r->channel.receiving.key, NOISE_KEY_BYTES);
    send_piece(r, out, framed, 0, framed.size);
}

static void no_bytes(rogue *r, buffer *out, span framed)
{
    frame_extend(out, 0);
    send_piece(r, out, framed, 0, framed.size);
}

static void empty(rogue *r, buffer *out, span framed)
{
    send_piece(r, out, framed, 0, 0);
    send_piece(r, out, framed, 0, framed.size);
}

/* A length alone, which must be refused without waiting for more. */
static void announce(rogue *r, buffer *out, size_t length)
{
    store_be32(buffer_extend(out, FRAME_HEADER_BYTES), (uint32_t)length);
    r->hangs_up = true;
}

static void too_long(rogue *r, buffer *out, span framed)
{
    size_t whole = FRAME_HEADER_BYTES + rogue_peer_limit(r, frame_payload(framed).size);
    announce(r, out, min_size(whole + NOISE_TAG_BYTES, NOISE_MESSAGE_MAX_BYTES) + 1);
}

static void longer_than_the_rest(rogue *r, buffer *out, span framed)
{
    send_piece(r, out, framed, 0, framed.size - 1);
    announce(r, out, 2 + NOISE_TAG_BYTES);
}

static void frame_too_long(rogue *r, buffer *out, span framed)
{
    buffer header = {0};
    announce(r, &header, rogue_peer_limit(r, frame_payload(framed).size) + 1);
    send_piece(r, out, span_of(&header), 0, header.size);
    buffer_free(&header);
}

static void two_frames(rogue *r, buffer *out, span framed)
{
    buffer both = {0};
    buffer_append(&both, framed.data, framed.size);
    buffer_append(&both, "", 1); /* The start of the next one's length. */
    send_piece(r, out, span_of(&both), 0, both.size);
    buffer_free(&both);
}

static void plain_frame(rogue *r, buffer *out, span framed)
{
    (void)r;
    buffer_append(out, framed.data, framed.size);
}

static void short_plain_frame(rogue *r, buffer *out, span framed)
{
    (void)r, (void)framed;
    memcpy(frame_extend(out, 2), (uint8_t[]){SHIKAKU__FRAME__BODY_HELLO << 3 | 2, 0}, 2);
}

static void plain_abort(rogue *r, buffer *out, span framed)
{
    (void)framed;
    abort_write(out, REASON_CANCELLED);
    r->hangs_up = true;
}

static void plain_abort_inside_frame(rogue *r, buffer *out, span framed)
{
    send_piece(r, out, framed, 0, 1);
    plain_abort(r, out, framed);
}

static void encrypted_abort(rogue *r, buffer *out, span framed)
{
    plain_abort(r, &r->scratch, framed);
    send_piece(r, out, span_of(&r->scratch), 0, r->scratch.size);
}

static void add_message_cases(case_list *list, frame_kind kind)
{
    const struct {
        const char *name;
        void (*encrypt)(rogue *r, buffer *out, span framed);
        uint64_t expected; /* If not `malformed`. */
    } ways[] = {
        {"in-small-pieces", in_small_pieces, EXPECT(OK)},
        {"flipped", flipped, 0},
        {"tag-flipped", tag_flipped, 0},
        {"cut", cut, 0},
        {"replayed", replayed, 0},
        {"reordered", reordered, 0},
        {"reflected", reflected, 0},
        {"length-0", no_bytes, 0},
        {"empty", empty, 0},
        {"too-long", too_long, 0},
        {"longer-than-the-rest", longer_than_the_rest, 0},
        {"frame-too-long", frame_too_long, 0},
        {"two-frames", two_frames, 0},
        {"plain-frame", plain_frame, 0},
        {"short-plain-frame", short_plain_frame, 0},
        {"plain-abort-inside-frame", plain_abort_inside_frame, 0},
        {"encrypted-abort", encrypted_abort, EXPECT(NETWORK)},
    };
    test_case c = {.section = "10.2", .needs_encryption = true, .target = kind};
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        c.encrypt = ways[i].encrypt;
        c.expected = ways[i].expected != 0 ? ways[i].expected : EXPECT(MALFORMED);
        cases_add(list, c, "noise/%s/%s", wire_name(kind), ways[i].name);
    }

    /* Only a listener takes one, and only in place of the first message. */
    c.section = "10.3";
    c.encrypt = plain_abort;
    c.expected = EXPECT(MALFORMED);
    c.listener_only = kind == SHIKAKU__FRAME__BODY_AUTH;
    cases_add(list, c, "noise/%s/plain-abort", wire_name(kind));
    if (kind == SHIKAKU__FRAME__BODY_AUTH) {
        c.listener_only = false;
        c.dialer_only = true;
        c.expected = EXPECT(NETWORK);
        cases_add(list, c, "noise/Auth/dialer-gives-up");
    }
}

/* The largest that is allowed, which takes two messages. It is no statement. */
static void use_longest_statement(rogue *r, request *asked)
{
    memset(buffer_extend(&r->scratch, STATEMENT_MAX_BYTES), 0, STATEMENT_MAX_BYTES);
    asked->statement = span_of(&r->scratch);
}

void add_channel_cases(case_list *list)
{
    test_case c = {.section = "3.5", .expected = EXPECT(OK), .target = SHIKAKU__FRAME__BODY_HELLO};
    c.change_frame = change_list;
    for (c.how = 0; c.how < (int)COUNT_OF(lists); c.how++)
        cases_add(list, c, "protocols/%s", lists[c.how].name);
    c = (test_case){.section = "3.5", .expected = EXPECT(OK), .lists_nothing = true};
    c.dialer_only = true; /* A client may need a later protocol. */
    cases_add(list, c, "protocols/absent");

    c = (test_case){.section = "3.2",
                    .expected = EXPECT(BAD_SIGNATURE),
                    .target = SHIKAKU__FRAME__BODY_AUTH,
                    .change_frame = sign_with_field_more};
    cases_add(list, c, "protocols/changed-on-the-way");
    c.how = 1;
    c.stays_plain = true;
    cases_add(list, c, "noise/stripped");

    c = (test_case){.section = "10.1", .expected = EXPECT(OK), .needs_encryption = true};
    cases_add(list, c, "noise/honest");
    c.expected = EXPECT(MALFORMED);
    c.target = SHIKAKU__FRAME__BODY_HELLO;
    c.change_frame = damage_noise;
    for (c.how = 0; c.how < NOISE_FAULTS; c.how++) {
        c.listener_only = c.how == TAG_FLIPPED;
        cases_add(list, c, "noise/Hello/%s", noise_faults[c.how]);
    }
    c.needs_encryption = false;
    c.is_optional = c.stays_plain = c.listener_only = c.may_be_ignored = true;
    c.change_frame = add_noise_unasked;
    cases_add(list, c, "noise/Hello/unasked");

    cases_add(list,
              (test_case){.section = "10.2",
                          .expected = EXPECT(BAD_STATEMENT) | EXPECT(UNKNOWN_STATEMENT),
                          .needs_encryption = true,
                          .change_request = use_longest_statement},
              "noise/Proposal/in-two-messages");
    static const frame_kind places[] = {SHIKAKU__FRAME__BODY_AUTH, SHIKAKU__FRAME__BODY_PROPOSAL,
                                        SHIKAKU__FRAME__BODY_ANSWER, SHIKAKU__FRAME__BODY_TURN,
                                        SHIKAKU__FRAME__BODY_REVEAL};
    for (size_t i = 0; i < COUNT_OF(places); i++)
        add_message_cases(list, places[i]);
}
