"""Measurements over time, as the target of a fit."""
import math
import sys
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy.interpolate import CubicSpline

from ..errors import InputError
from ..post.units import si_unit
from ..solver.core import core
from .target import Check, NoComparison

if TYPE_CHECKING:
    from ..post.figure import Figure

# Measuring costs about as much as a step, and no flow changes much in this many.
STEPS_BETWEEN_SAMPLES = 8
# The least weight of a column's noise, as a share of its spread: no model is better.
LEAST_NOISE = 0.01
# A start whose tension is twice too large is then still under half a period out of phase.
FIRST_PERIODS = 0.75
STAGE_GROWTH = 3
LEAST_STAGE_ROWS = 6


def _noise_of(values: np.ndarray) -> float:
    """From fourth differences, which leave little of a smooth signal."""
    gaussian = 1.48 * np.median(np.abs(np.diff(values, 4))) / math.sqrt(70)
    return float(max(gaussian, LEAST_NOISE * values.std(), 1e-4 * np.abs(values).max()) or 1)


class Series:
    def __init__(self, names: list[str], rows: np.ndarray) -> None:
        """Each row holds a time, and then a value for each name."""
        rows = rows[np.argsort(rows[:, 0], kind="stable")]
        self.names, self.times, self.values = names, rows[:, 0], rows[:, 1:]
        if self.times[0] < 0 or self.times[0] == self.times[-1]:
            raise InputError(f"the data's times run from {self.times[0]:g} to {self.times[-1]:g} s, expected "
                             "a span that starts no earlier than the case, at 0")
        self.row_count = len(rows)
        self.noises = np.array([_noise_of(column) for column in self.values.T])

    def settings(self, case: "core.Case") -> dict[str, Any]:
        last = float(self.times[-1])
        if last > 100 * case.end:
            raise InputError(f"the data last until {last:g} s, and the case's time.end is {case.end:g} s. "
                             "Name their unit, as in 'time (ms)', or raise time.end")
        return {"time.end": last} if last > case.end else {}

    def stages(self) -> list[int]:
        """Over many periods, least squares has a false minimum for each that the phase can slip by."""
        even = np.linspace(self.times[0], self.times[-1], self.row_count)
        changes = np.column_stack([np.interp(even, self.times, column) for column in self.values.T])
        # Less a slow trend, which would hide the ringing.
        trend = np.polynomial.legendre.legvander(np.linspace(-1, 1, len(even)), 2)
        changes = changes - trend @ np.linalg.lstsq(trend, changes, rcond=None)[0]
        power = np.sum(np.abs(np.fft.rfft(changes / self.noises, axis=0))**2, axis=1)
        share, counts = FIRST_PERIODS / (1 + int(np.argmax(power[1:]))), []
        while share < 0.6:
            end = even[0] + share * (even[-1] - even[0])
            counts.append(max(int(np.searchsorted(self.times, end)), LEAST_STAGE_ROWS))
            share *= STAGE_GROWTH
        return sorted({*counts, self.row_count})

    def observe(self, simulation: "core.Simulation", case: "core.Case", rows: int,
                check: Check) -> np.ndarray:
        times, samples = self.times[:rows], []
        time = times[0]
        while True:
            simulation.advance(time, sys.maxsize, False, check)
            if simulation.time < time:
                raise NoComparison(f"no liquid is left at t = {simulation.time:g} s")
            measured = {name: value for name, value, _ in simulation.measure()}
            for name in self.names:
                if math.isnan(measured[name]):
                    raise NoComparison(f"{name} has no value at t = {time:g} s")
            samples.append([time, *(measured[name] for name in self.names)])
            if time == times[-1]:
                break
            following = np.searchsorted(times, time + STEPS_BETWEEN_SAMPLES * simulation.longest_step)
            time = times[min(following, rows - 1)]
        table = np.array(samples)
        return CubicSpline(table[:, 0], table[:, 1:])(times) if len(table) > 1 else table[[0] * rows, 1:]

    def residuals(self, observed: np.ndarray, rows: int) -> np.ndarray:
        return ((observed - self.values[:rows]) / self.noises).T.ravel()

    def signal(self) -> float:
        return float(np.sqrt(np.mean((self.values.std(axis=0) / self.noises)**2)))

    def draw(self, observed: np.ndarray) -> "Figure":
        from ..post.figure import Figure
        from ..post.plots import unit_for
        figure = Figure(figsize=(7, 4.2 * len(self.names)), layout="constrained")
        grid = figure.subplots(2 * len(self.names), sharex=True, height_ratios=[3, 1] * len(self.names))
        clock = unit_for("s", [self.times])
        times = self.times / clock.size
        for name, data, model, (upper, lower) in zip(self.names, self.values.T, observed.T,
                                                     grid.reshape(-1, 2)):
            unit, small = unit_for(si_unit(name), [data]), unit_for(si_unit(name), [data - model])
            upper.plot(times, data / unit.size, ".", color="0.45", markersize=4, label="data")
            upper.plot(times, model / unit.size, color="C3", label="fit")
            upper.set_ylabel(unit.titled(name))
            lower.plot(times, (data - model) / small.size, ".", color="0.45", markersize=3)
            lower.set_ylabel(small.titled("data - fit"))
        grid[0].legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=2)
        grid[-1].set_xlabel(clock.titled("time"))
        return figure
