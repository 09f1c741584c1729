"""The straining ball in PySPH's SISPH. Takes the number of steps to time; its last line is JSON."""

import json
import sys
import time
from typing import Any

import numpy as np
from pysph.base.kernels import QuinticSpline
from pysph.base.utils import get_particle_array
from pysph.solver.application import Application
from pysph.sph.isph.sisph import SISPHScheme

SPACING = 1e-4  # m
RADIUS = 16  # spacings
RATE = 100  # 1/s
DENSITY = 1000  # kg/m^3


class StrainingBall(Application):
    def initialize(self) -> None:
        self.clocks: list[float] = []
        self.volumes: list[float] = []

    def create_scheme(self) -> Any:
        return SISPHScheme(["fluid"], [], dim=3, rho0=DENSITY, nu=5e-5, c0=2.0, tolerance=0.01)

    def configure_scheme(self) -> None:
        self.scheme.configure_solver(kernel=QuinticSpline(dim=3), dt=2e-5, tf=1.0)

    def create_particles(self) -> list[Any]:
        sites = np.indices([2 * RADIUS] * 3).reshape(3, -1) + 0.5 - RADIUS
        sites = sites[:, np.linalg.norm(sites, axis=0) < RADIUS]
        # On the exact lattice a whole shell of neighbours lies on the kernel's edge.
        x, y, z = SPACING * (sites + np.random.default_rng(0).uniform(-0.01, 0.01, sites.shape))
        ball = get_particle_array(name="fluid", x=x, y=y, z=z, u=-RATE * x / 2, v=-RATE * y / 2, w=RATE * z,
                                  h=SPACING, rho=DENSITY, m=DENSITY * SPACING**3)
        self.scheme.setup_properties([ball])
        return [ball]

    def post_step(self, solver: Any) -> None:
        ball = self.particles[0]
        self.volumes.append(float(np.sqrt(np.linalg.det(np.cov([ball.x, ball.y, ball.z])))))
        self.clocks.append(time.process_time())


def main() -> None:
    steps = int(sys.argv[1])
    application = StrainingBall()
    # The first step compiles, and is not timed.
    application.run([f"--max-steps={steps + 1}", "--cache-nnps", "--no-openmp", "--disable-output", "-q"])
    seconds = application.clocks[-1] - application.clocks[0]
    print(json.dumps({"cpu_us": 1e6 * seconds / (steps * len(application.particles[0].x)),
                      "volume_change": application.volumes[-1] / application.volumes[0] - 1}))


if __name__ == "__main__":
    main()
