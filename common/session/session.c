#include "common/session/session.h"

#include <sodium.h>
#include <string.h>

#include "common/base/memory.h"
#include "common/base/secret.h"
#include "common/crypto/random.h"
#include "common/session/handshake.h"
#include "common/session/verdict.h"

struct session {
    const proof_side *side;
    const group *group;
    identity identity;
    uint8_t seed[SEED_BYTES];
    bool expects_peer;
    uint8_t expected_peer[KEY_BYTES];

    party party;
    handshake handshake;
    terms terms;
    buffer statement; /* A dialer's, in canonical form. */
    proof *proof;     /* A dialer's exists, but does not run, before the Answer. */
    bool has_sent_turn, has_ended;
    outcome outcome;

    buffer greetings; /* Frames of the handshake, of which `greetings_taken` bytes are gone. */
    size_t greetings_taken;
    buffer last_frame;
};

role side_role(const proof_side *side)
{
    return side->role;
}

session_state session_state_of(const session *s)
{
    if (s->has_ended)
        return SESSION_ENDED;
    if (s->handshake.step == STEP_DONE)
        return SESSION_PROVING;
    return s->handshake.step == STEP_ANSWER && s->party == LISTENER ? SESSION_ASKED
                                                                    : SESSION_GREETING;
}

const outcome *session_outcome(const session *s)
{
    return &s->outcome;
}

const uint8_t *session_peer(const session *s)
{
    const outcome *o = &s->outcome;
    if (s->side->role == ROLE_PROVER)
        return o->knows_verifier ? o->verifier : NULL;
    return o->knows_prover ? o->prover : NULL;
}

double session_progress(const session *s)
{
    uint64_t piles = s->terms.cost.piles;
    return s->proof != NULL && piles > 0 ? (double)s->proof->finished_piles / (double)piles : 0;
}

/* ---- Ending ---- */

/* outcome.detail is already set. */
static void end(session *s, reason r)
{
    s->has_ended = true;
    s->outcome.reason = r;
    if (verdict_of(r) == VERDICT_ABORTED && r != REASON_NETWORK && !s->outcome.peer_said_so)
        abort_write(&s->last_frame, r);
}

void session_abort(session *s, reason r, const char *detail)
{
    REQUIRE(verdict_of(r) == VERDICT_ABORTED);
    bool withdraws = r == REASON_NOT_RECORDED && s->last_frame.size > 0 &&
                     verdict_of(s->outcome.reason) != VERDICT_ABORTED;
    if (s->has_ended && !withdraws)
        return;
    if (!s->has_ended)
        s->greetings_taken = s->greetings.size;
    buffer_free(&s->last_frame);
    memset(s->outcome.signature, 0, SIGNATURE_BYTES);
    problem_set(&s->outcome.detail, "%s", detail != NULL ? detail : reason_meaning(r));
    end(s, r);
}

/* A prover whose batches are all sent has yet to hear the verdict. */
static void end_if_decided(session *s)
{
    proof_result result;
    if (s->has_ended || !proof_has_ended(s->proof, &result) ||
        (result.reason == REASON_OK && s->side->role == ROLE_PROVER))
        return;
    s->outcome.detail = result.why;
    end(s, result.reason);
    if (verdict_of(result.reason) != VERDICT_ABORTED) {
        s->outcome.chain = result.chain;
        verdict_write(&s->last_frame, &s->outcome, &s->identity);
    }
}

/* ---- The handshake ---- */

static void prepare_proof(session *s, const terms *t, const void *witness)
{
    terms_copy(&s->terms, t);
    outcome_set_terms(&s->outcome, t);
    proof_setup setup = handshake_proof_setup(&s->handshake, &s->outcome, &s->terms);
    setup.side = s->side;
    setup.group = s->group;
    setup.identity = &s->identity;
    setup.seed = s->seed;
    s->proof = proof_new(&setup, witness);
}

static request own_request(const session *s)
{
    return (request){span_of(&s->statement), span_of_text(s->terms.protocol->name),
                     span_of(&s->terms.context), s->terms.batching};
}

