import dataclasses

import numpy as np
import pytest

import isph
from isph.post.exact import equilibrium, young_laplace
from isph.post.walls import read_walls


@pytest.mark.parametrize("degrees", [5, 60, 90, 150, 179])
def test_without_weight_the_drop_is_a_cap(degrees):
    angle = np.radians(degrees)
    volume = np.pi / 3 * (2 - 3 * np.cos(angle) + np.cos(angle)**3)
    for amount, planar in ((volume, False), (angle - np.sin(angle) * np.cos(angle), True)):
        radius, height = young_laplace(amount, angle, 0, planar).T
        assert np.hypot(radius, height + np.cos(angle)) == pytest.approx(1, abs=1e-5)
        assert radius[-1] == pytest.approx(np.sin(angle), abs=1e-4)


def test_a_puddle_is_as_deep_as_the_capillary_length_says():
    assert young_laplace(100, np.radians(120), 1,
                         True)[0, 1] == pytest.approx(2 * np.sin(np.radians(60)), rel=1e-5)


@pytest.mark.parametrize("weight", [-1, 2, 50])
def test_the_forces_on_the_drop_balance(weight):
    angle = np.radians(70)
    radius, height = young_laplace(1, angle, weight, False).T
    apex_pressure = 4 * (height[0] - height[3]) / radius[3]**2
    push = (apex_pressure + weight * height[0]) * np.pi * radius[-1]**2
    assert push - 2 * np.pi * radius[-1] * np.sin(angle) == pytest.approx(weight, rel=0.01)


def test_too_heavy_a_drop_cannot_hang():
    assert young_laplace(100, np.radians(70), -1, False) is None


def shape_of(folder, **changes):
    run = isph.load(folder)
    snapshot = run.snapshots[-1]
    return equilibrium(snapshot, dataclasses.replace(run.conditions, **changes), read_walls(run)), snapshot


@pytest.mark.parametrize("name, expected", [("drop", "60° cap"), ("planar", "60° cap"),
                                            ("wrapped", "60° cap"), ("tilted", "60° cap"),
                                            ("quarter", "100° Young-Laplace drop")])
def test_a_settled_drop_lies_on_its_exact_shape(sample, name, expected):
    exact, snapshot = shape_of(sample(name))
    outer = snapshot["surface"] > 0.5
    fitted = (snapshot.points + snapshot["depth"][:, None] * snapshot["normal"])[outer]
    assert exact.name == expected
    assert np.abs(exact.distance(fitted)).mean() < 0.1 * snapshot.spacing


def test_a_lone_drop_is_a_sphere(sample):
    run = isph.load(sample("spray"))
    last = run.snapshots[-1]
    lone = dataclasses.replace(last, points=last.points[np.linalg.norm(last.points, axis=1) < 1.5e-3])
    radius = np.cbrt(3 * lone.volume / 4 / np.pi)
    distances = equilibrium(lone, run.conditions,
                            []).distance(lone.points.mean(axis=0) + radius * np.diag([0.5, 1, 2]))
    assert distances / radius == pytest.approx([-0.5, 0, 1], abs=1e-3)


@pytest.mark.parametrize("name, changes", [
    ("spray", {}), ("bead", {}), ("drop", {"gravity": np.array([1.0, 0, -9])}), ("drop", {"gravity": None}),
    ("drop", {"surface_tension": None}), ("drop", {"has_inlets": True})])
def test_no_shape_is_claimed_where_none_is_known(sample, name, changes):
    assert shape_of(sample(name), **changes)[0] is None
