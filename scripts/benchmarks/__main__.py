"""Times isph beside its peers and against this machine's limits. Keep the machine otherwise idle."""

import argparse
import os
import sys
import tempfile
from pathlib import Path

from benchmarks import accuracy, comparisons, costs, ranks, walls

PARTS = {
    "accuracy": accuracy.against_time,
    "pysph": comparisons.beside_pysph,
    "step": costs.beside_release,
    "stages": costs.by_stage,
    "threads": costs.by_threads,
    "ranks": ranks.by_ranks,
    "main": costs.of_main_case,
    "sizes": costs.by_size,
    "sections": costs.by_geometry,
    "walls": walls.by_wall,
    "bodies": walls.by_bodies,
    "start": walls.of_start,
    "measuring": walls.of_measuring,
    "sets": costs.by_instruction_set,
    "limits": costs.beside_limits,
}


def processor() -> str:
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    name = next((line.split(":")[1].strip() for line in lines if line.startswith("model name")), "A CPU")
    return f"{name}, {len(os.sched_getaffinity(0))} cores"


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"{', '.join(PARTS)}; all by default")
    names = parser.parse_args().parts or list(PARTS)
    for name in names:
        if name not in PARTS:
            parser.error(f"there is no part '{name}'; the parts are {', '.join(PARTS)}")
    print(processor())
    for name in names:
        print(f"\n{PARTS[name].__doc__}", flush=True)
        with tempfile.TemporaryDirectory(prefix="isph-benchmark-") as folder:
            PARTS[name](Path(folder))
        sys.stdout.flush()


main()
