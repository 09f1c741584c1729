import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


class System:
    """A folder of stand-ins for a system's commands, first on the path. They note their calls."""

    scripts = ROOT / "scripts"

    def __init__(self, folder):
        self.folder = folder
        (folder / "bin").mkdir()
        self.log = folder / "calls"
        self.log.touch()

    def command(self, name, body=""):
        file = self.folder / "bin" / name
        file.write_text(f'#!/bin/bash\necho "{name} $*" >> "{self.log}"\n{body}\n')
        file.chmod(0o755)

    def calls(self, name):
        return [line for line in self.log.read_text().splitlines() if line.startswith(name + " ")]

    def run(self, *words, status=0, **variables):
        environment = {"PATH": f"{self.folder / 'bin'}:{os.defpath}", **variables}
        done = subprocess.run(words, cwd=self.folder, env=environment, text=True, capture_output=True,
                              timeout=120)
        assert done.returncode == status, done.stdout + done.stderr
        return done


@pytest.fixture
def system(tmp_path):
    return System(tmp_path)
