/* The back end for any 64-bit CPU. */
#include "common/crypto/lanes/portable.h"

#include "common/crypto/lanes/operations.h"

const group PORTABLE_GROUP = GROUP_OVER_LANES("portable");
