"""Runs programs and takes their CPU time."""

import json
import os
import resource
import subprocess
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

PROJECT = Path(__file__).resolve().parents[2]
ISPH = PROJECT / "build/isph"
SESSILE = PROJECT / "cases/sessile_60deg.yaml"
BALL = PROJECT / "cases/validation/straining_ball.yaml"
CORES = len(os.sched_getaffinity(0))


def run(
    command: Sequence[object], folder: Path, threads: int = 1, extra: Mapping[str, str] | None = None
) -> tuple[str, float]:
    """Returns a program's output and its user and system time in seconds. Ends the benchmark if it fails."""
    environment = {**os.environ, "OMP_NUM_THREADS": str(threads), "OPENBLAS_NUM_THREADS": "1"}
    environment.update(extra or {})
    words = [str(word) for word in command]
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    result = subprocess.run(words, cwd=folder, env=environment, capture_output=True, text=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    if result.returncode != 0:
        raise SystemExit(f"{' '.join(words)} failed:\n{result.stdout[-2000:]}{result.stderr[-2000:]}")
    return result.stdout, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def run_isph(
    case: Path, settings: Sequence[str], folder: Path, threads: int = 1, program: Path = ISPH
) -> tuple[Any, float]:
    """Returns the summary of a whole run, set-up and output included, and its CPU seconds."""
    options = ["--output=isph", "--overwrite", "--quiet", *(f"--set={setting}" for setting in settings)]
    _, seconds = run([program, "run", case, *options], folder, threads)
    return json.loads((folder / "isph/summary.json").read_text()), seconds


def probe(arguments: Sequence[object], folder: Path, threads: int = 1, beside: Path = ISPH) -> Any:
    """Returns what isph_probe measures; src/benchmark/main.cpp lists its arguments."""
    return json.loads(run([beside.with_name("isph_probe"), *arguments], folder, threads)[0])
