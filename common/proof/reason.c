#include "common/proof/reason.h"

#include <stddef.h>

#include "common/base/problem.h"

static const struct {
    const char *name, *meaning;
} reasons[] = {
    [REASON_OK] = {"ok", "the proof holds"},
    [REASON_POSITION] = {"position", "a turned 1 was announced outside its row"},
    [REASON_ROTATION] = {"rotation", "the prover's shuffles are not cyclic shifts"},
    [REASON_CLAIMS] = {"claims", "a card that was dealt or turned over is not the right one"},
    [REASON_NOT_AUTHORIZED] = {"not_authorized", "the listener does not admit this key"},
    [REASON_BAD_STATEMENT] = {"bad_statement", "the statement is malformed, or plainly false"},
    [REASON_UNKNOWN_STATEMENT] = {"unknown_statement", "the listener does not hold this puzzle"},
    [REASON_UNSUPPORTED_PROTOCOL] = {"unsupported_protocol",
                                     "the listener does not take this card protocol here"},
    [REASON_TOO_LARGE] = {"too_large", "the proof is beyond the listener's budget"},
    [REASON_BUSY] = {"busy", "the listener is at capacity"},
    [REASON_WRONG_CONTEXT] = {"wrong_context", "the listener expects another context"},
    [REASON_BAD_BATCHING] = {"bad_batching", "the batch limits are out of range"},
    [REASON_MALFORMED] = {"malformed", "a message was malformed"},
    [REASON_UNEXPECTED_MESSAGE] = {"unexpected_message", "a message came out of order"},
    [REASON_VERSION] = {"version",
                        "the two sides share no wire version, or one lacks the encryption "
                        "or the card protocol that the other needs"},
    [REASON_SAME_ROLE] = {"same_role", "both sides play the same role"},
    [REASON_BAD_SIGNATURE] = {"bad_signature", "a signature does not hold"},
    [REASON_WRONG_PEER] = {"wrong_peer", "a key is not the one expected"},
    [REASON_BAD_SHIFT] = {"bad_shift", "the verifier's shift is not what its seed gives"},
    [REASON_TIMEOUT] = {"timeout", "a deadline passed"},
    [REASON_CANCELLED] = {"cancelled", "the run was cancelled"},
    [REASON_OVERLOADED] = {"overloaded", "the connection was dropped to make room"},
    [REASON_NOT_RECORDED] = {"not_recorded", "the outcome could not be stored"},
    [REASON_NETWORK] = {"network", "the connection failed"},
};

const char *reason_name(reason r)
{
    return (size_t)r < COUNT_OF(reasons) ? reasons[r].name : NULL;
}

const char *reason_meaning(reason r)
{
    REQUIRE(reason_name(r) != NULL);
    return reasons[r].meaning;
}

verdict verdict_of(reason r)
{
    return r == REASON_OK              ? VERDICT_ACCEPTED
           : r < REASON_NOT_AUTHORIZED ? VERDICT_REJECTED
           : r < REASON_MALFORMED      ? VERDICT_DECLINED
                                       : VERDICT_ABORTED;
}

const char *verdict_name(verdict v)
{
    static const char *const names[] = {"accepted", "rejected", "declined", "aborted"};
    return names[v];
}

const char *role_name(role r)
{
    return r == ROLE_PROVER ? "prover" : "verifier";
}

role role_opposite(role r)
{
    return r == ROLE_PROVER ? ROLE_VERIFIER : ROLE_PROVER;
}
