"""`generate --solution FILE` must lose nothing, whatever FILE turns out to be."""
import os
import subprocess

from harness import PROVER, Case


class GenerateSlips(Case):
    def generate(self, code, path, says=""):
        return self.expect(code, PROVER, "generate", "--solution", path, says=says)

    def generate_into(self, output, path):
        with open(output, "a") as out:
            return subprocess.run([PROVER, "generate", "--solution", path], stdout=out,
                                  stderr=subprocess.PIPE, text=True)

    def test_the_old_file_is_kept_and_the_new_one_is_private(self):
        path = self.write("s", "precious\n")
        puzzle = self.write("p", self.generate(0, path, says="kept as").stdout)
        self.assertEqual((self.folder / "s~").read_text(), "precious\n")
        self.assertEqual(path.stat().st_mode & 0o777, 0o600)
        self.expect(0, PROVER, "check", puzzle, path)

    def test_a_new_or_empty_file_leaves_an_older_copy_alone(self):
        older = self.write("s~", "older\n")
        self.assertEqual(self.generate(0, self.folder / "s").stderr, "")
        self.generate(0, self.write("s", ""))
        self.assertEqual(older.read_text(), "older\n")

    def test_a_link_stays_a_link(self):
        target, link = self.write("vault/s", "precious\n"), self.folder / "link"
        link.symlink_to(target)
        self.expect(0, PROVER, "check", self.write("p", self.generate(0, link).stdout), target)
        self.assertTrue(link.is_symlink())
        self.assertEqual((self.folder / "vault/s~").read_text(), "precious\n")

    def test_standard_output_is_refused_under_any_name(self):
        path = self.write("s", "precious\n")
        os.link(path, self.folder / "twin")
        copy = self.write("s~", "older\n")
        for output, named in (path, path), (path, self.folder / "twin"), (copy, path):
            done = self.generate_into(output, named)
            self.assertEqual(done.returncode, 2)
            self.assertIn("also standard output", done.stderr)
        self.assertEqual((path.read_text(), copy.read_text()), ("precious\n", "older\n"))
        self.assertEqual(self.generate(2, "/dev/stdout", says="also standard output").stdout, "")
        self.assertEqual(self.generate_into(os.devnull, os.devnull).returncode, 0)

    def test_nothing_is_replaced_if_the_old_file_cannot_be_kept(self):
        path, key = self.write("s", "precious\n"), self.folder / "s~"
        self.expect(0, PROVER, "keygen", key)
        before = key.read_bytes()
        self.assertEqual(self.generate(2, path, says="secret key").stdout, "")
        self.assertEqual(key.read_bytes(), before)
        key.unlink()
        key.mkdir()
        self.generate(2, path, says="cannot keep the old")
        self.assertEqual(path.read_text(), "precious\n")

    def test_only_shikaku_is_generated(self):
        self.expect(2, PROVER, "generate", "--genre", "shakashaka", says="only Shikaku")
        self.expect(0, PROVER, "generate", "--genre", "Shikaku")
