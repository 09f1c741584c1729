import json
import re
import shutil
from pathlib import Path

import numpy as np
import pytest
import theory

import isph

TENSION, VISCOSITY, DENSITY = "liquid.surface_tension", "liquid.viscosity", "liquid.density"
COARSE = {"spacing": "0.1 mm"}


@pytest.fixture
def ringing(root):
    return root / "cases/fitting/ringing.yaml"


def test_the_page_works_as_written_and_its_fits_find_the_truth(root, shell):
    """The data are those of exact theory, and both start a factor of two away."""
    shutil.copytree(root / "cases", "cases")
    blocks = re.findall(r"^```(\w+)\n(.*?)^```", (root / "docs/python.md").read_text(),
                        re.MULTILINE | re.DOTALL)
    printed, errors = shell("python", "-c", "\n".join(code for kind, code in blocks if kind == "python"))
    assert not errors
    assert float(re.search(r"angle: (\S+) deg", printed)[1]) == pytest.approx(60, abs=1)
    for key, truth, goal in ((TENSION, 0.06, 0.01), (VISCOSITY, 0.005, 0.05)):
        value, error = map(float, re.search(rf"{key} = (\S+) ± (\S+)", printed).groups())
        assert abs(value - truth) < min(goal * truth, 3 * error) and error < goal * truth

    shell("sh", "-ec", "\n".join(code for kind, code in blocks if kind == "sh"))
    found = json.loads(Path("results/pendant_fit/fit.json").read_text())["parameters"][TENSION]
    assert abs(found["value"] - 0.072) < min(0.01 * 0.072, 3 * found["error"])
    assert found["error"] > found["spacing_error"] > 0 and found["unit"] == "N/m"
    assert "data:image/png" in Path("results/pendant_fit/fit.html").read_text()


def test_the_examples_data_are_those_of_theory(root):
    for name, columns in (("pendant", theory.pendant_outline()), ("ringing", theory.ringing_height())):
        saved = np.loadtxt(root / f"cases/fitting/{name}.csv", delimiter=",", skiprows=2)
        assert 1e-3 * saved == pytest.approx(np.column_stack(list(columns.values())), abs=1e-7)


def test_a_start_from_which_the_drop_falls_and_half_an_outline_anywhere(root):
    outline = theory.pendant_outline(seed=2)
    half = {"r": np.abs(outline["x"])[::-2], "z": outline["z"][::-2] + 0.05}
    found = isph.fit(root / "cases/fitting/pendant.yaml", half, {TENSION: (0.02, 0.2)},
                     settings={TENSION: 0.036, "spacing": "1 mm / 12"})
    assert found.ok and found.values[TENSION] == pytest.approx(0.072, rel=0.01)


def test_an_angle_from_the_outline_of_a_quarter_cap(root):
    turns, angle, volume = np.radians(np.linspace(-108, 108, 100)), np.radians(110), 2e-9
    radius = np.cbrt(3 * volume / np.pi / (2 - 3 * np.cos(angle) + np.cos(angle)**3))
    found = isph.fit(root / "cases/sessile_60deg.yaml", {"x": radius * np.sin(turns),
                                                         "z": radius * np.cos(turns)},
                     {"walls.floor.contact_angle": (20, 160)},
                     settings={"spacing": 1.1e-4, "domain": {"min": [0, 0, -1], "mirror": ["x", "y"]},
                               "fill.0.volume": volume / 4, "walls.floor.contact_angle.dynamic": "none"})
    assert found.ok and found.values["walls.floor.contact_angle"] == pytest.approx(110, abs=1)
    assert list(found.settings) == ["walls.floor.contact_angle.angle"]


