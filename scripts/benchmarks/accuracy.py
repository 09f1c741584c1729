"""Error against CPU time, for isph, its last release and other solvers, each on one core."""

import shutil
from collections.abc import Sequence
from pathlib import Path

from matplotlib.figure import Figure

import isph
from benchmarks import release
from benchmarks.errors import Point
from benchmarks.jobs import JOBS, Job
from benchmarks.programs import ISPH, PROJECT, run_isph

PICTURE = PROJECT / "build/error_against_time.png"
# A run that is shorter than this is repeated, and the median taken.
STEADY_SECONDS = 5
COLOURS = {"isph": "C0", "isph 0.2.0": "C7", "Basilisk": "C3", "Gerris": "C2", "interFoam": "C1"}

Curves = dict[str, list[Point]]


def run_job(
    job: Job, program: Path, case: Path, settings: Sequence[str], per_radius: int, folder: Path
) -> Point:
    def timed() -> float:
        return run_isph(case, [f"spacing=1mm/{per_radius}", *settings], folder, program=program)[1]

    seconds = timed()
    if seconds < STEADY_SECONDS:
        seconds = sorted([seconds, timed(), timed()])[1]
    return Point(per_radius, seconds, job.errors_of(isph.load(folder / "isph")))


def measure(job: Job, folder: Path) -> Curves:
    old, old_case = release.build_release(), release.own_copy(job.case)
    curves = {
        "isph 0.2.0": [run_job(job, old, old_case, [], n, folder) for n in job.release_ladder],
        "isph": [run_job(job, ISPH, job.case, job.settings, n, folder) for n in job.ladder],
    }
    yardstick = curves["isph 0.2.0"][-1].seconds
    curves["Basilisk"] = [point._replace(seconds=point.seconds * yardstick) for point in job.basilisk]
    for peer in job.peers:
        if shutil.which(peer.program):
            curves[peer.name] = [peer.run(size, folder) for size in peer.ladder]
        else:
            print(f"    {peer.name} is skipped: Debian's {peer.packages} would bring it.")
    return curves


def report(job: Job, curves: Curves) -> None:
    for solver, points in curves.items():
        for point in points:
            found = ", ".join(f"{error:+.2f}" for error in point.errors)
            print(f"    {solver:11} {point.per_radius:3} per radius {point.seconds:7.2f} s   {found}",
                  job.unit)
    yardstick = curves["isph 0.2.0"][-1]
    best = job.first_to_meet(curves["isph"])
    if best is None:
        print("    MISSED: even the finest run is not within the error.", flush=True)
        return
    share = best.seconds / yardstick.seconds
    verdict = "Met" if share <= job.goal else "MISSED"
    print(f"    {verdict}: within the error from {best.per_radius} per radius, in "
          f"{share:.3f} of 0.2.0's time at {yardstick.per_radius}. The goal is {job.goal:.3f}.", flush=True)


def draw(results: Sequence[tuple[Job, Curves]], path: Path) -> None:
    figure = Figure(figsize=(11, 6.4), layout="constrained")
    panels = figure.subplots(2, 3, sharex=True, sharey=True).ravel()
    for axes, (job, curves) in zip(panels, results):
        for solver, points in curves.items():
            axes.loglog([point.seconds for point in points], [job.excess(point) for point in points], "o-",
                        color=COLOURS[solver], markersize=4)
        axes.plot(job.goal * curves["isph 0.2.0"][-1].seconds, 1, "k*", markersize=11)
        axes.axhline(1, color="k", linewidth=0.5)
        tolerances = " and ".join(f"{tolerance:g}" for tolerance in job.tolerances)
        axes.set(title=job.name, xlabel="CPU seconds", ylabel=f"error over {tolerances} {job.unit}")
        axes.tick_params(labelbottom=True, labelleft=True)
    key = panels[-1]
    for solver, colour in COLOURS.items():
        key.plot([], [], "o-", color=colour, label=solver + (", recorded" if solver == "Basilisk" else ""))
    key.plot([], [], "k*", markersize=11, label="goal")
    key.legend(loc="center", frameon=False)
    key.axis("off")
    figure.savefig(path, dpi=90)


def against_time(folder: Path) -> None:
    """Error against CPU time. Basilisk is not run: its recorded times are scaled by those of 0.2.0."""
    results = []
    for job in JOBS:
        print(f"  {job.name}", flush=True)
        results.append((job, measure(job, folder)))
        report(*results[-1])
    draw(results, PICTURE)
    print(f"  They are drawn in {PICTURE.relative_to(PROJECT)}.")
