"""isph beside other solvers, each on one core."""

import importlib.util
import json
import shutil
import sys
from pathlib import Path

from benchmarks import interfoam
from benchmarks.programs import BALL, SESSILE, probe, run, run_isph

# The common job's exact cap.
ANGLE = 60
PRESSURE = 13.572  # Pa


def print_result(solver: str, seconds: float, angle: float, pressure: float) -> None:
    error = 100 * (pressure / PRESSURE - 1)
    print(f"  {solver:10} {seconds:7.2f} s of CPU   angle {angle:.1f} for {ANGLE}   pressure {error:+.1f}%")


def beside_interfoam(folder: Path) -> None:
    """The common job: a 1 mm hemisphere relaxes on a 60 degree wall for 0.1 s, at 10 per radius."""
    settings = ["spacing=0.1mm", "time={end: 0.1}", "output={every: 0.02}"]
    summary, seconds = run_isph(SESSILE, settings, folder)
    measured = summary["measurements"]
    print_result("isph", seconds, measured["floor.cap_angle"], measured["mean_pressure"])
    if not shutil.which("interFoam"):
        print("  interFoam is skipped: it is not installed (Debian's package is openfoam).")
        return
    peer = interfoam.relax_drop(folder / "interfoam")
    print_result("interFoam", *peer)
    print(f"  isph takes 1/{peer.seconds / seconds:.0f} of interFoam's time.")


def beside_pysph(folder: Path) -> None:
    """A straining ball of 17,256 particles without surface tension, in steps of 20 us."""
    steps = 40
    own = probe(["steps", BALL, steps, "liquid.surface_tension=0", "time.max_step=2e-5"], folder)
    print(f"  isph       {own['cpu_us']:7.2f} us per particle and step")
    if importlib.util.find_spec("pysph") is None:
        print("  PySPH is skipped: it is not installed (Debian's python3-pysph and python3-dev).")
        return
    script = Path(__file__).with_name("pysph_ball.py")
    peer = json.loads(run([sys.executable, script, steps], folder)[0].splitlines()[-1])
    print(f"  PySPH      {peer['cpu_us']:7.2f} us, for SISPH with the quintic kernel")
    print(f"  isph takes 1/{peer['cpu_us'] / own['cpu_us']:.1f} of PySPH's time.")
    # The ball keeps its volume, so the determinant of its second moments should not change.
    print(f"  Change of the ball's volume: isph {100 * own['volume_change']:+.3f}%, "
          f"PySPH {100 * peer['volume_change']:+.3f}%.")
