"""The runs of a fit: in memory, several at a time, and each only once."""
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any, Optional

import numpy as np

from ..errors import InputError, SolverError
from ..solver.cases import Source
from ..solver.core import start_simulation
from .parameters import Parameter
from .target import NoComparison, Target


@dataclass(frozen=True)
class Outcome:
    """Without residuals if the run failed."""

    residuals: Optional[np.ndarray] = None
    observed: Optional[np.ndarray] = None
    warnings: Sequence[str] = ()
    failure: str = ""


class _Stopped(Exception):
    pass


class Members:
    """Leaving its `with` block stops those that still run."""

    def __init__(self, source: Source, parameters: list[Parameter], target: Target, jobs: int, threads: int,
                 on_count: Callable[[float], None]) -> None:
        self.parameters, self.target, self.jobs = parameters, target, jobs
        self._source, self._threads, self._on_count = source, threads, on_count
        case = source.parsed()
        self._spacing, self._settings = case.spacing, target.settings(case)
        self._pool = ThreadPoolExecutor(jobs)
        self._stop = threading.Event()
        self._futures: dict[tuple, Future[Outcome]] = {}

    def __enter__(self) -> "Members":
        return self

    def __exit__(self, *_: object) -> None:
        self._stop.set()
        self._pool.shutdown(cancel_futures=True)

    @property
    def count(self) -> int:
        return sum(future.done() for future in self._futures.values())

    def settings_at(self, point: np.ndarray) -> dict[str, Any]:
        return {each.setting: each.text(value) for each, value in zip(self.parameters, point)}

    def start(self, point: np.ndarray, rows: int, refinement: float = 1) -> "Future[Outcome]":
        """`refinement` divides the spacing."""
        settings = {**self._settings, **self.settings_at(point)}
        if refinement != 1:
            settings["spacing"] = f"{self._spacing / refinement:.12g} m"
        key = (*settings.values(), rows)
        if key not in self._futures:
            self._futures[key] = self._pool.submit(self._run, settings, rows)
        return self._futures[key]

    def outcome(self, point: np.ndarray, rows: int, refinement: float = 1) -> Outcome:
        outcome = self.start(point, rows, refinement).result()
        self._on_count(self.count)
        return outcome

    def _check(self, _: float) -> None:
        if self._stop.is_set():
            raise _Stopped

    def _run(self, settings: dict[str, Any], rows: int) -> Outcome:
        try:
            case = self._source.parsed(settings)
            simulation = start_simulation(case, self._threads)
            observed = self.target.observe(simulation, case, rows, self._check)
        except (InputError, SolverError, NoComparison) as error:
            return Outcome(failure=self._source.tidy(str(error)))
        return Outcome(self.target.residuals(observed, rows), observed, simulation.warnings)
