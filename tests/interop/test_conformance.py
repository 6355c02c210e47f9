"""The peer passes shikaku-conform, and fails it once any one check is removed."""
import concurrent.futures
import contextlib
import json
import os
import shlex
import subprocess
import threading
import unittest

import peer
from checks import CAUGHT_BY
from support import PEER, SMALL, Listener, harness

# Without these the peer falls silent, so there is no use in waiting long.
ONLY_WAITS = {"frame.length", "proposal.context.size", "budget"}


def conform(role, address, words, **options):
    """The exit code, and each case's result."""
    done = harness.run(harness.BUILD / "shikaku-conform", role, address, *SMALL, "--json", *words,
                       **options)
    assert done.stdout, done.stderr
    return done.returncode, [json.loads(line) for line in done.stdout.splitlines()]


def files_for(role, direction):
    return [str(path) for path in (SMALL if role == "prover" else SMALL[:direction == "dial"])]


def conform_listener(role, words, peer_words=(), **options):
    listener = Listener(role, *files_for(role, "listen"), *peer_words, **options)
    with contextlib.closing(listener):
        return conform(role, listener.address, words)


def conform_dialer(role, words):
    """Starting Python for each case would take a minute, so the command only passes the address
    down a pipe, and this process dials it."""
    options = peer.parse_options([role, "dial", "127.0.0.1:0", *files_for(role, "dial"),
                                  "--protocol", words[words.index("--protocol") + 1],
                                  "--batch-cuts", "2", "--window", "1"])
    dialer = peer.Peer(options, report=lambda outcome: None)
    reading, writing = os.pipe()

    def dial_each():
        with open(reading) as addresses:
            for line in addresses:
                threading.Thread(target=dialer.dial, args=[peer.address(line)]).start()

    threading.Thread(target=dial_each).start()
    with open(writing, "w"):
        command = f'echo "$SHIKAKU_ADDRESS" >/dev/fd/{writing}'
        return conform(role, "127.0.0.1:0", ["--client", command, *words], pass_fds=[writing])


def conform_without(check, role, case):
    # `cover` would refute a bad statement by checks of its own.
    words = ["--protocol", "flooding" if check.startswith("statement.") else "cover",
             "--case", case, "--timeout", "1" if check in ONLY_WAITS else "30"]
    if not check.startswith("answer."):
        return conform_listener(role, words, ["--without", check], stderr=subprocess.DEVNULL)
    command = '%s "$SHIKAKU_ADDRESS" %s' % (
        shlex.join([*PEER, role, "dial"]),
        shlex.join([*files_for(role, "dial"), "--without", check]))
    return conform(role, "127.0.0.1:0", ["--client", command, *words])


class Conformance(unittest.TestCase):
    def assert_passes(self, run, role):
        """`cover` is the quicker, and `flooding` takes the cases that it has no place for."""
        _, results = run(role, ["--protocol", "cover"])
        self.assertEqual([result for result in results if result["status"] == "fail"], [])
        rest = ["honest/proof"] + [result["case"] for result in results
                                   if result["required"] and result["status"] != "pass"]
        code, results = run(role, ["--protocol", "flooding",
                                   *(word for case in rest for word in ("--case", case))])
        self.assertEqual({result["case"]: result["status"] for result in results},
                         dict.fromkeys(rest, "pass"))
        self.assertEqual(code, 0)

    def assert_fails(self, code, results):
        self.assertIn("fail", [result["status"] for result in results])
        self.assertEqual(code, 1)

    def test_listening_prover(self):
        self.assert_passes(conform_listener, "prover")

    def test_listening_verifier(self):
        self.assert_passes(conform_listener, "verifier")

    def test_dialing_prover(self):
        self.assert_passes(conform_dialer, "prover")

    def test_dialing_verifier(self):
        self.assert_passes(conform_dialer, "verifier")

    def test_each_check_is_missed(self):
        with concurrent.futures.ThreadPoolExecutor(2) as pool:
            runs = {check: pool.submit(conform_without, check, *CAUGHT_BY[check])
                    for check in CAUGHT_BY}
        for check, run in runs.items():
            with self.subTest(check):
                self.assert_fails(*run.result())
