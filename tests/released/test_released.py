"""The released programs against these: the wire both ways round, and all that users have stored."""
import json
import shlex

from harness import BUILD, FIGURE1, FIGURE1_SOLUTION, PROVER, ROOT, VERIFIER, Case, run

RELEASED = BUILD / "released"
OLD_PROVER, OLD_VERIFIER, OLD_CONFORM = (
    RELEASED / "build" / f"shikaku-{name}" for name in ("prover", "verifier", "conform"))
MIXED = (OLD_PROVER, VERIFIER), (PROVER, OLD_VERIFIER)


def lines_of(path):
    return [json.loads(line) for line in path.read_text().splitlines()]


def example(name, root=RELEASED):
    return root / f"examples/{name}.txt", root / f"examples/{name}.solution.txt"


class Released(Case):
    def setUp(self):
        super().setUp()
        self.tiny = self.write("p.txt", "2 .\n. 2\n"), self.write("p.solution.txt", "a a\nb b\n")
        self.strip = self.write("q.txt", "2 .\n"), self.write("q.solution.txt", "a a\n")

    def assert_keeps_fields(self, old, new, but=()):
        """Each field that a released program gave is still there, with the same value."""
        for name in old.keys() - set(but):
            if isinstance(old[name], dict):
                self.assert_keeps_fields(old[name], new[name], but)
            else:
                self.assertEqual(new[name], old[name], name)
        self.assertLessEqual(old.keys(), new.keys())


class Wire(Released):
    def test_each_released_protocol_is_proved_in_the_clear_whoever_dials(self):
        runs = [("flooding", self.tiny), ("cover", example("open-clues")),
                ("brute-force", self.tiny), ("connected", example("connected")),
                ("rectangle", example("rectangle"))]
        for prover, verifier in MIXED:
            checking = self.serve(verifier)
            for protocol, files in runs:
                with self.subTest(prover=prover, protocol=protocol):
                    proving = self.serve(prover, *files)
                    for words in ((prover, "prove", checking.address, *files),
                                  (verifier, "challenge", proving.address, files[0])):
                        report = self.report(0, *words, "--protocol", protocol)
                        self.assertEqual(report["verdict"], "accepted")
                        self.assertFalse(report.get("encrypted"))

    def generated(self, size):
        solution = self.folder / "generated.solution.txt"
        made = self.expect(0, OLD_PROVER, "generate", "--size", size, "--seed", 1,
                           "--solution", solution)
        return self.write("generated.txt", made.stdout), solution

    def test_auto_asks_a_released_peer_once_and_for_what_it_has(self):
        files = self.generated("10x10")
        self.assertEqual(self.report(0, VERIFIER, "inspect", files[0])["auto"], "local-flooding")
        log = self.folder / "log"
        daemon = self.serve(OLD_VERIFIER, "--log", log)
        self.expect(0, PROVER, "prove", daemon.address, *files)
        self.expect(0, PROVER, "prove", daemon.address, FIGURE1, FIGURE1_SOLUTION)
        self.assertEqual([(line["protocol"], line["reason"]) for line in lines_of(log)],
                         [("cover", "ok"), ("flooding", "ok")])

    def test_a_released_dialer_is_told_to_use_what_it_has(self):
        daemon = self.serve(VERIFIER, "--protocols", "local-flooding,brute-force")
        report = self.report(0, OLD_PROVER, "prove", daemon.address, *self.tiny)
        self.assertEqual(report["protocol"], "brute-force")

    def test_what_a_released_peer_lacks_is_named_and_never_sent(self):
        log = self.folder / "log"
        daemon = self.serve(OLD_VERIFIER, "--log", log)
        prove = PROVER, "prove", daemon.address
        self.expect(3, *prove, *self.tiny, "--protocol", "local-flooding", says="too old")
        self.expect(3, *prove, *example("shakashaka", ROOT), says="too old")
        self.expect(3, *prove, *self.tiny, "--encryption", "required", says="does not encrypt")
        self.assertEqual(lines_of(log), [])
        strict = self.serve(VERIFIER, "--encryption", "required")
        report = self.report(3, OLD_PROVER, "prove", strict.address, *self.tiny)
        self.assertEqual(report["reason"], "version")

    def test_a_released_daemon_answers_a_ping(self):
        report = self.report(0, VERIFIER, "ping", self.serve(OLD_VERIFIER).address)
        self.assertEqual((report["role"], report["encrypted"]), ("verifier", False))

    def statuses(self, suite, role, address, *words):
        done = self.expect(0, suite, role, address, *self.strip, "--json", *words)
        return {line["case"]: line["status"] for line in map(json.loads, done.stdout.splitlines())}

    def test_the_released_suite_passes_our_daemons(self):
        found = self.statuses(OLD_CONFORM, "verifier", self.serve(VERIFIER).address)
        self.assertEqual(set(found.values()), {"pass"})
        found = self.statuses(OLD_CONFORM, "prover", self.serve(PROVER, *self.strip).address)
        self.assertEqual({name for name in found if found[name] != "pass"},
                         {"honest/protocol/connected", "honest/protocol/rectangle"})

    def test_the_released_suite_passes_our_dialers(self):
        for role, program, words in (("verifier", VERIFIER, ["challenge", self.strip[0]]),
                                     ("prover", PROVER, ["prove", *self.strip])):
            command = "'{}' {} $SHIKAKU_ADDRESS --batch-piles 40 --window 1 {}".format(
                program, words[0], shlex.join(map(str, words[1:])))
            found = self.statuses(OLD_CONFORM, role, "127.0.0.1:0", "--client", command)
            self.assertEqual(set(found.values()), {"pass"})

    def test_our_suite_asks_nothing_new_of_a_released_daemon(self):
        for role, daemon in (("verifier", self.serve(OLD_VERIFIER)),
                             ("prover", self.serve(OLD_PROVER, *self.strip))):
            found = self.statuses(BUILD / "shikaku-conform", role, daemon.address)
            self.assertEqual(found["noise/honest"], "unsupported")
            self.assertEqual(found["honest/protocol/local-flooding"], "unsupported")
            self.assertEqual(found["noise/stripped"], "pass")
        command = f"'{OLD_VERIFIER}' challenge $SHIKAKU_ADDRESS '{self.strip[0]}'"
        found = self.statuses(BUILD / "shikaku-conform", "verifier", "127.0.0.1:0", "--client",
                              command, "--case", "noise", "--case", "protocols")
        self.assertEqual(found["noise/Hello/unasked"], "unsupported")


