"""`make deps`, against stand-ins for apt and sudo."""
import shutil

from harness import ROOT, Case

STAND_INS = {
    "id": 'echo "$USER_ID"',
    "sudo": 'echo "sudo" >>calls; [ "$USER_ID" = 1000 ] && exec "$@"',
    "dpkg": "echo amd64",
    "dpkg-query": "cat status",
    "apt-get": """case "$*" in
        *update) echo update >>calls; [ -e offline ] || : >lists ;;
        *) echo install >>calls; [ -e lists ] || ! echo "E: no lists" ;;
        esac""",
}


class Packages(Case):
    def setUp(self):
        super().setUp()
        for name, body in STAND_INS.items():
            self.write(f"bin/{name}", f"#!/bin/sh\n{body}\n").chmod(0o755)
        for name in "cat", "env", "grep", "mktemp", "rm", "sed", "tr", "true":
            (self.folder / "bin" / name).symlink_to(shutil.which(name))
        self.write("status", "")

    def deps(self, code, user=0, says=""):
        """Returns the calls that it made, and the words that it printed."""
        calls = self.write("calls", "")
        done = self.expect(code, ROOT / ".ci/install-packages", "build", cwd=self.folder, says=says,
                           env={"PATH": str(self.folder / "bin"), "USER_ID": str(user)})
        return calls.read_text().split(), done.stdout.split()

    def test_lists_are_fetched_only_when_they_are_needed(self):
        self.assertEqual(self.deps(0)[0], ["install", "update", "install"])
        self.assertEqual(self.deps(0)[0], ["install"])
        self.assertEqual(self.deps(0, user=1000)[0], ["sudo", "sudo", "install"])

    def test_only_what_is_missing_is_installed(self):
        _, *wanted = self.deps(0)[1]
        status = "".join(f"installed amd64 {name} \n" for name in wanted)
        self.write("status", status.replace("pkg-config", "pkgconf other, pkg-config (= 1)"))
        self.assertEqual(self.deps(0, user=1001), ([], []))
        self.write("status", status.replace("amd64 libuv1-dev", "arm64 libuv1-dev")
                   .replace("installed amd64 gcc", "config-files amd64 gcc"))
        self.assertEqual(self.deps(0)[1], ["Installing", "gcc", "libuv1-dev"])

    def test_each_failure_says_what_to_do(self):
        self.deps(1, user=1001, says="apt-get install gcc")
        self.write("offline", "")
        self.deps(1, says="E: no lists")
        (self.folder / "bin/apt-get").unlink()
        self.deps(1, says="libsodium-dev")
