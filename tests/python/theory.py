"""Exact drops with a camera's noise, for fits. Nothing here comes from isph."""
import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import brentq, newton
from scipy.special import jve


def _hanging(apex_radius, weight, needle):
    """Young and Laplace from the apex up, until the drop has narrowed to the needle: r, z, slope, volume."""
    def rates(_, state):
        r, z, slope, _ = state
        return [np.cos(slope), np.sin(slope), 2 / apex_radius - weight * z - np.sin(slope) / r,
                np.pi * r**2 * np.sin(slope)]

    def at_needle(_, state):
        return state[0] - needle

    at_needle.terminal, at_needle.direction = True, -1
    return solve_ivp(rates, (1e-9, 0.02), [1e-9, 0, 1e-9 / apex_radius, 0], events=at_needle,
                     dense_output=True,
                     rtol=1e-10, atol=1e-18)


def pendant_outline(tension=0.072, volume=20e-9, needle=1e-3, density=1000, noise=3e-6, seed=1, count=300):
    """Both sides, with the apex at the origin."""
    weight = density * 9.81 / tension
    radius = 1.1 * needle
    while _hanging(radius, weight, needle).y[3, -1] < volume:
        radius *= 1.005
    radius = brentq(lambda trial: _hanging(trial, weight, needle).y[3, -1] - volume, radius / 1.005, radius,
                    xtol=1e-14)
    drop = _hanging(radius, weight, needle)
    arcs = np.linspace(-drop.t[-1], drop.t[-1], count)
    r, z = drop.sol(np.abs(arcs))[:2]
    jitter = np.random.default_rng(seed).normal(0, noise, (2, count))
    return {"x": np.sign(arcs) * r + jitter[0], "z": z + jitter[1]}


def ringing_rate(tension, viscosity, radius=1e-3, density=1000):
    """The s of exp(-s t) for the slowest mode, from the equation of Chandrasekhar and Reid."""
    inviscid, diffusion = np.sqrt(8 * tension / (density * radius**3)), viscosity / (density * radius**2)

    def mismatch(s):
        q = np.sqrt(s / diffusion)
        ratio = jve(3.5, q) / jve(2.5, q)
        return (inviscid / s)**2 + 1 - 2 / q**2 * (2 + 3 * (q - 4 * ratio) / (q - 2 * ratio))

    lamb = 5 * diffusion + 1j * inviscid
    return newton(mismatch, lamb, x1=1.001 * lamb, tol=1e-10)


def ringing_height(tension=0.06, viscosity=0.005, periods=5, stretch=0.03, noise=2e-6, seed=1, count=250):
    """From pole to pole, of a drop of 1 mm radius that starts from rest."""
    rate = ringing_rate(tension, viscosity)
    time = np.linspace(0, periods * 2 * np.pi / rate.imag, count)
    swing = np.real(np.exp(-rate * time) * (1 + 1j * rate.real / rate.imag))
    jitter = np.random.default_rng(seed).normal(0, noise, count)
    return {"time": time, "extent_z": 2e-3 * (1 + stretch * swing) + jitter}