class Stored(Released):
    def test_keys_open_in_both(self):
        for maker, user in (OLD_PROVER, VERIFIER), (PROVER, OLD_VERIFIER):
            key = self.folder / f"{user == VERIFIER}.key"
            public = self.expect(0, maker, "keygen", key).stdout.strip()
            daemon = self.serve(user, "--key", key)
            report = self.report(0, maker, "prove", daemon.address, *self.tiny, "--peer", public)
            self.assertEqual(report["verifier"], public)

    def test_a_released_log_is_continued_and_audited_with_its_transcripts(self):
        log, key = self.folder / "log", self.folder / "key"
        self.expect(0, OLD_VERIFIER, "keygen", key)
        for verifier in OLD_VERIFIER, VERIFIER:
            daemon = self.serve(verifier, "--log", log, "--key", key, "--context", "round 1",
                                "--transcript", self.folder / "kept")
            prove = OLD_PROVER, "prove", daemon.address, *self.tiny
            self.expect(0, *prove, "--context", "round 1")
            self.expect(1, *prove)
        lines = lines_of(log)
        self.assertEqual([line["reason"] for line in lines], ["ok", "wrong_context"] * 2)
        for old, new in zip(lines, lines[2:]):
            self.assert_keeps_fields(old, new, but=(
                "time", "seconds", "address", "prover", "session", "chain", "signature",
                "transcript", "bytes_sent"))
        self.expect(0, VERIFIER, "audit-log", log)

    def test_transcripts_are_audited_alike_by_both(self):
        files = list((RELEASED / "tests/vectors").glob("*.transcript"))
        self.assertEqual(len(files), 5)
        for prover, verifier in (OLD_PROVER, OLD_VERIFIER), (PROVER, VERIFIER):
            files.append(self.folder / f"{len(files)}.transcript")
            report = self.report(0, prover, "prove", self.serve(verifier).address, *self.tiny,
                                 "--transcript", files[-1])
            self.assertEqual(report.get("encrypted", False), prover == PROVER)
        for path in files:
            self.assert_keeps_fields(self.report(0, OLD_VERIFIER, "audit", path),
                                     self.report(0, VERIFIER, "audit", path), but=("seconds",))

    def test_the_released_vectors_are_untouched(self):
        for path in (RELEASED / "tests/vectors").iterdir():
            if path.suffix in (".json", ".transcript"):
                self.assertEqual((ROOT / "tests/vectors" / path.name).read_bytes(),
                                 path.read_bytes(), path.name)

    def test_puzzles_keep_their_hashes_and_prices(self):
        seeds = RELEASED / "tests/fuzz/seeds"
        paths = [path for path in [*seeds.glob("*/*"), *RELEASED.glob("examples/*.txt")]
                 if run(OLD_VERIFIER, "inspect", path).returncode == 0]
        self.assertGreater(len(paths), 15)
        for path in paths:
            self.assert_keeps_fields(self.report(0, OLD_VERIFIER, "inspect", path),
                                     self.report(0, VERIFIER, "inspect", path),
                                     but=("auto", "bytes", "memory"))

    def test_a_seed_generates_the_same_puzzle(self):
        words = "generate", "--size", "12x9", "--seed", 7
        self.assertEqual(self.expect(0, PROVER, *words).stdout,
                         self.expect(0, OLD_PROVER, *words).stdout)


class Commands(Released):
    def listed(self, *words):
        """The first word of each indented line of the help."""
        text = self.expect(0, *words, "--help").stdout
        return {line.split()[0].rstrip(",") for line in text.splitlines()
                if line.startswith("  ") and line[2] != " "}

    def test_every_command_and_option_is_still_there(self):
        for old in OLD_PROVER, OLD_VERIFIER, OLD_CONFORM:
            new = BUILD / old.name
            commands = self.listed(old)
            self.assertGreater(len(commands), 1)
            self.assertLessEqual(commands, self.listed(new))
            for command in commands:
                if command.isalpha():
                    self.assertLessEqual(self.listed(old, command), self.listed(new, command))
