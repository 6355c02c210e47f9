/* The checksum is tested last, so changes reach every check before it. */
#include "tests/support/transcripts.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    audit_result found = audit_bytes((span){data, size}, &default_budget, NULL);
    REQUIRE(found.outcome.reason == 0 || reason_name(found.outcome.reason) != NULL);
    REQUIRE(found.outcome.reason != REASON_OK ||
            (found.signed_reason != 0 &&
             found.bytes_from_prover + found.bytes_from_verifier == found.outcome.cost.bytes));
    return 0;
}
