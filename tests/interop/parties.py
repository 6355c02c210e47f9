"""What each role keeps secret, and the messages that it makes from that (section 4.2)."""
import os
import secrets

import arguments
from checks import require
from crypto import Key, com, fresh, le, rot
from protocols import PROTOCOLS, choose
from wire import PROVER, VERIFIER


class Party:
    """With no role, it is an auditor."""
    role = None

    def __init__(self, terms=None, wanted=(), takes=PROTOCOLS, listed=b"", encryption="off",
                 random=os.urandom):
        """A dialer proposes `terms`, with one of the protocols `wanted`. `listed` is our Hello's
        `protocols`. `random` gives the key's seed, the nonce, the X25519 secret if we send
        `noise`, and then a verifier's seeds."""
        self.terms, self.wanted, self.takes, self.listed = terms, wanted, takes, listed
        self.encryption, self.random = encryption, random
        self.key = Key(random(32))
        self.kept = {}

    def hello(self):
        return {"min_version": 1, "max_version": 1, "role": self.role, "key": self.key.public,
                "nonce": self.random(32), "protocols": self.listed}

    def proposal(self, listed):
        return {**self.terms, "protocol": choose(self.wanted, listed)}

    def moves_for(self, statement, protocol):
        return ()


class Verifier(Party):
    role = VERIFIER

    def verifier_shift(self, batch):
        self.kept[batch] = self.random(32)
        return {"piles": batch.shift("C", *batch.expand(self.kept[batch]))}

    def reveal(self, batch):
        return {"seed": self.kept[batch]}


class Prover(Party):
    role = PROVER

    def __init__(self, puzzle, solution, moves=None, **choices):
        """It plays `moves`, right or wrong, if it has any."""
        super().__init__(**choices)
        self.puzzle, self.solution, self.moves = puzzle, solution, moves
        self.opening = {}

    def moves_for(self, statement, protocol):
        require("statement.solved", statement.form == self.puzzle.form, "unknown_statement")
        return self.moves or protocol.moves(self.puzzle, self.solution)

    def deal(self, batch):
        piles = b""
        for cut in batch.cuts:
            for j, blind in enumerate(fresh(cut.q)):
                slots = [row[j].value for row in cut.rows]
                self.opening[cut, "C", j] = slots + [blind]
                piles += com(slots, blind)
        return {"piles": piles}

    def prover_shift(self, batch):
        p, r = [secrets.randbelow(cut.q) for cut in batch.cuts], fresh(batch.n)
        b = [amount >> i & 1 for cut, amount in zip(batch.cuts, p) for i in range(cut.L)]
        rB, = fresh(1)
        self.kept[batch] = p, r, b, rB
        return {"piles": batch.shift("E", p, r), "bits": com(b, rB)}

    def follow(self, batch, before, after, amounts, blinds):
        """Does to the openings what Batch.shift does to the piles."""
        for cut, amount in zip(batch.cuts, amounts):
            piles = [self.opening[cut, before, j] for j in range(cut.q)]
            piles = [pile[:-1] + [pile[-1] + r] for pile, r in zip(piles, cut.share(blinds))]
            for j, pile in enumerate(rot(piles, amount)):
                self.opening[cut, after, j] = pile

    def positions(self, batch):
        v, u = batch.expand(batch.messages["reveal"].seed)
        p, r, _, _ = self.kept[batch]
        self.follow(batch, "C", "E", v, u)
        self.follow(batch, "E", "F", p, r)
        return b"".join(le((cut.d + i + j) % cut.q, 4) for cut, i, j in zip(batch.cuts, v, p))

    def turn(self, batch):
        _, _, b, rB = self.kept[batch]
        transcript, z, omega = arguments.begin(batch)
        return {**arguments.prove_rotation(batch, transcript, z, b, rB, self.opening),
                **arguments.prove_claims(batch, transcript, omega, self.opening)}
