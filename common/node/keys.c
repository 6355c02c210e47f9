#include "common/node/keys.h"

#include <errno.h>
#include <fcntl.h>
#include <sodium.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/base/file.h"

/* The file is this tag and its version, then the seed and the public key that checks it. */
#define KEY_FILE_TAG "shikaku-secret-key "
#define KEY_FILE_START KEY_FILE_TAG "1\nsecret "

void key_format(char out[KEY_TEXT_SIZE], const uint8_t key[KEY_BYTES])
{
    sodium_bin2hex(out, KEY_TEXT_SIZE, key, KEY_BYTES);
}

bool key_parse(uint8_t out[KEY_BYTES], span text)
{
    return text.size == KEY_TEXT_SIZE - 1 && sodium_hex2bin(out, KEY_BYTES, (const char *)text.data,
                                                            text.size, NULL, NULL, NULL) == 0;
}

bool key_file_spared(const char *path, problem *why)
{
    return file_peek(path, KEY_FILE_TAG) != FILE_STARTS_SO ||
           FAIL(why, "%s is a secret key, so it is left alone", path);
}

static void key_file_encode(buffer *out, identity *id, const uint8_t seed[SEED_BYTES])
{
    identity_from_seed(id, seed);
    buffer_printf(out, KEY_FILE_START);
    key_format((char *)buffer_extend(out, KEY_TEXT_SIZE - 1), seed);
    buffer_printf(out, "\npublic ");
    key_format((char *)buffer_extend(out, KEY_TEXT_SIZE - 1), id->public_key);
}

/* Forgives what mail and editors do to a text: carriage returns, and blanks at its end. */
static void tidy(buffer *text)
{
    size_t kept = 0;
    for (size_t i = 0; i < text->size; i++)
        if (text->data[i] != '\r')
            text->data[kept++] = text->data[i];
    while (kept > 0 && text->data[kept - 1] <= ' ')
        kept--;
    text->size = kept;
}

static bool starts_with(const buffer *text, const char *start)
{
    return text->size >= strlen(start) && memcmp(text->data, start, strlen(start)) == 0;
}

static bool key_file_decode(identity *out, buffer *text, problem *why)
{
    tidy(text);
    if (!starts_with(text, KEY_FILE_TAG))
        return FAIL(why, "not a secret key file; 'keygen FILE' makes one");
    if (!starts_with(text, KEY_FILE_TAG "1\n"))
        return FAIL(why, "a key file of a version that this program does not know");

    uint8_t seed[SEED_BYTES];
    buffer expected = {0};
    size_t seed_at = strlen(KEY_FILE_START);
    bool whole = text->size >= seed_at + KEY_TEXT_SIZE &&
                 key_parse(seed, (span){text->data + seed_at, KEY_TEXT_SIZE - 1});
    if (whole) {
        key_file_encode(&expected, out, seed);
        whole =
            expected.size == text->size && !sodium_memcmp(expected.data, text->data, text->size);
    }
    sodium_memzero(seed, sizeof seed);
    buffer_free(&expected);
    return whole || FAIL(why, "the key file is damaged");
}

static bool is_private(int descriptor, problem *why)
{
    struct stat file;
    if (fstat(descriptor, &file) == 0 && (file.st_mode & 077) == 0)
        return true;
    return FAIL(why, "others can read or change this key file; run 'chmod 600' on it");
}

bool key_file_load(identity *out, const char *path, problem *why)
{
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return FAIL(why, "%s: cannot open: %s", path, strerror(errno));
    buffer text = {0};
    bool ok = file_read_all(&text, descriptor, 4096, why) && key_file_decode(out, &text, why) &&
              is_private(descriptor, why);
    close(descriptor);
    buffer_free(&text);
    if (!ok) {
        identity_wipe(out);
        problem_prefix(why, "%s", path);
    }
    return ok;
}

static bool key_file_create(identity *out, const char *path, problem *why)
{
    int descriptor = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    if (descriptor < 0 && errno == EEXIST)
        return FAIL(why, "%s exists, and is never overwritten; --show prints its public key", path);
    if (descriptor < 0)
        return FAIL(why, "%s: cannot create: %s", path, strerror(errno));

    uint8_t seed[SEED_BYTES];
    buffer text = {0};
    randombytes_buf(seed, sizeof seed);
    key_file_encode(&text, out, seed);
    buffer_append(&text, "\n", 1);
    bool ok = file_write_all(descriptor, span_of(&text)) && fsync(descriptor) == 0;
    if (!ok) {
        problem_set(why, "%s: cannot write: %s", path, strerror(errno));
        unlink(path);
    }
    close(descriptor);
    sodium_memzero(seed, sizeof seed);
    buffer_free(&text);
    return ok;
}

static int run_keygen(const arguments *args)
{
    identity id;
    problem why;
    const char *path = args->operands[0];
    bool ok = option_text(args, "--show") ? key_file_load(&id, path, &why)
                                          : key_file_create(&id, path, &why);
    if (ok) {
        char text[KEY_TEXT_SIZE];
        key_format(text, id.public_key);
        puts(text);
    }
    identity_wipe(&id);
    return ok ? EXIT_YES : refuse(&why);
}

static const option keygen_options[] = {
    {"--show", NULL, "print the public key of a file that exists"},
    {0},
};

const command keygen_command = {
    .name = "keygen",
    .operands = "FILE",
    .summary = "Make a secret key file, and print its public key",
    .min_operands = 1,
    .max_operands = 1,
    .options = {keygen_options},
    .run = run_keygen,
};
