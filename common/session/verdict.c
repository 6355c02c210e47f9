#include "common/session/verdict.h"

#include <string.h>

void verdict_write(buffer *out, outcome *o, const identity *verifier)
{
    digest message = verdict_digest(o);
    identity_sign(o->signature, verifier, &message);
    Shikaku__Verdict v = SHIKAKU__VERDICT__INIT;
    v.reason = (Shikaku__Reason)o->reason;
    v.chain = field_of(o->chain.bytes, DIGEST_BYTES);
    v.signature = field_of(o->signature, SIGNATURE_BYTES);
    wire_pack(out, &v.base);
}

void abort_write(buffer *out, reason r)
{
    Shikaku__Abort a = SHIKAKU__ABORT__INIT;
    a.reason = (Shikaku__Reason)r;
    wire_pack(out, &a.base);
}

reason verdict_read(outcome *o, const frame *f)
{
    const Shikaku__Verdict *v = f->verdict;
    outcome said = *o;
    said.reason = REASON_OK;
    if (v->reason != SHIKAKU__REASON__REASON_OK &&
        !wire_read_reason(&said.reason, v->reason, VERDICT_REJECTED, &o->detail))
        return REASON_MALFORMED;
    if (v->chain.len != DIGEST_BYTES) {
        problem_set(&o->detail, "Verdict has %zu bytes of chain, not %d", v->chain.len,
                    DIGEST_BYTES);
        return REASON_MALFORMED;
    }
    memcpy(said.chain.bytes, v->chain.data, DIGEST_BYTES);
    digest message = verdict_digest(&said);
    reason signed_so = wire_check_signature(f, v->signature, o->verifier, &message, &o->detail);
    if (signed_so != REASON_OK)
        return signed_so;
    memcpy(said.signature, v->signature.data, SIGNATURE_BYTES);
    problem_set(&said.detail, "%s", reason_meaning(said.reason));
    *o = said;
    return said.reason;
}

reason abort_read(outcome *o, const Shikaku__Abort *a)
{
    reason r;
    if (!wire_read_reason(&r, a->reason, VERDICT_ABORTED, &o->detail))
        return REASON_MALFORMED;
    problem_set(&o->detail, "the peer gave up: %s", reason_meaning(r));
    o->peer_said_so = true;
    return r;
}
