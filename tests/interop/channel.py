"""Sections 2 and 10: frames on a connection, plain or encrypted. All of Noise is dissononce's."""
from checks import require
from wire import body_of

try:
    from dissononce.cipher.chachapoly import ChaChaPolyCipher
    from dissononce.dh.x25519.private import PrivateKey
    from dissononce.dh.x25519.x25519 import X25519DH
    from dissononce.exceptions.decrypt import DecryptFailedException
    from dissononce.extras.meta.protocol.protocol import NoiseProtocol
    from dissononce.hash.blake2b import Blake2bHash
    from dissononce.processing.handshakepatterns.interactive.NN import NNHandshakePattern
except ImportError:
    X25519DH = object

CAN_ENCRYPT = X25519DH is not object
NO_NOISE = "the Python module dissononce is missing (Debian: python3-dissononce)"
TAG, LONGEST_MESSAGE = 16, 65535


class Curve(X25519DH):
    """X25519 with a given secret, and with 10.1's reason for a result of zero."""

    def __init__(self, secret):
        super().__init__()
        self.secret = secret

    def generate_keypair(self):
        return super().generate_keypair(PrivateKey(self.secret))

    def dh(self, keypair, publickey):
        try:
            return super().dh(keypair, publickey)
        except ValueError:  # OpenSSL refuses to give 32 zero bytes.
            require("noise.key", False, "malformed")
            return bytes(32)


def handshake(dials, secret, prologue=b"shikaku-zk/1"):
    noise = NoiseProtocol(NNHandshakePattern(), Curve(secret), ChaChaPolyCipher(), Blake2bHash())
    state = noise.create_handshakestate()
    state.initialize(noise.pattern, dials, prologue)
    return state


def with_length(data):
    return len(data).to_bytes(4, "big") + data


def length_in(data):
    return int.from_bytes(data[:4], "big")


class Channel:
    def __init__(self, connection):
        self.connection = connection
        self.state = self.sending = self.receiving = None
        self.takes_plain_abort = False

    @property
    def encrypted(self):
        return self.sending is not None

    def next_sender(self, usual):
        return usual

    def make_noise(self, secret, offer):
        """Our Hello's `noise`. `offer` is the dialer's, or None if we are the dialer."""
        self.state, message = handshake(offer is None, secret), bytearray()
        if offer is not None:
            self.state.read_message(offer[:32], bytearray())
        self.state.write_message(b"", message)
        return bytes(message)

    def encrypt_as_dialer(self, reply):
        try:
            self.state.read_message(reply[:48], bytearray())
        except DecryptFailedException:
            require("noise.tag", False, "malformed")
        self.sending, self.receiving = self.state.symmetricstate.split()

    def encrypt_as_listener(self):
        self.receiving, self.sending = self.state.symmetricstate.split()
        self.takes_plain_abort = True

    def send(self, payload):
        data, step = with_length(payload), LONGEST_MESSAGE - TAG
        if self.encrypted:
            data = b"".join(with_length(self.sending.encrypt_with_ad(b"", data[at:at + step]))
                            for at in range(0, len(data), step))
        self.connection.write(data)

    def receive(self, sender, longest):
        if self.encrypted:
            return self.receive_messages(longest)
        length = length_in(self.connection.read(4))
        require("frame.length", length <= longest, "malformed")
        return self.connection.read(length)

    def receive_messages(self, longest):
        frame, whole = b"", 4 + longest
        while len(frame) < whole:
            length = length_in(self.connection.read(4))
            require("message.longest", length <= LONGEST_MESSAGE, "malformed")
            require("message.fits", length <= whole - len(frame) + TAG, "malformed")
            if length <= TAG and self.takes_plain_abort:
                payload = self.connection.read(length)
                require("plain.abort", body_of(payload)[0] == "abort", "malformed")
                return payload
            require("message.not_empty", length > TAG, "malformed")
            frame += self.decrypt(self.connection.read(length))
            if len(frame) >= 4:
                require("message.frame_length", length_in(frame) <= longest, "malformed")
                whole = 4 + length_in(frame)
                require("message.one_frame", len(frame) <= whole, "malformed")
        return frame[4:whole]

    def decrypt(self, message):
        try:
            plaintext = self.receiving.decrypt_with_ad(b"", message)
        except DecryptFailedException:
            require("message.decrypts", False, "malformed")
            return b""
        self.takes_plain_abort = False
        return plaintext
