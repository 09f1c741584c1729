"""Builds release 0.2.0 from the project's history. It carries times between machines."""

import subprocess
from pathlib import Path

from benchmarks.programs import CORES, PROJECT, run

COMMIT = "5b911cd"
FOLDER = PROJECT / "build-0.2.0"


def own_copy(case: Path) -> Path:
    """One of the project's own cases as that release had it, and any other as it is."""
    return FOLDER / "source" / case.relative_to(PROJECT) if case.parent == PROJECT / "cases" else case


def build_release() -> Path:
    """Returns its program, beside which lies its probe. The build is kept for later runs."""
    program = FOLDER / "build/isph"
    if program.exists() and program.with_name("isph_probe").exists():
        return program
    print("  Building 0.2.0, which takes some minutes.", flush=True)
    (FOLDER / "source").mkdir(parents=True, exist_ok=True)
    archive = ["git", "archive", f"--output={FOLDER / 'source.tar'}", COMMIT]
    if subprocess.run(archive, cwd=PROJECT).returncode:
        raise SystemExit(f"0.2.0 is built from commit {COMMIT}, so this needs a clone with its history")
    run(["tar", "-xf", "source.tar", "-C", "source"], FOLDER)
    run(["cmake", "-S", "source", "-B", "build", "-G", "Ninja", "-DCMAKE_BUILD_TYPE=Release",
         "-DCMAKE_UNITY_BUILD=ON", "-DCMAKE_UNITY_BUILD_BATCH_SIZE=0", "-DISPH_TESTS=OFF", "-DISPH_MPI=OFF"],
        FOLDER)
    run(["cmake", "--build", "build", "--target", "isph", "isph_probe", "--parallel", CORES], FOLDER)
    return program