/* Our own frames go through the same reader as the peer's, so both sides hold the same record. */
static void send_greeting(session *s, buffer *written)
{
    span payload = {written->data + FRAME_HEADER_BYTES, written->size - FRAME_HEADER_BYTES};
    frame *f = wire_unpack(payload, &s->outcome.detail);
    REQUIRE(f != NULL);
    reason r = handshake_read(&s->handshake, &s->outcome, f, payload);
    wire_free(f);
    if (verdict_of(r) != VERDICT_ABORTED)
        buffer_append(r == REASON_OK ? &s->greetings : &s->last_frame, written->data,
                      written->size);
    if (r != REASON_OK)
        end(s, r);
    buffer_free(written);
}

static void greet(session *s)
{
    handshake *h = &s->handshake;
    while (!s->has_ended && h->step < STEP_ANSWER && handshake_sender(h) == s->party) {
        buffer written = {0};
        if (h->step <= STEP_LISTENER_HELLO) {
            uint8_t nonce[NONCE_BYTES];
            seed_derive(nonce, "nonce", s->seed, 0, (span){0});
            DECLASSIFY(nonce, sizeof nonce);
            handshake_write_hello(&written, s->side->role, &s->identity, nonce);
        } else if (h->step == STEP_PROPOSAL) {
            request asked = own_request(s);
            handshake_write_proposal(&written, h, &s->identity, &asked);
        } else {
            handshake_write_auth(&written, h, &s->identity);
        }
        send_greeting(s, &written);
    }
}

static reason receive_greeting(session *s, const frame *f, span payload)
{
    if (session_state_of(s) == SESSION_ASKED) {
        problem_set(&s->outcome.detail, "%s came before the Answer", wire_name(f->body_case));
        return REASON_UNEXPECTED_MESSAGE;
    }
    reason r = handshake_read(&s->handshake, &s->outcome, f, payload);
    s->outcome.peer_said_so = verdict_of(r) == VERDICT_DECLINED;
    if (r != REASON_OK)
        return r;

    const uint8_t *peer = session_peer(s);
    if (s->expects_peer && peer != NULL && memcmp(peer, s->expected_peer, KEY_BYTES) != 0) {
        char hex[2 * KEY_BYTES + 1];
        problem_set(&s->outcome.detail, "the peer's key is %s, not the one expected",
                    sodium_bin2hex(hex, sizeof hex, peer, KEY_BYTES));
        return REASON_WRONG_PEER;
    }
    greet(s);
    return REASON_OK;
}

static session *session_new(const session_setup *setup, party p)
{
    session *s = allocate(1, sizeof *s);
    s->side = setup->side;
    s->group = setup->group;
    s->identity = *setup->identity;
    memcpy(s->seed, setup->seed, SEED_BYTES);
    s->expects_peer = setup->expected_peer != NULL;
    if (s->expects_peer)
        memcpy(s->expected_peer, setup->expected_peer, KEY_BYTES);
    s->party = p;
    outcome_set_key(&s->outcome, s->side->role, s->identity.public_key);
    return s;
}

session *session_listen(const session_setup *setup)
{
    return session_new(setup, LISTENER);
}

session *session_dial(const session_setup *setup, const terms *t, const void *witness)
{
    session *s = session_new(setup, DIALER);
    prepare_proof(s, t, witness);
    statement_encode(&s->statement, &t->statement);
    request asked = own_request(s);
    outcome_set_request(&s->outcome, &asked);
    greet(s);
    return s;
}

void session_free(session *s)
{
    proof_free(s->proof);
    terms_free(&s->terms);
    handshake_free(&s->handshake);
    buffer_free(&s->statement);
    buffer_free(&s->greetings);
    buffer_free(&s->last_frame);
    free_secret(s, 1, sizeof *s);
}

const request *session_request(const session *s)
{
    return &s->handshake.request;
}

static void answer(session *s, reason r, const card_protocol *suggestion)
{
    buffer written = {0};
    handshake_write_answer(&written, &s->handshake, &s->identity, r,
                           span_of_text(suggestion != NULL ? suggestion->name : ""));
    send_greeting(s, &written);
}

void session_agree(session *s, const terms *t, const void *witness)
{
    if (session_state_of(s) != SESSION_ASKED)
        return;
    prepare_proof(s, t, witness);
    answer(s, REASON_OK, NULL);
}

