import numpy as np
import pytest
from isph import load
from isph.post.deposit_map import draw_deposit
from isph.post.units import quantity, si_unit


@pytest.mark.parametrize("name", ["stain", "round stain"])
def test_the_map_of_a_deposit_holds_all_the_solute(sample, name):
    run = load(sample(name))
    (deposit,) = run.deposits
    first = run.snapshots[0]
    assert (deposit.solute, deposit.wall) == ("salt", "floor")
    assert deposit.masses.sum() == pytest.approx(run.series["salt.mass"][0], rel=1e-3)

    figure = draw_deposit(deposit, run.conditions.domain, first.geometry, first.spacing)
    (mesh,) = (axes.collections[0] for axes in figure.axes if axes.get_xlabel() == "x (mm)")
    assert mesh.colorbar.ax.get_ylabel() == "deposit (g/m²)"
    cell = np.prod(mesh.get_coordinates()[1, 1] - mesh.get_coordinates()[0, 0]) * 1e-6
    whole = deposit.masses.sum() * 2**len(run.conditions.domain.mirror)
    assert 1e-3 * mesh.get_array().sum() * cell == pytest.approx(whole, rel=0.01)


def test_the_report_of_a_dried_drop_shows_its_fields_and_its_deposit(sample, post, tmp_path):
    post("report", sample("round stain"), "--output", tmp_path)
    page = (tmp_path / "report.html").read_text()
    for words in ["No liquid was left", "by: salt concentration", "by: temperature", "deposit_0"]:
        assert words in page
    assert "exact" not in page


def test_every_measurement_of_drying_has_a_unit(sample):
    counts = {"step", "bodies", "detached_particles", "removed_particles", "gas_pockets", "dropped_pockets"}
    assert {name for name in load(sample("stain")).series if not si_unit(name)} == counts
    assert quantity(2e-9, si_unit("salt.mass")) == "2 µg"
