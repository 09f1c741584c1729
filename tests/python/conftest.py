import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("ISPH", ROOT / "build" / "isph")).resolve()


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def drop():
    """Some 140 particles for a few steps."""
    return {"liquid": {"density": 1000, "viscosity": "0.05 Pa s", "surface_tension": 0.01},
            "spacing": "0.25 mm",
            "walls": [{"name": "floor", "plane": {"point": [0, 0, 0], "normal": [0, 0, 1]},
                       "contact_angle": 60}],
            "fill": [{"sphere": {"center": [0, 0, 0], "radius": 1e-3}}], "time": {"end": "4 ms"},
            "output": {"every": "2 ms", "series_every": "1 ms"}}


@pytest.fixture
def shell():
    """Starts a command that finds the built programs and package."""
    environment = {**os.environ, "PATH": f"{PROGRAM.parent}:{os.environ['PATH']}",
                   "PYTHONPATH": str(PROGRAM.parent / "python")}

    def start(*words):
        return subprocess.Popen([sys.executable if word == "python" else str(word) for word in words],
                                env=environment, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)

    def finish(*words, status=0):
        process = start(*words)
        printed, errors = process.communicate(timeout=600)
        assert process.returncode == status, printed + errors
        return printed, errors

    finish.start = start
    return finish
