import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("ISPH", ROOT / "build" / "isph")).resolve()


class Isph:
    """The built program, run in a folder of the test's own."""

    root = ROOT
    program = PROGRAM
    sessile = ROOT / "cases" / "sessile_60deg.yaml"
    # The main case made coarse and short, so that it takes a fraction of a second.
    small = [sessile, "--set", "spacing=0.2mm", "--set", "time.end=4ms", "--set", "output.every=2ms"]

    def __init__(self, folder):
        self.folder = folder

    def __call__(self, *arguments, status=0, **options):
        options.setdefault("stdout", subprocess.PIPE)
        done = subprocess.run([PROGRAM, *arguments], cwd=self.folder, stderr=subprocess.PIPE, text=True,
                              timeout=600, **options)
        assert done.returncode == status, f"{done.stdout}\n{done.stderr}"
        return done

    def start(self, *arguments, **options):
        return subprocess.Popen([PROGRAM, *arguments], cwd=self.folder, **options)

    def files(self):
        """The content of every file in the folder."""
        return {path: path.read_bytes() for path in self.folder.rglob("*") if path.is_file()}


@pytest.fixture
def isph(tmp_path):
    return Isph(tmp_path)


@pytest.fixture(scope="session")
def small_run(tmp_path_factory):
    """The results of the small case, for tests that only read them."""
    program = Isph(tmp_path_factory.mktemp("small"))
    program("run", *program.small)
    return program.folder / "results" / "sessile_60deg"
