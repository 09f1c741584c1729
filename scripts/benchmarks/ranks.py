"""isph on several MPI ranks of one machine."""

import json
import shutil
from pathlib import Path
from typing import Any

from benchmarks.programs import BALL, CORES, PROJECT, probe, run

TIMED_RADIUS = 39.1  # 250,000 particles
COUNTED_RADIUS = 24  # 58,000


def steps_on(ranks: int, radius: float, steps: int, folder: Path) -> Any:
    arguments = ["steps", BALL, steps, f"parameters.per_radius={radius}"]
    if ranks == 1:
        return probe(arguments, folder)
    crowded = ["--bind-to", "none", "--mca", "mpi_yield_when_idle", "1"] if ranks > CORES else []
    launcher = ["mpirun", "--allow-run-as-root", "--oversubscribe", *crowded, "-n", ranks]
    return json.loads(run([*launcher, PROJECT / "build/isph_probe", *arguments], folder)[0])


def print_counts(results: list[Any]) -> None:
    print(f"  Counted at {results[0]['particles']:,} particles, for each step, on the rank with most:")
    print("    ranks    owned   ghosts  messages      kB  collectives  iterations")
    for result in results:
        iterations = ", ".join(f"{name} {count:.1f}" for name, count in result["iterations"].items())
        print(f"    {result['ranks']:5} {result['owned']:8,} {result['ghosts']:8,} {result['messages']:9.0f} "
              f"{result['bytes'] / 1e3:7.0f} {result['collectives']:12.0f}  {iterations}", flush=True)


def by_ranks(folder: Path) -> None:
    """The straining ball on MPI ranks of one thread each."""
    if not shutil.which("mpirun") or not probe(["build"], folder)["mpi"]:
        print("  This is skipped: the build has no MPI (docs/mpi.md).")
        return
    alone, pair = (steps_on(ranks, TIMED_RADIUS, 12, folder) for ranks in [1, 2])
    print(f"  At {alone['particles']:,} particles two ranks are {alone['wall_us'] / pair['wall_us']:.2f} "
          f"times as fast as one ({2 * alone['cpu_us'] / pair['cpu_us']:.2f} by CPU time).", flush=True)
    print_counts([steps_on(ranks, COUNTED_RADIUS, 8, folder) for ranks in [1, 2, 4, 8, 16]])
