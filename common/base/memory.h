/* Allocation that does not return NULL. Callers bound every size that comes from outside first, so
 * running out is the machine's failure: it ends the process with exit code 3. */
#pragma once

#include <stddef.h>

/* Zeroed. Release with free, or with free_secret. */
__attribute__((returns_nonnull, malloc)) void *allocate(size_t count, size_t size);
__attribute__((returns_nonnull, malloc)) void *duplicate(const void *items, size_t size);

/* Returns `items` with room for `needed` of them, and updates *capacity. New room is zeroed, and
 * the old block is wiped, so the items may be secret. */
__attribute__((returns_nonnull)) void *grow(void *items, size_t *capacity, size_t needed,
                                            size_t size);

/* Wipes, then frees. Takes NULL. */
void free_secret(void *items, size_t count, size_t size);
