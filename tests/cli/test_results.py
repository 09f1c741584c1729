"""The files of a run, read as users' tools read them."""
import csv
import json
import math

import h5py
import numpy as np
import pytest
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOHDF import vtkHDFReader


def read_with_vtk(path):
    reader = vtkHDFReader()
    reader.SetFileName(str(path))
    reader.Update()
    return reader.GetOutputDataObject(0)


def test_vtk_opens_every_snapshot_of_the_series(small_run):
    listed = json.loads((small_run / "snapshots.hdf.series").read_text())["files"]
    assert [entry["time"] for entry in listed] == pytest.approx([0, 0.002, 0.004])
    particles = json.loads((small_run / "summary.json").read_text())["particles"]
    for entry in listed:
        grid = read_with_vtk(small_run / entry["name"])
        assert grid.GetNumberOfPoints() == grid.GetNumberOfCells() == particles
        with h5py.File(small_run / entry["name"]) as file:
            assert file.attrs["time"] == pytest.approx(entry["time"])
            assert np.array_equal(vtk_to_numpy(grid.GetPoints().GetData()), file["VTKHDF/Points"])
            for name in ["id", "velocity", "pressure", "surface", "normal", "curvature"]:
                values = vtk_to_numpy(grid.GetPointData().GetArray(name))
                assert np.isfinite(values).all()
                assert np.array_equal(values, file["VTKHDF/PointData"][name])
                assert "units" in file["VTKHDF/PointData"][name].attrs


def test_vtk_opens_the_walls(small_run):
    walls = read_with_vtk(small_run / "walls.hdf")
    assert walls.GetNumberOfCells() > 0
    assert walls.GetBounds()[5] <= 1e-12


def test_the_series_agrees_with_the_snapshot_and_the_summary(small_run):
    summary = json.loads((small_run / "summary.json").read_text())
    with open(small_run / "series.csv", newline="") as file:
        rows = list(csv.DictReader(file))
    assert all(value == "" or math.isfinite(float(value)) for row in rows for value in row.values())
    assert summary["status"] == "finished"
    assert summary["time"] == float(rows[-1]["time"]) == 0.004

    with h5py.File(small_run / "snapshot_000002.hdf") as file:
        volume = file.attrs["particle_volume"]
        velocity = file["VTKHDF/PointData/velocity"][:].astype(float)
        expected = {"volume": volume * len(velocity),
                    "kinetic_energy": 0.5 * 1000 * volume * (velocity ** 2).sum(),
                    "centroid_z": file["VTKHDF/Points"][:, 2].mean()}
    for name, value in expected.items():
        assert value > 0
        assert float(rows[-1][name]) == pytest.approx(value, rel=1e-5, abs=0)
        assert summary["measurements"][name] == pytest.approx(value, rel=1e-5, abs=0)


@pytest.mark.parametrize("threads", ["1", "3"])
def test_the_saved_case_runs_again_to_the_same_bits(isph, small_run, threads):
    isph("run", small_run / "case.yaml", "--threads", threads)
    again = isph.folder / "results" / "case"
    for name in ["series.csv", "case.yaml"]:
        assert (again / name).read_text() == (small_run / name).read_text()
    with h5py.File(again / "snapshot_000002.hdf") as new, h5py.File(small_run / "snapshot_000002.hdf") as old:
        assert np.array_equal(new["VTKHDF/Points"], old["VTKHDF/Points"])
