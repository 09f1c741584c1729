"""`isph.Simulation`."""
import sys
import threading
from typing import Optional

import numpy as np

from ..errors import InputError
from .cases import Amount, CaseLike, Settings, Source, amount, checked_count, warn
from .core import start_simulation


class Simulation:
    """A case in memory, which writes nothing. What it gives are copies, in SI and degrees."""

    def __init__(self, case: CaseLike, *, settings: Settings = None, threads: Optional[int] = None) -> None:
        source = Source.of(case, settings)
        setup = source.parsed()
        self.end: float = setup.end
        with source.tidying_errors():
            self._live = start_simulation(setup, checked_count(threads, "threads"))
        # Other threads of Python run while it steps.
        self._lock = threading.Lock()
        for text in self._live.warnings:
            warn(source.tidy(text))

    @property
    def time(self) -> float:
        return self._live.time

    @property
    def steps(self) -> int:
        return self._live.steps

    @property
    def is_steady(self) -> bool:
        """By the rule of `time.stop_when_steady`, if the case has that."""
        return self._live.is_steady

    @property
    def is_over(self) -> bool:
        """It has reached `time.end`, or no liquid is left."""
        return self.time >= self.end or self._live.has_run_dry

    def step(self, count: int = 1) -> None:
        """Takes that many steps of the usual length, or as many as are left."""
        if self.is_over:
            raise InputError(f"no step is left at t = {self.time:g} s: time.end is {self.end:g} s"
                             + (", but the liquid is gone" if self.time < self.end else ""))
        with self._lock:
            self._live.advance(self.end, checked_count(count, "count", sys.maxsize) or 1, False, _ignore)

    def advance_to(self, time: Amount) -> None:
        """Lands on that time exactly, unless the liquid is gone before."""
        target = amount(time, "time", "s")[0]
        # Sums of times are seldom exact.
        if not self.time * (1 - 1e-12) <= target <= self.end * (1 + 1e-12):
            raise InputError(f"time: found {target:g} s, expected one from the present {self.time:g} s to "
                             f"time.end, which is {self.end:g} s")
        with self._lock:
            self._live.advance(min(target, self.end) if target > self.time * (1 + 1e-12) else self.time,
                               sys.maxsize, False, _ignore)

    def measure(self) -> dict[str, float]:
        """As a row of series.csv, with NaN where a value does not apply."""
        with self._lock:
            return {"time": self.time, **{name: value for name, value, _ in self._live.measure()}}

    @property
    def points(self) -> np.ndarray:
        with self._lock:
            return self._live.points()

    @property
    def fields(self) -> dict[str, np.ndarray]:
        """Those of a snapshot, in the order of `points`."""
        with self._lock:
            return {name: values for name, (values, _) in self._live.fields().items()}

    def __getitem__(self, name: str) -> np.ndarray:
        return self.fields[name]

    @property
    def units(self) -> dict[str, str]:
        """Of the fields and the measurements."""
        with self._lock:
            return {"time": "s", "points": "m", **{name: unit for name, _, unit in self._live.measure()},
                    **{name: unit for name, (_, unit) in self._live.fields().items()}}


def _ignore(_: float) -> None:
    pass
