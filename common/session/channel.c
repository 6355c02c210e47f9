#include "common/session/channel.h"

#include <sodium.h>

#include "common/base/minmax.h"
#include "common/crypto/random.h"
#include "common/session/wire.h"

void channel_free(channel *c)
{
    inbox_free(&c->inbox);
    buffer_free(&c->frame);
    sodium_memzero(c, sizeof *c);
}

/* ---- The handshake ---- */

static void start(channel *c, bool is_dialer, const uint8_t seed[SEED_BYTES])
{
    uint8_t secret[NOISE_KEY_BYTES];
    seed_derive(secret, "noise", seed, 0, (span){0});
    noise_start(&c->handshake, is_dialer, span_of_text("shikaku-zk/1"), secret);
    sodium_memzero(secret, sizeof secret);
}

/* The sizes of `noise` leave no room for a payload. */
static bool read_noise(channel *c, span noise, problem *why)
{
    buffer payload = {0};
    bool is_read = noise_read(&c->handshake, &payload, noise, why);
    buffer_free(&payload);
    return is_read;
}

static void turn_on(channel *c)
{
    noise_split(&c->handshake, &c->sending, &c->receiving);
    c->is_encrypted = true;
}

void channel_offer(channel *c, buffer *out, const uint8_t seed[SEED_BYTES])
{
    problem unused;
    start(c, true, seed);
    REQUIRE(noise_write(&c->handshake, out, (span){0}, &unused));
}

bool channel_accept(channel *c, buffer *out, const uint8_t seed[SEED_BYTES], span noise,
                    problem *why)
{
    start(c, false, seed);
    if (!read_noise(c, noise, why) || !noise_write(&c->handshake, out, (span){0}, why))
        return false;
    turn_on(c);
    c->takes_plain_abort = true;
    return true;
}

bool channel_conclude(channel *c, span noise, problem *why)
{
    if (noise.size == 0)
        return true;
    if (!read_noise(c, noise, why))
        return false;
    turn_on(c);
    return true;
}

/* ---- Sending ---- */

size_t channel_message_count(size_t framed_size)
{
    return (framed_size + CHANNEL_PIECE_MAX_BYTES - 1) / CHANNEL_PIECE_MAX_BYTES;
}

void channel_send(channel *c, buffer *out, span framed)
{
    /* The first frame is our Hello, or an Abort in its place: the peer has no keys yet. */
    bool is_plain = !c->is_encrypted || !c->has_sent;
    c->has_sent = true;
    if (is_plain) {
        buffer_append(out, framed.data, framed.size);
        return;
    }
    for (size_t at = 0; at < framed.size; at += CHANNEL_PIECE_MAX_BYTES) {
        span piece = {framed.data + at, min_size(framed.size - at, CHANNEL_PIECE_MAX_BYTES)};
        noise_encrypt(&c->sending, frame_extend(out, piece.size + NOISE_TAG_BYTES), piece);
    }
}

/* ---- Receiving ---- */

static channel_status broken(problem *why, const char *cause)
{
    problem_set(why, "%s", cause);
    return CHANNEL_BROKEN;
}

static channel_status too_long(const channel *c, const char *what, size_t size, size_t limit,
                               problem *why)
{
    problem_set(why, "%s of %zu bytes came where at most %zu were due%s", what, size, limit,
                c->has_received ? "" : "; the peer speaks another protocol");
    return CHANNEL_BROKEN;
}

static channel_status receive_plain(channel *c, span *payload, size_t limit, problem *why)
{
    frame_status status = inbox_next(&c->inbox, payload, limit);
    if (status == FRAME_TOO_LONG)
        return too_long(c, "a frame", payload->size, limit, why);
    return status == FRAME_READY ? CHANNEL_FRAME : CHANNEL_WAITING;
}

static bool is_abort(span payload)
{
    problem unused;
    frame *f = wire_unpack(payload, &unused);
    bool is = f != NULL && f->body_case == SHIKAKU__FRAME__BODY_ABORT;
    wire_free(f);
    return is;
}

/* Too short for a ciphertext. It may be the Abort of a dialer that never had our Hello. */
static channel_status receive_short(const channel *c, span *payload, span message, problem *why)
{
    if (!is_abort(message))
        return broken(why, "an encrypted message is empty, or too short to be one");
    if (!c->takes_plain_abort)
        return broken(why, "a plain Abort came on an encrypted connection");
    *payload = message;
    return CHANNEL_FRAME;
}

static channel_status receive_encrypted(channel *c, span *payload, size_t limit, problem *why)
{
    for (;;) {
        frame_status status = frame_peek(payload, span_of(&c->frame), limit);
        if (status == FRAME_TOO_LONG)
            return too_long(c, "a frame", payload->size, limit, why);
        size_t whole = FRAME_HEADER_BYTES + payload->size;
        if (c->frame.size > whole)
            return broken(why, "an encrypted message goes on past the end of its frame");
        if (status == FRAME_READY)
            return CHANNEL_FRAME;

        /* What the frame still lacks bounds the message, before it is given any room. */
        span message;
        size_t most = min_size(whole - c->frame.size, CHANNEL_PIECE_MAX_BYTES) + NOISE_TAG_BYTES;
        status = inbox_next(&c->inbox, &message, most);
        if (status == FRAME_PARTIAL)
            return CHANNEL_WAITING;
        if (status == FRAME_TOO_LONG)
            return too_long(c, "an encrypted message", message.size, most, why);
        if (message.size <= NOISE_TAG_BYTES)
            return receive_short(c, payload, message, why);
        if (!noise_decrypt(&c->receiving, &c->frame, message))
            return broken(why, "a message does not decrypt: it was changed, replayed, reordered "
                               "or sent in the clear");
        c->takes_plain_abort = false;
    }
}

channel_status channel_receive(channel *c, span *payload, size_t limit, problem *why)
{
    if (c->frame_is_taken)
        c->frame.size = 0;
    channel_status status =
        (c->is_encrypted ? receive_encrypted : receive_plain)(c, payload, limit, why);
    c->frame_is_taken = status == CHANNEL_FRAME;
    c->has_received = c->has_received || status == CHANNEL_FRAME;
    return status;
}
