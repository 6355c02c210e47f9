/* The back end for x86-64 CPUs with AVX2. */
#include "common/crypto/backend/backend.h"

#if defined(__x86_64__)

#include "common/crypto/lanes/avx2.h"

#include "common/crypto/lanes/operations.h"

TARGET_END

const group *avx2_group(void)
{
    static const group avx2 = GROUP_OVER_LANES("avx2");
    return __builtin_cpu_supports("avx2") ? &avx2 : NULL;
}

#else

const group *avx2_group(void)
{
    return NULL;
}

#endif
