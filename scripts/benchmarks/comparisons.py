"""isph beside another SPH code, each on one core."""

import importlib.util
import json
import sys
from pathlib import Path

from benchmarks.programs import BALL, probe, run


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
