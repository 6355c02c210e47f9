/* Everything between TARGET_BEGIN and TARGET_END is compiled for a CPU with those features, and
 * must not run on another. */
#pragma once

/* Whatever lanes/ takes from outside comes first, so that it is compiled for any CPU. */
#include <stdlib.h>
#include <string.h>

#include "common/base/bytes.h"
#include "common/base/memory.h"
#include "common/base/secret.h"
#include "common/crypto/backend/backend.h"
#include "common/crypto/backend/fixed_tables.h"
#include "common/crypto/backend/generators.h"
#include "common/crypto/wide.h"

#define PRAGMA(words) _Pragma(#words)
#if defined(__clang__)
#define TARGET_BEGIN(features) \
    PRAGMA(clang attribute push(__attribute__((target(features))), apply_to = function))
#define TARGET_END PRAGMA(clang attribute pop)
#else
#define TARGET_BEGIN(features) PRAGMA(GCC push_options) PRAGMA(GCC target(features))
#define TARGET_END PRAGMA(GCC pop_options)
#endif
