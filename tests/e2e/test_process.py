"""A daemon as a process: what it hides, and how it meets signals and the system's limits."""
import os
import shutil

from harness import PROVER, VERIFIER
from network import NetworkCase

NOBODY = 65534


class Dumps(NetworkCase):
    def is_dumpable(self, program, *words):
        """Linux gives root the /proc files of a process that may not be dumped."""
        self.folder.chmod(0o755)
        daemon = self.serve(shutil.copy(program, self.folder), *words,
                            user=NOBODY if os.getuid() == 0 else None)
        return os.stat(f"/proc/{daemon.process.pid}/status").st_uid != 0

    def test_the_prover_cannot_be_dumped(self):
        self.assertTrue(self.is_dumpable(VERIFIER))
        self.assertFalse(self.is_dumpable(PROVER, "--solve"))
