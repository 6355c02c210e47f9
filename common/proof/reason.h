/* The two roles, and why a run ended. The numbers are the wire's. */
#pragma once

#include <stdint.h>

typedef enum {
    ROLE_PROVER = 1,
    ROLE_VERIFIER = 2
} role;

typedef enum {
    VERDICT_ACCEPTED,
    VERDICT_REJECTED,
    VERDICT_DECLINED,
    VERDICT_ABORTED
} verdict;

typedef enum {
    REASON_OK = 1,

    REASON_POSITION = 10,
    REASON_ROTATION = 11,
    REASON_CLAIMS = 12,

    REASON_NOT_AUTHORIZED = 20,
    REASON_BAD_STATEMENT = 21,
    REASON_UNKNOWN_STATEMENT = 22,
    REASON_UNSUPPORTED_PROTOCOL = 23,
    REASON_TOO_LARGE = 24,
    REASON_BUSY = 25,
    REASON_WRONG_CONTEXT = 26,
    REASON_BAD_BATCHING = 27,

    REASON_MALFORMED = 40,
    REASON_UNEXPECTED_MESSAGE = 41,
    REASON_VERSION = 42,
    REASON_SAME_ROLE = 43,
    REASON_BAD_SIGNATURE = 44,
    REASON_WRONG_PEER = 45,
    REASON_BAD_SHIFT = 46,
    REASON_TIMEOUT = 47,
    REASON_CANCELLED = 48,
    REASON_OVERLOADED = 49,
    REASON_NOT_RECORDED = 50,
    REASON_NETWORK = 51,
} reason;

/* As in JSON: "bad_shift". NULL for a number that is no reason. */
const char *reason_name(reason r);

/* A phrase for people, true on either side of the connection. */
const char *reason_meaning(reason r);

/* Each reason belongs to one verdict. */
verdict verdict_of(reason r);
const char *verdict_name(verdict v);

const char *role_name(role r);
role role_opposite(role r);
