/* The back end for x86-64 CPUs with AVX-512 IFMA. */
#include "common/crypto/backend/backend.h"

#if defined(__x86_64__)

/* Headers from outside lanes/ come first, so that they are compiled for any CPU. */
#include <stdlib.h>
#include <string.h>

#include "common/base/bytes.h"
#include "common/base/memory.h"
#include "common/crypto/backend/generators.h"

#include "common/crypto/lanes/ifma.h"

#include "common/crypto/lanes/operations.h"

IFMA_END

const group *ifma_group(void)
{
    static const group ifma = GROUP_OVER_LANES("ifma");
    return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512ifma") ? &ifma : NULL;
}

#else

const group *ifma_group(void)
{
    return NULL;
}

#endif
