"""Whole runs on several ranks, beside the same on one."""

import csv
import json
import os
import re
import shutil
import signal
import time
from pathlib import Path

import h5py
import numpy as np
import pytest

SCHEMES = ["sharp", "csf"]


def last_snapshot(folder):
    """Each field by id."""
    with h5py.File(max(folder.glob("snapshot_*.hdf"))) as file:
        fields = {name: data[:] for name, data in file["VTKHDF/PointData"].items()}
        fields["position"] = file["VTKHDF/Points"][:] / file.attrs["spacing"]
    order = np.argsort(fields["id"])
    return {name: values[order] for name, values in fields.items()}


def table(path):
    with path.open() as file:
        rows = list(csv.DictReader(file))
    return {name: np.array([float(row[name] or "nan") for row in rows]) for name in rows[0]}


def summary(folder):
    return json.loads((folder / "summary.json").read_text())


def scale_of(column, columns, snapshot):
    """A component is judged against the largest of its vector or tensor, and a pressure by the field."""
    if column.endswith("pressure"):
        return np.abs(snapshot["pressure"]).max()
    stem = re.sub("(?<=_)[xyz]{1,2}$", "", column)
    return max(np.abs(np.nan_to_num(columns[name])).max() for name in columns if name.startswith(stem))


def assert_same_results(folder, reference):
    """The solvers stop at 1 to 5% of their first residual, and rounding can move that by an iteration."""
    assert {path.name for path in folder.glob("*.hdf")} == {path.name for path in reference.glob("*.hdf")}
    found, expected = last_snapshot(folder), last_snapshot(reference)
    assert np.array_equal(found["id"], expected["id"])
    apart = np.linalg.norm(found["position"] - expected["position"], axis=1)  # in spacings
    assert apart.mean() < 0.005 and apart.max() < 0.05
    speed = np.linalg.norm(expected["velocity"])
    assert np.linalg.norm(found["velocity"] - expected["velocity"]) < 0.01 * speed
    for name in ["series.csv", "drops.csv"]:
        columns, expected_columns = table(folder / name), table(reference / name)
        assert list(columns) == list(expected_columns)
        for column, values in expected_columns.items():
            exact = column in ["time", "drop", "volume", "bodies", "removed_particles"]
            margin = 0 if exact else 0.01 * scale_of(column, expected_columns, expected)
            np.testing.assert_allclose(columns[column], values, rtol=0, atol=margin, err_msg=column)


def assert_same_bits(folder, reference):
    found, expected = last_snapshot(folder), last_snapshot(reference)
    assert all(np.array_equal(found[name], expected[name]) for name in expected)
    assert (folder / "series.csv").read_text() == (reference / "series.csv").read_text()


@pytest.mark.parametrize("case, scheme", [
    *((case, scheme) for case in ["sliding", "channel", "flight"] for scheme in SCHEMES),
    *((case, "sharp") for case in ["inlet", "conveyor", "varying"]),
])
def test_ranks_agree(mpi, case, scheme):
    for ranks in [1, 2, 3, 4]:
        output = mpi.run(ranks, case, f"on{ranks}", f"scheme={scheme}")
        assert output.count("Running") == 1
        found = summary(mpi.folder / f"on{ranks}")
        assert found["ranks"] == ranks
        assert found["particles"] == summary(mpi.folder / "on1")["particles"] > 200
        assert_same_results(mpi.folder / f"on{ranks}", mpi.folder / "on1")


@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_run_stops_when_all_ranks_are_empty(mpi, scheme):
    speck = "fill=[{box: {min: [0, 0, 2.5mm], max: [0.125mm, 0.125mm, 2.75mm]}, velocity: [0, 0, 0.2]}]"
    mpi.run(3, "flight", "out", f"scheme={scheme}", speck)
    assert summary(mpi.folder / "out")["status"] == "stopped"
    assert summary(mpi.folder / "out")["measurements"]["removed_particles"] == 2


@pytest.mark.parametrize("case, scheme", [("sliding", "sharp"), ("sliding", "csf"), ("inlet", "sharp"),
                                          ("conveyor", "sharp"), ("pocket", "sharp")])
def test_a_checkpoint_of_three_ranks_resumes_on_any_number(mpi, case, scheme):
    mpi.run(3, case, "unbroken", f"scheme={scheme}")
    mpi.run(3, case, "half", f"scheme={scheme}", "time.end=5ms")
    for ranks in [3, 2, 1]:
        shutil.copytree(mpi.folder / "half", mpi.folder / f"on{ranks}")
        mpi.run(ranks, case, f"on{ranks}", f"scheme={scheme}", options=["--resume"])
        assert_same_results(mpi.folder / f"on{ranks}", mpi.folder / "unbroken")
    assert_same_bits(mpi.folder / "on3", mpi.folder / "unbroken")


def test_ranks_agree_on_pockets_reservoirs_and_free_bodies(mpi):
    """Rounding chooses which particle a reservoir takes, so the particles themselves differ."""
    for ranks in [1, 2, 3]:
        mpi.run(ranks, "pocket", f"on{ranks}")
        found, expected = (summary(mpi.folder / run)["measurements"] for run in [f"on{ranks}", "on1"])
        assert found["gas_pockets"] == 1
        for name in ["gas_volume", "volume", "mean_pressure", "ball.displacement_y", "ball.rotation_x"]:
            assert found[name] == pytest.approx(expected[name], rel=0.01), name


