/* JSON is read by Jansson, and then takes the same road as any other text. */
#pragma once

#include "common/puzzle/document.h"

/* If the text ends with a JSON array or object, puts in its place the same data with the escapes
 * undone, a row on each line, and each string of several lines as those lines. */
bool json_unfold(document *doc);
