/* Frames to protobuf messages and back. Only here do a peer's bytes meet protobuf-c. */
#pragma once

#include "common/proof/proof.h"
#include "common/session/framing.h"
#include "shikaku.pb-c.h"

typedef Shikaku__Frame frame;
typedef Shikaku__Frame__BodyCase frame_kind;

enum {
    WIRE_VERSION = 1,
    SMALL_FRAME_LIMIT = 512 /* Any frame may be this long, whatever is due. */
};

/* NULL, with the cause, unless the payload is a Frame with one body and nothing to spare. */
MUST_CHECK frame *wire_unpack(span payload, problem *why);
void wire_free(frame *f);

/* Appends a Frame with this body, header and all. */
void wire_pack(buffer *out, const ProtobufCMessage *body);

/* "Deal" */
const char *wire_name(frame_kind kind);
ProtobufCMessage *wire_body(const frame *f);

/* Fails unless the frame is of that kind. */
MUST_CHECK bool wire_expect(const frame *f, frame_kind kind, problem *why);

/* Fails unless the number is a reason that belongs to that verdict. */
MUST_CHECK bool wire_read_reason(reason *out, Shikaku__Reason number, verdict expected,
                                 problem *why);

/* REASON_OK if that field of the frame is the key's signature of the message. */
MUST_CHECK reason wire_check_signature(const frame *f, ProtobufCBinaryData signature,
                                       const uint8_t key[KEY_BYTES], const digest *message,
                                       problem *why);

span span_of_field(ProtobufCBinaryData field);
ProtobufCBinaryData field_of(const void *data, size_t size);

/* What a `bytes` field adds to its message, and what a message of that size makes as a payload. */
size_t wire_field_size(size_t size);
size_t wire_payload_size(size_t message_size);

/* ---- The five messages of a batch ---- */

frame_kind wire_kind_of(message_kind kind);
size_t wire_batch_payload_size(message_kind kind, const batch_shape *shape);
void wire_pack_batch(buffer *out, message_kind kind, const batch *b);

/* The longest payload that `sender` may send next, or 0 if its batch is not ready for one. */
size_t wire_next_limit(const proof *p, role sender);

/* Gives the proof that message, if the frame is it and each part has its exact size. */
MUST_CHECK reason wire_read_next(proof *p, role sender, const frame *f, problem *why);