def test_parameters_that_only_matter_by_their_ratios_are_named(ringing):
    with pytest.warns(isph.CaseWarning, match="cannot tell"):
        found = isph.fit(ringing, theory.ringing_height(periods=2, count=80),
                         {TENSION: (0.01, 0.2), VISCOSITY: (5e-4, 0.05), DENSITY: (300, 3000)},
                         settings=COARSE)
    assert not found.ok and all(np.isinf(list(found.errors.values())))
    assert found.values[TENSION] / found.values[DENSITY] == pytest.approx(6e-5, rel=0.03)
    saved = json.loads(found.save("out").with_suffix(".json").read_text())
    assert saved["parameters"][DENSITY]["error"] is None


def test_a_coarse_spacing_shows_in_the_error_and_jobs_change_nothing(ringing):
    data = theory.ringing_height(periods=3, count=80, noise=2e-7)
    first, second = (isph.fit(ringing, data, {TENSION: (0.01, 0.2)}, settings=COARSE | {VISCOSITY: 0.005},
                              jobs=jobs)
                     for jobs in (2, 3))
    miss = abs(first.values[TENSION] - 0.06)
    assert 3 * first.noise_errors[TENSION] < miss < 2 * first.errors[TENSION]
    assert first.values == second.values and first.errors == second.errors


def test_a_fit_that_cannot_reach_the_data_fails(ringing, shell):
    np.savetxt("data.csv", np.column_stack(list(theory.ringing_height(periods=2, count=80).values())),
               header="t h", comments="")
    errors = shell("isph-post", "fit", ringing, "data.csv", "--column", "h=extent_z", "--set",
                   "spacing=0.1mm",
                   "--parameter", f"{TENSION}=10mN/m,35mN/m", status=1)[1]
    assert "misses the data" in errors and "bounds" in errors


def test_a_measurement_that_the_runs_lack_is_an_error(ringing):
    with pytest.raises(isph.FitError, match="neck_radius has no value"):
        isph.fit(ringing, {"time": np.linspace(0, 1e-3, 9), "neck_radius": np.ones(9)},
                 {TENSION: (0.01, 0.2)},
                 settings=COARSE)


ROWS = "".join(f"{row},2.{row}\n" for row in range(9))


@pytest.mark.parametrize("text, parameters, words", [
    ("time (ms),width (mm)\n" + ROWS, {}, "'width \\(mm\\)'"), (ROWS, {}, "no heading"),
    ("time (ms),extent_z (px)\n" + ROWS, {}, "px"), ("time (ms),extent_z (kg)\n" + ROWS, {}, "multiple of m"),
    ("time,extent_z\n" + ROWS, {}, "Name their unit"), ("x,z\n" + ROWS, {}, "Name its unit"),
    ("time (ms),extent_z\n0,1\n1,1\n", {}, "at least"), ("time (ms),extent_z\n" + ROWS + "9,abc\n", {},
                                                         ":11:"),
    ("", {TENSION: (0.1, 0.2)}, "hold the case's value"), ("", {TENSION: ("1 mm", 1)}, "N/m"),
    ("", {"liquid.tension": (0, 1)}, "liquid.tension"), ("", {DENSITY: (-1, 2000)}, DENSITY),
    ("", {TENSION: 0.1}, "two bounds")])
def test_bad_data_and_bounds_are_refused(ringing, text, parameters, words):
    Path("data.csv").write_text(text)
    with pytest.raises(isph.InputError, match=words):
        isph.fit(ringing, "data.csv", parameters or {TENSION: (0.01, 0.2)})


def test_a_table_as_a_spreadsheet_saves_it(root):
    from isph.fitting.data import read_target
    from isph.solver.cases import Source
    rows = "".join(f"{row};6{row},5;a\r\n" for row in range(9))
    Path("data.csv").write_text(f"Run 7\r\nTime [ms];floor.contact_angle_min;notes\r\n{rows}",
                                encoding="utf-16")
    with pytest.warns(isph.CaseWarning, match="notes"):
        series = read_target("data.csv", None, Source.of(root / "cases/sessile_60deg.yaml", None).parsed())
    assert series.names == ["floor.contact_angle_min"] and (series.times[-1], series.values[-1, 0]) == (0.008,
                                                                                                        68.5)