def test_ranks_agree_on_a_drop_that_dries_or_grows(mpi):
    """Rounding chooses which particles come and go."""
    for humidity, names in [(0.2, ["salt.deposited_mass"]), (2, [])]:
        for ranks in [1, 3]:
            mpi.run(ranks, "drying", f"{humidity}on{ranks}", f"evaporation.diffusion.humidity={humidity}")
        found, expected = (summary(mpi.folder / f"{humidity}on{ranks}")["measurements"] for ranks in [3, 1])
        for name in ["evaporated_volume", "enclosed_volume", "gained_heat", "mean_coverage", *names]:
            assert found[name] == pytest.approx(expected[name], rel=0.03), name
        assert found["salt.mass"] + found["salt.deposited_mass"] == pytest.approx(
            10 * (found["volume"] + found["evaporated_volume"]), rel=1e-3)


def test_ranks_agree_in_long_steps(mpi):
    for ranks in [1, 2]:
        mpi.run(ranks, "slow", f"on{ranks}")
        assert summary(mpi.folder / f"on{ranks}")["steps"] < 2000  # 4,000 short ones
    for name in ["floor.height", "floor.force_x", "mean_pressure"]:
        found, expected = (summary(mpi.folder / run)["measurements"][name] for run in ["on2", "on1"])
        assert found == pytest.approx(expected, rel=0.005)


def test_a_run_with_multigrid_resumes_to_the_same_bits_on_other_threads(mpi):
    large = ["spacing=0.043mm", "output={every: 0.25ms}"]
    mpi.run(2, "sliding", "unbroken", *large, "time.end=0.5ms")
    assert summary(mpi.folder / "unbroken")["particles"] > 12000
    mpi.run(2, "sliding", "resumed", *large, "time.end=0.25ms")
    mpi.run(2, "sliding", "resumed", *large, "time.end=0.5ms", options=["--resume", "--threads=2"],
            OMP_WAIT_POLICY="passive")
    assert_same_bits(mpi.folder / "resumed", mpi.folder / "unbroken")


@pytest.mark.parametrize("scheme", SCHEMES)
def test_hypre_can_precondition_the_pressure(mpi, scheme):
    settings = [f"scheme={scheme}", "time.end=1ms"]
    mpi.run(1, "sliding", "plain", *settings)
    output = mpi.run(2, "sliding", "hypre", *settings,
                     PETSC_OPTIONS="-pressure_pc_type hypre -pressure_ksp_view")
    assert "BoomerAMG" in output
    assert_same_results(mpi.folder / "hypre", mpi.folder / "plain")


@pytest.mark.parametrize("settings, options, status, message", [
    (["spacing=-1"], "", 2, "spacing"),
    # The formula has no value at the particles of one rank.
    (["fill.0.velocity=[sqrt(0.8mm - x), 0, 0]"], "", 2, "velocity"),
    ([], "-pressure_pc_type nonesuch", 2, "nonesuch"),
    ([], "-viscosity_ksp_rtol 0.5", 2, "-viscosity_ksp_rtol"),
    (["gravity=[0, 0, 't > 1ms ? -1e30 : 0']"], "", 3, "diverged"),
])
def test_an_error_ends_all_ranks_with_one_message(mpi, settings, options, status, message):
    output = mpi.run(3, "sliding", "out", *settings, status=status, PETSC_OPTIONS=options)
    errors = [line for line in output.splitlines() if "error" in line.lower() or "diverged" in line]
    assert len(errors) == 1 and message in errors[0], output
    assert "MPI_ABORT" not in output


def test_a_file_that_cannot_be_written_ends_all_ranks_with_one_message(mpi):
    mpi.run(3, "sliding", "out", "time.end=1ms")
    (mpi.folder / "out/snapshot_000002.hdf/in_the_way").mkdir(parents=True)
    output = mpi.run(3, "sliding", "out", options=["--resume"], status=4)
    assert output.count("error:") == 1 and "MPI_ABORT" not in output, output


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGUSR1])
def test_a_signal_to_one_rank_stops_all_at_a_checkpoint(mpi, number):
    job = mpi.start_run(3, "channel", "out", "time.end=1000", "output={every: 100}")
    while job.poll() is None and not (mpi.folder / "out/snapshot_000000.hdf").exists():
        time.sleep(0.02)
    ranks = Path(f"/proc/{job.pid}/task/{job.pid}/children").read_text().split()
    assert len(ranks) == 3
    os.kill(int(ranks[-1]), number)
    output = mpi.finish(job, status=75)
    assert output.count("--resume") == 1, output
    stopped = summary(mpi.folder / "out")
    assert stopped["status"] == "interrupted"
    mpi.run(2, "channel", "out", f"time.end={stopped['time'] + 1e-3}", "output={every: 100}",
            options=["--resume"])
    assert summary(mpi.folder / "out")["steps"] > stopped["steps"]


def test_a_section_is_refused_on_several_ranks(mpi):
    output = mpi.run(2, "sliding", "out", "geometry=axisymmetric", status=2)
    assert "axisymmetric is not shared among MPI ranks" in output
