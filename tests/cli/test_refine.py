import csv

import pytest

BALL = """geometry: axisymmetric
liquid: {density: 1000, viscosity: 0.05, surface_tension: 0.01}
spacing: 0.125 mm
fill: [{sphere: {center: [0, 0, 0], radius: 1 mm}, volume: 4 / 3 * pi * (1 mm)^3}]
time: {end: 10 ms}
"""


@pytest.fixture
def refine(isph):
    (isph.folder / "ball.yaml").write_text(BALL)
    return lambda *more, **options: isph("sweep", "ball.yaml", "--refine", "3", "--output", "out", *more,
                                         **options)


def test_a_refinement_gives_limits_with_errors_that_hold_the_truth(isph, refine):
    printed = refine().stdout
    rows = {row["measurement"]: row for row in csv.DictReader((isph.folder / "out/convergence.csv").open())}
    for name, exact in (("core_pressure", 20), ("extent_z", 2e-3), ("second_moment_zz", 2e-7)):
        assert abs(float(rows[name]["value"]) - exact) <= float(rows[name]["error"]) < 0.02 * exact
    assert rows["core_pressure"]["unit"] == "Pa" and rows["bodies"]["verdict"] == "constant"
    assert "core_pressure" in printed and "neck_radius" not in rows
    assert refine("--collect").stdout.splitlines()[:5] == printed[printed.index("As the"):].splitlines()[:5]

    isph("sweep", "ball.yaml", "--vary", "spacing=0.2mm", "--output", "out", "--overwrite")
    assert not (isph.folder / "out/convergence.csv").exists()


def test_a_users_file_is_kept_and_other_variations_are_refused(isph, refine):
    (isph.folder / "out").mkdir()
    (isph.folder / "out/convergence.csv").write_text("mine")
    assert "convergence.csv" in refine(status=2).stderr
    isph("sweep", "ball.yaml", "--vary", "spacing=0.2mm", "--output", "out")
    assert (isph.folder / "out/convergence.csv").read_text() == "mine"
    assert "--refine" in refine("--vary", "scheme=csf", status=2).stderr
