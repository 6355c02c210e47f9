/* The back end for x86-64 CPUs with AVX-512 IFMA. */
#include "common/crypto/backend/backend.h"

#if defined(__x86_64__)

#include "common/crypto/lanes/ifma.h"

#include "common/crypto/lanes/operations.h"

TARGET_END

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
