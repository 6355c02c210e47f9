"""Records on a disk that is locked, stuck, failing or full, and after a crash."""
import fcntl
import os
import pathlib
import resource
import signal

from harness import BUILD, PATIENCE, PROVER, VERIFIER, wait_until
from network import FIRST_OF_PROOF, UP, NetworkCase, entries, open_files, reload


class DiskCase(NetworkCase):
    def setUp(self):
        super().setUp()
        self.log, self.proofs = self.folder / "log", self.folder / "proofs"

    def recorder(self, *words, timeout=PATIENCE, **options):
        return self.serve(VERIFIER, "--log", self.log, "--transcript", self.proofs,
                          "--record-timeout", timeout, *words, **options)

    def faulty(self, *words, **options):
        """A daemon whose disk obeys `fault`."""
        return self.recorder(*words, **options, env={
            "LD_PRELOAD": str(BUILD / "tests/disk_faults.so"), "DISK_FAULTS": str(self.folder),
            "ASAN_OPTIONS": os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0"})

    def fault(self, call, order):
        (self.folder / call).symlink_to(order)

    def await_hit(self, call):
        wait_until((self.folder / f"{call}.hit").exists)

    def mend(self, call):
        (self.folder / call).unlink()
        (self.folder / f"{call}.hit").rmdir()

    def files(self):
        return sorted(path.suffix for path in self.proofs.iterdir())

    def verdicts(self):
        return [entry["reason"] for entry in entries(self.log)]


class Order(DiskCase):
    def test_each_step_is_on_disk_before_the_next_and_holds_up_nobody_else(self):
        daemon = self.faulty("--context", "")
        for call, ending, named in [("write", ".part", False), ("fdatasync", ".part", False),
                                    ("fsync", "/proofs", False), ("fdatasync", "/log", True)]:
            before = self.verdicts().count("ok")
            self.fault(call, f"hang {ending}")
            client = self.start(*self.prove(daemon))
            self.await_hit(call)
            if named:
                self.ends(3, "same_role", *self.challenge(daemon))
            else:
                self.ends(1, "wrong_context", *self.prove(daemon, "--context", "other"))
            self.assertEqual(self.verdicts().count("ok"), before + named)
            self.assertIsNone(client.poll())
            self.mend(call)
            self.finish(client, 0, "ok")
            self.expect(0, VERIFIER, "audit", entries(self.log)[-1]["transcript"])

    def let_as_much_happen(self, *words):
        """Waits for the same proof on another daemon, which takes as long on any machine."""
        for _ in range(2):
            self.expect(0, PROVER, "prove", self.serve(VERIFIER).address, *words)

    def test_a_slow_disk_holds_back_its_proof(self):
        self.fault("write", "hang .part")
        relay = self.relay(self.faulty())
        words = *self.striped(8, 8), "--protocol", "flooding", "--batch-piles", 500, "--window", 1
        client = self.start(PROVER, "prove", relay.address, *words)
        self.await_hit("write")
        self.let_as_much_happen(*words)
        held = sum(len(frame) for frames in relay.frames.values() for frame in frames)
        self.mend("write")
        report = self.finish(client, 0, "ok")
        self.assertTrue(held < 900000 < report["bytes_sent"] + report["bytes_received"], held)
        self.expect(0, VERIFIER, "audit", entries(self.log)[0]["transcript"])

    def test_a_proof_that_ends_ahead_of_the_disk_waits_for_the_last_write(self):
        self.fault("flock", "hang .part")
        self.fault("fdatasync", "fail .part")
        client = self.start(*self.prove(self.faulty()))
        self.await_hit("flock")
        self.let_as_much_happen(self.puzzle, self.solution)
        self.mend("flock")
        self.finish(client, 3, "not_recorded")


class Failures(DiskCase):
    def test_no_failed_step_gives_a_verdict_or_leaves_a_file(self):
        daemon = self.faulty()
        for call, ending in [("write", ".part"), ("fdatasync", ".part"), ("close", ".part"),
                             ("fsync", "/proofs"), ("flock", "/log"), ("write", "/log"),
                             ("fdatasync", "/log")]:
            with self.subTest(call=call, ending=ending):
                self.fault(call, f"fail {ending}")
                self.ends(3, "not_recorded", *self.prove(daemon))
                wait_until(lambda: not self.files())
                self.mend(call)
        self.assertEqual([(line["reason"], line.get("transcript")) for line in entries(self.log)],
                         [("not_recorded", None)] * 4)
        self.ends(0, "ok", *self.prove(daemon))

    def test_a_disk_that_fills_at_the_last_byte(self):
        daemon = self.recorder()
        self.ends(0, "ok", *self.prove(daemon))
        room = os.path.getsize(entries(self.log)[0]["transcript"]) - 1
        resource.prlimit(daemon.process.pid, resource.RLIMIT_FSIZE, (room, room))
        self.ends(3, "not_recorded", *self.prove(daemon))
        self.assertEqual(self.verdicts(), ["ok", "not_recorded"])

    def test_a_record_that_comes_too_late_is_taken_back(self):
        daemon = self.faulty(timeout=1)
        for ending in "/log", ".part":
            self.fault("fdatasync", f"hang {ending}")
            self.ends(3, "not_recorded", *self.prove(daemon))
            (self.folder / "fdatasync").unlink()
            wait_until(lambda: not self.files() and '"accepted"' not in self.log.read_text())

    def test_a_late_line_that_cannot_be_taken_back_keeps_its_transcript(self):
        daemon = self.faulty(timeout=1)
        self.fault("fdatasync", "hang /log")
        self.ends(3, "not_recorded", *self.prove(daemon))
        daemon.process.terminate()
        daemon.process.wait(PATIENCE)
        for line in entries(self.log):
            self.expect(0, VERIFIER, "audit", line["transcript"])

    def test_a_log_that_cannot_be_reopened_is_a_failed_reload(self):
        metrics = self.folder / "shikaku.prom"
        daemon = self.recorder("--metrics", metrics)
        old = self.log.rename(self.folder / "old")
        self.log.mkdir()
        reload(daemon)
        self.ends(0, "ok", *self.prove(daemon))
        daemon.process.terminate()
        daemon.process.wait(PATIENCE)
        self.assertEqual(len(entries(old)), 1)
        self.assertIn("shikaku_last_reload_successful 0\n", metrics.read_text())

    def test_the_metrics_may_not_replace_the_log(self):
        self.expect(2, VERIFIER, "serve", "--check", "--log", self.log, "--metrics", self.log,
                    says="would replace the log")

    def test_a_readers_lock_has_a_deadline(self):
        daemon = self.serve(VERIFIER, "--log", self.log, "--record-timeout", 0.1)
        with open(self.log) as reader:
            fcntl.flock(reader, fcntl.LOCK_SH)
            self.ends(3, "not_recorded", *self.prove(daemon))
            self.ends(3, "not_recorded", *self.prove(daemon))
        self.assertEqual(self.log.read_text(), "")

    def test_a_stuck_disk_does_not_keep_a_daemon_from_stopping(self):
        daemon = self.faulty(timeout=100000)
        self.fault("fdatasync", "hang /log")
        client = self.start(*self.prove(daemon))
        self.await_hit("fdatasync")
        daemon.process.send_signal(signal.SIGINT)
        self.finish(client, 3, "not_recorded")
        self.assertEqual(daemon.process.wait(PATIENCE), 0)


class Sockets(DiskCase):
    def test_a_peer_that_does_not_take_its_verdict_gives_up_its_place(self):
        daemon = self.faulty("--max-proofs", 1, "--timeout", 1000)
        others = open_files(daemon, "socket:")
        self.fault("fdatasync", "hang /log")
        self.start(*self.prove(daemon))
        self.await_hit("fdatasync")
        [its_socket] = set(open_files(daemon, "socket:")) - set(others)
        self.fault("write", f"full {its_socket}")
        self.mend("fdatasync")
        self.await_hit("write")
        self.ends(0, "ok", *self.prove(daemon))


class Folder(DiskCase):
    def hold_draft(self, daemon):
        before = set(self.proofs.iterdir())
        relay = self.relay(daemon, (UP, FIRST_OF_PROOF))
        client = self.start(*self.prove(relay))

        def is_locked(path):
            return f":{path.stat().st_ino} " in pathlib.Path("/proc/locks").read_text()

        wait_until(lambda: any(map(is_locked, set(self.proofs.iterdir()) - before)))
        [draft] = set(self.proofs.iterdir()) - before
        return relay, client, draft

    def test_a_restart_clears_dead_drafts_only(self):
        living, dying = self.recorder(), self.recorder()
        relay, client, live = self.hold_draft(living)
        self.hold_draft(dying)
        dying.process.kill()
        dying.process.wait()
        recent, old, notes = (self.write(f"proofs/{name}.part", "x") for name in (
            "a.transcript.00000000", "b.transcript.00000000", "notes"))
        for path in live, old, notes:
            os.utime(path, (0, 0))
        self.recorder()
        self.assertEqual(set(self.proofs.iterdir()), {live, recent, notes})
        relay.release()
        self.finish(client, 0, "ok")

    def test_a_client_clears_the_dead_drafts_of_its_own_file(self):
        _, other = (self.write(f"proofs/{name}.0123abcd.locked.part", "x") for name in "ab")
        self.expect(0, *self.prove(self.serve(VERIFIER), "--transcript", self.proofs / "a"))
        self.assertEqual(set(self.proofs.iterdir()), {self.proofs / "a", other})

    def test_past_its_cap_nothing_is_recorded_and_nothing_deleted(self):
        ballast = self.write("proofs/old.transcript", bytes(70000))
        daemon = self.recorder("--max-transcript-bytes", "100K")
        size = self.ends(0, "ok", *self.prove(daemon))
        self.assertTrue(17000 < size["bytes_sent"] + size["bytes_received"] < 32000)
        self.ends(3, "not_recorded", *self.prove(daemon))
        wait_until(lambda: self.files() == [".transcript"] * 2)
        self.assertIn("--max-transcript-bytes", entries(self.log)[-1]["detail"])
        ballast.unlink()
        self.ends(0, "ok", *self.prove(daemon))
        self.expect(2, VERIFIER, "serve", "--check", "--max-transcript-bytes", 9,
                    says="needs --transcript")
