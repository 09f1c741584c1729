"""The error of each job, from the files of a run. Every release is judged by the same code."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import curve_fit
from scipy.special import jve

from isph import Run

RADIUS = 1e-3  # m
ANGLE = 60
BASE_RADIUS = 1.2762e-3  # m, of the cap at that angle
# In diameters. Basilisk's on its finest grid, of 64 cells per radius, since the impact has no exact answer.
SPREAD = 2.38


class Point(NamedTuple):
    per_radius: int
    seconds: float
    errors: Sequence[float]


def cap_angle(volume: float, centroid: float) -> float:
    """In degrees, of the spherical cap with this volume and centroid height, as isph reports it."""
    angles = np.linspace(0.1, math.pi - 0.1, 2000)
    tops = 1 - np.cos(angles)  # in radii of the sphere
    radii = np.cbrt(3 * volume / (math.pi * tops**2 * (3 - tops)))
    return math.degrees(np.interp(centroid, radii * tops * (4 - tops) / (4 * (3 - tops)), angles))


def exact_ringing(radius: float) -> complex:
    """Decay rate + i frequency of the benchmark's drop, by Reid's relation (Quart. Appl. Math. 18, 1960)."""
    diffusion = 5e-6 / radius**2
    squared_frequency = 8 * 1e-5 / radius**3
    damping = complex(5 * diffusion)
    for _ in range(100):
        rate = damping + 1j * (squared_frequency - damping**2)**0.5
        q = (rate / diffusion)**0.5
        ratio = jve(3.5, q) / jve(2.5, q)
        damping = (damping + diffusion * (2 + 3 * (q - 4 * ratio) / (q - 2 * ratio))) / 2
    return complex(rate)


def ringing_errors(times: Sequence[float], stretches: Sequence[float], radius: float) -> list[float]:
    """Of frequency and decay, in percent. The first quarter period, in which a layer forms, is left out."""
    exact = exact_ringing(radius)
    late = np.array(times) > math.pi / 2 / exact.imag

    def wave(t: np.ndarray, frequency: float, decay: float, a: float, b: float, mean: float) -> np.ndarray:
        return mean + np.exp(-decay * t) * (a * np.sin(frequency * t) + b * np.cos(frequency * t))

    start = [exact.imag, exact.real, max(stretches), 0, 0]
    frequency, decay = curve_fit(wave, np.array(times)[late], np.array(stretches)[late], start)[0][:2]
    return [100 * (frequency / exact.imag - 1), 100 * (decay / exact.real - 1)]


def of_oscillation(run: Run) -> list[float]:
    times, stretches = [], []
    for snapshot in run.snapshots:
        moments = snapshot.volumes @ snapshot.points**2
        times.append(snapshot.time)
        stretches.append(3 * moments[2] / moments.sum() - 1)
    first = run.snapshots[0]
    copies = 8 if first.geometry == "3d" else 2
    return ringing_errors(times, stretches, (3 * copies * first.volume / (4 * math.pi))**(1 / 3))


def of_sessile(run: Run) -> list[float]:
    """In degrees."""
    return [run.series["floor.cap_angle"][-1] - ANGLE]


def of_impact(run: Run) -> list[float]:
    """Of the greatest diameter, in percent."""
    widest = 0.0
    for snapshot in run.snapshots:
        exposed = snapshot["surface"] > 0.5
        surface = (snapshot.points + snapshot["depth"][:, None] * snapshot["normal"])[exposed]
        widest = max(widest, np.hypot(surface[:, 0], surface[:, 1]).max())
    return [100 * (widest / RADIUS / SPREAD - 1)]