void session_decline(session *s, reason r, const card_protocol *suggestion, const char *detail)
{
    REQUIRE(verdict_of(r) == VERDICT_DECLINED);
    if (session_state_of(s) != SESSION_ASKED)
        return;
    answer(s, r, suggestion);
    if (detail != NULL)
        problem_set(&s->outcome.detail, "%s", detail);
}

/* ---- The proof ---- */

static bool awaits_verdict(const session *s)
{
    return s->side->role == ROLE_PROVER && s->proof->finished == s->terms.cost.batches;
}

size_t session_frame_limit(const session *s)
{
    if (s->has_ended)
        return 0;
    if (s->handshake.step != STEP_DONE)
        return handshake_frame_limit(&s->handshake);
    if (awaits_verdict(s))
        return SMALL_FRAME_LIMIT;
    return wire_next_limit(s->proof, role_opposite(s->side->role));
}

void session_refuse_length(session *s, size_t length)
{
    problem why;
    problem_set(&why, "a frame of %zu bytes came where at most %zu were due%s", length,
                session_frame_limit(s),
                s->handshake.step <= STEP_LISTENER_HELLO ? "; the peer speaks another protocol"
                                                         : "");
    session_abort(s, REASON_MALFORMED, why.text);
}

/* A rejection may follow any Turn. An acceptance is of the whole chain. */
static void receive_verdict(session *s, const frame *f)
{
    outcome said = s->outcome;
    reason r = verdict_read(&said, f);
    if (r == REASON_OK && !awaits_verdict(s)) {
        session_abort(s, REASON_UNEXPECTED_MESSAGE, "the verifier accepted before the last Turn");
    } else if (r == REASON_OK && memcmp(&said.chain, &s->proof->chain, sizeof said.chain) != 0) {
        session_abort(s, REASON_MALFORMED,
                      "the verifier accepted a chain that is not this proof's");
    } else {
        s->outcome = said;
        s->outcome.peer_said_so = verdict_of(r) != VERDICT_ABORTED;
        end(s, r);
    }
}

static reason receive_in_proof(session *s, const frame *f)
{
    if (s->has_sent_turn && f->body_case == SHIKAKU__FRAME__BODY_VERDICT) {
        receive_verdict(s, f);
        return REASON_OK;
    }
    if (awaits_verdict(s) && !wire_expect(f, SHIKAKU__FRAME__BODY_VERDICT, &s->outcome.detail))
        return REASON_UNEXPECTED_MESSAGE;
    return wire_read_next(s->proof, role_opposite(s->side->role), f, &s->outcome.detail);
}

void session_receive(session *s, span payload)
{
    REQUIRE(session_frame_limit(s) > 0);
    if (payload.size > session_frame_limit(s)) {
        session_refuse_length(s, payload.size);
        return;
    }
    frame *f = wire_unpack(payload, &s->outcome.detail);
    reason r = f == NULL                                    ? REASON_MALFORMED
               : f->body_case == SHIKAKU__FRAME__BODY_ABORT ? abort_read(&s->outcome, f->abort)
               : s->handshake.step != STEP_DONE             ? receive_greeting(s, f, payload)
                                                            : receive_in_proof(s, f);
    if (r != REASON_OK)
        end(s, r);
    wire_free(f);
}

bool session_take_frame(session *s, buffer *out)
{
    if (s->greetings_taken < s->greetings.size) {
        const uint8_t *next = s->greetings.data + s->greetings_taken;
        size_t size = FRAME_HEADER_BYTES + (size_t)load_be32(next);
        buffer_append(out, next, size);
        s->greetings_taken += size;
        return true;
    }
    if (s->last_frame.size > 0) {
        buffer_append(out, s->last_frame.data, s->last_frame.size);
        buffer_free(&s->last_frame);
        return true;
    }
    if (session_state_of(s) != SESSION_PROVING)
        return false;

    message_kind kind;
    const batch *b = proof_next_message(s->proof, s->side->role, &kind);
    if (b == NULL)
        return false;
    wire_pack_batch(out, kind, b);
    s->has_sent_turn = s->has_sent_turn || kind == MESSAGE_TURN;
    proof_pass_message(s->proof, s->side->role);
    return true;
}

job *session_take_job(session *s)
{
    return session_state_of(s) == SESSION_PROVING ? proof_take_job(s->proof) : NULL;
}

void session_job_done(session *s, job *j)
{
    proof_job_done(s->proof, j);
    end_if_decided(s);
}
