/* The formats. Each has a file of its own here, and a row in list.c. */
#pragma once

#include "common/puzzle/document.h"

typedef struct {
    const char *name;
    bool fits_an_argument; /* It may stand in place of a file's name. */
    bool (*detect)(span text);
    MUST_CHECK bool (*read)(document *doc, const read_hints *hints, problem *why);
    /* Appends whole lines. NULL if the format is only read. */
    MUST_CHECK bool (*write)(buffer *out, const statement *s, problem *why);
} format;

extern const format janko_format, json_format, pencilbox_format, plain_format, pzprv3_format,
    region_format, tatham_format, tatham_save_format, url_format;

/* Whether plain_format would read a grid of several rows and columns from it. */
bool plain_holds_grid(const document *doc, const read_hints *hints);

/* In the order of detection. Ends with NULL. */
extern const format *const formats[];

/* Falls back on the plain grid. */
const format *format_detect(span text);
const format *format_named(const char *name, problem *why);
