"""Sections 1.1, 1.2 and 4.4. Points are bytes, scalars are ints, and nothing is constant-time."""
import ctypes
import functools
import hashlib
import secrets

ORDER = 2**252 + 27742317777372353535851937790883648493
IDENTITY = bytes(32)

sodium = ctypes.CDLL("libsodium.so.23")
if sodium.sodium_init() < 0:
    raise OSError("libsodium did not start")


def output(size, function, *arguments):
    """What a libsodium function writes through its first argument. The status is ignored: a
    multiplication reports the identity as a failure, and writes it all the same."""
    out = ctypes.create_string_buffer(size)
    function(out, *arguments)
    return out.raw


def le(number, size):
    return number.to_bytes(size, "little")


def split(data, size=32):
    return [data[i:i + size] for i in range(0, len(data), size)]


def numbers(data, size=32):
    return [int.from_bytes(part, "little") for part in split(data, size)]


def pack(scalars):
    return b"".join(le(scalar % ORDER, 32) for scalar in scalars)


def fresh(count):
    return [secrets.randbelow(ORDER) for _ in range(count)]


def bits(n):
    return (n - 1).bit_length()


def rot(items, s):
    return [items[(j - s) % len(items)] for j in range(len(items))]


def decodes(point):
    """libsodium 1.0.18 ignores bit 255, so this is only half of being canonical."""
    return sodium.crypto_core_ristretto255_is_valid_point(point) == 1


def add(a, b):
    return b if a == IDENTITY else output(32, sodium.crypto_core_ristretto255_add, a, b)


def combine(scalars, points):
    total = IDENTITY
    for scalar, point in zip(scalars, points, strict=True):
        if scalar == 1:
            total = add(total, point)
        elif scalar:
            total = add(total, output(32, sodium.crypto_scalarmult_ristretto255,
                                      pack([scalar]), point))
    return total


@functools.cache
def generator(a):
    digest = hashlib.blake2b(b"shikaku-zk/1/generator" + le(a, 4)).digest()
    return output(32, sodium.crypto_core_ristretto255_from_hash, digest)


def blinded(point, r):
    return add(point, output(32, sodium.crypto_scalarmult_ristretto255_base, pack([r])))


@functools.lru_cache(1024)  # Few piles differ in their cards.
def unblinded(m):
    return combine(m, map(generator, range(len(m))))


def com(m, r):
    return blinded(unblinded(tuple(m)), r)


class Transcript:
    def __init__(self, purpose):
        self.state = hashlib.blake2b()
        self.item("shikaku-zk/1", purpose.encode())

    def item(self, label, data):
        data = le(data, 8) if isinstance(data, int) else data
        self.state.update(bytes([len(label)]) + label.encode() + le(len(data), 8) + data)

    def challenge(self, name):
        self.item(name, b"")
        return int.from_bytes(self.state.digest(), "little") % ORDER


def digest_of(purpose, **items):
    """The specification's `hash`."""
    transcript = Transcript(purpose)
    for label, data in items.items():
        transcript.item(label, data)
    return transcript.state.digest()


class Key:
    def __init__(self, seed):
        self.secret = ctypes.create_string_buffer(64)
        self.public = output(32, sodium.crypto_sign_seed_keypair, self.secret, seed)

    def sign(self, digest):
        return output(64, sodium.crypto_sign_detached, None, digest, ctypes.c_ulonglong(64),
                      self.secret)


def signed(key, digest, signature):
    return (len(key), len(signature)) == (32, 64) and sodium.crypto_sign_verify_detached(
        signature, digest, ctypes.c_ulonglong(64), key) == 0


def expand(seed, widths):
    """Each cut's `v` and each pile's `u`, for cuts with these numbers of piles."""
    def stream(k, count, size):
        return numbers(output(count * size, sodium.crypto_stream_chacha20_ietf,
                              ctypes.c_ulonglong(count * size), le(k, 12), seed.ljust(32)), size)

    return ([x * q >> 128 for x, q in zip(stream(0, len(widths), 16), widths)],
            [x % ORDER for x in stream(1, sum(widths), 64)])
