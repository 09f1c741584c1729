import os
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("ISPH", ROOT / "build" / "isph")).resolve()

PERIODIC = "domain={min: [-2.4mm, 0, -1mm], max: [2.4mm, 0.32mm, 3mm], periodic: [x, y]}"
DRYING = ["liquid=water", "evaporation.flux=5", "time.end=1",
          "walls.0.contact_angle={advancing: 100, receding: 0}",
          "solutes=[{name: salt, diffusivity: 1e-8, initial: 5}]", "heat={latent_heat: 1e4}",
          "surfactant={initial: 1e-7, linear: {slope: 2400}}", "output={every: 20ms, series_every: 20ms}"]
# For each sample run, its file in cases/ and its settings.
SAMPLES = {
    "drop": ["drop"],
    "csf": ["drop", "scheme=csf", "time.end=10ms"],
    "quarter": ["drop", "domain={min: [0, 0, -1mm], mirror: [x, y]}", "gravity=[0, 0, -20]", "spacing=0.1mm",
                "walls.0.contact_angle=100"],
    "round": ["drop", "geometry=axisymmetric", "spacing=0.05mm"],
    "section": ["drop", PERIODIC, "geometry=planar", "spacing=0.08mm",
                "fill=[{cylinder: {from: [0, -1mm, 0], to: [0, 1mm, 0], radius: 1mm}}]"],
    "planar": ["drop", PERIODIC],
    # It drifts along a slippery floor until it lies across the periodic boundary.
    "wrapped": ["drop", "domain={min: [-1.6mm, -3mm, -1mm], max: [1.6mm, 3mm, 3mm], periodic: [x]}",
                "walls.0.slip=free", "fill.0.velocity=[0.012, 0, 0]"],
    "tilted": ["drop", "walls.0.plane.normal=[0.3, 0.2, 1]"],
    "stain": ["drop", *DRYING, "domain={min: [0, 0, -1mm], mirror: [x, y]}"],
    "round stain": ["drop", *DRYING, "geometry=axisymmetric"],
    "spray": ["spray"],
    "plate": ["plate"],
    "bead": ["bead"],
    "glass": ["glass"],
    "rollers": ["rollers"],
}


def run_isph(command, case, settings, folder, *options):
    words = [word for setting in settings for word in ("--set", setting)]
    done = subprocess.run([PROGRAM, command, ROOT / "tests/post/cases" / f"{case}.yaml", *words, *options,
                           "--output", folder, "--threads", "1"], capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stderr
    return folder


@pytest.fixture(scope="session")
def programs():
    """The folder of the built programs, and the top of the project."""
    return PROGRAM.parent, ROOT


@pytest.fixture(scope="session")
def sample(tmp_path_factory):
    """The folder of a sample run, made when first asked for. Tests must not change it."""
    top = tmp_path_factory.mktemp("samples")

    def folder(name):
        case, *settings = SAMPLES[name]
        return top / name if (top / name).exists() else run_isph("run", case, settings, top / name)
    return folder


@pytest.fixture
def results(sample, tmp_path):
    """A copy of the run "drop", under an awkward name."""
    return shutil.copytree(sample("drop"), tmp_path / "gouttes d'été [1]")


@pytest.fixture
def sweep(tmp_path):
    return run_isph("sweep", "drop", ["time.end=2ms"], tmp_path / "sweep", "--vary", "scheme=sharp,csf",
                    "--vary", "spacing=0.25mm,200um")


@pytest.fixture
def post(capsys):
    """Runs isph-post in this process, which saves starting Python each time."""
    from isph.commands import main

    def call(*arguments, status=0):
        try:
            found = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            found = stop.code
        printed = capsys.readouterr()
        assert found == status, printed
        return printed
    return call
