#include "verifier/audit/dump.h"

#include <inttypes.h>
#include <string.h>

static void print_hex_line(span bytes)
{
    for (size_t i = 0; i < bytes.size; i++)
        printf("%s%02x", i == 0 ? " " : "", bytes.data[i]);
    putchar('\n');
}

static void print_bytes(const char *name, span bytes, bool in_batch)
{
    size_t item = strcmp(name, "positions") == 0 ? POSITION_BYTES : POINT_BYTES;
    bool is_list = in_batch && strcmp(name, "signature") != 0 && strcmp(name, "seed") != 0 &&
                   strcmp(name, "bits") != 0 && bytes.size % item == 0;
    if (!is_list) {
        printf("  %s", name);
        print_hex_line(bytes);
        return;
    }
    for (size_t i = 0; i < bytes.size / item; i++) {
        printf("  %s[%zu]", name, i);
        if (item == POSITION_BYTES)
            printf(" %" PRIu32 "\n", load_le32(bytes.data + i * item));
        else
            print_hex_line((span){bytes.data + i * item, item});
    }
}

static void print_message(observer *o, role sender, const frame *f, const plan *of_batch)
{
    (void)o;
    printf("%s %s", role_name(sender), wire_name(f->body_case));
    if (of_batch != NULL)
        printf(" %" PRIu64, of_batch->number);
    putchar('\n');

    const ProtobufCMessage *body = wire_body(f);
    for (unsigned i = 0; i < body->descriptor->n_fields; i++) {
        const ProtobufCFieldDescriptor *field = &body->descriptor->fields[i];
        const void *value = (const uint8_t *)body + field->offset;
        if (field->type == PROTOBUF_C_TYPE_BYTES)
            print_bytes(field->name, span_of_field(*(const ProtobufCBinaryData *)value),
                        of_batch != NULL);
        else
            printf("  %s %" PRIu32 "\n", field->name, *(const uint32_t *)value);
    }
}

static void print_value(observer *o, const char *name, span bytes)
{
    (void)o;
    printf("  = %s", name);
    print_hex_line(bytes);
}

static void print_shifts(observer *o, const uint32_t *v, size_t count)
{
    (void)o;
    for (size_t t = 0; t < count; t++)
        printf("  = v[%zu] %" PRIu32 "\n", t, v[t]);
}

observer dump_observer = {print_message, print_value, print_shifts};
