#include "common/base/spelling.h"

#include <ctype.h>
#include <string.h>

enum {
    LONGEST_WORD = 31,
    SHORTEST_PART = 3,
    /* A slip counts 2, so that a part of a name ranks between one slip and two. */
    SLIP = 2,
    PART = 3
};

static size_t normalize(char out[LONGEST_WORD + 1], span word)
{
    size_t length = 0;
    for (size_t i = 0; i < word.size && length < LONGEST_WORD; i++)
        if (length > 0 || word.data[i] != '-')
            out[length++] = (char)tolower(word.data[i]);
    out[length] = 0;
    return length;
}

static size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* The fewest letters to add, drop, change, or swap with a neighbour. */
static size_t count_slips(const char *a, size_t a_length, const char *b, size_t b_length)
{
    size_t slips[LONGEST_WORD + 1][LONGEST_WORD + 1];
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            size_t fewest = i + j;
            if (i > 0 && j > 0)
                fewest = least(least(slips[i - 1][j], slips[i][j - 1]) + 1,
                               slips[i - 1][j - 1] + (a[i - 1] != b[j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                fewest = least(fewest, slips[i - 2][j - 2] + 1);
            slips[i][j] = fewest;
        }
    }
    return slips[a_length][b_length];
}

void spelling_consider(spelling *s, const char *name)
{
    char typed[LONGEST_WORD + 1], known[LONGEST_WORD + 1];
    size_t typed_length = normalize(typed, s->typed);
    size_t known_length = normalize(known, span_of_text(name));
    size_t slips = count_slips(typed, typed_length, known, known_length);
    size_t allowed = typed_length < SHORTEST_PART ? 0 : typed_length < 6 ? 1 : 2;
    size_t distance = slips <= allowed ? slips * SLIP : SIZE_MAX;
    if (least(typed_length, known_length) >= SHORTEST_PART &&
        (strstr(known, typed) != NULL || strncmp(typed, known, known_length) == 0))
        distance = least(distance, PART);
    if (distance < (s->best != NULL ? s->distance : SIZE_MAX)) {
        s->best = name;
        s->distance = distance;
    }
}
