/* Breaking our own ASCII prose into lines that fit a terminal. */
#pragma once

#include "common/base/bytes.h"

/* Appends `text` in whole lines, each indented. The first has `lead` in place of its indent. */
void wrap_text(buffer *out, const char *lead, int indent, const char *text);
