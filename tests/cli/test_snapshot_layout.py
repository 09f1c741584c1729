"""What ParaView and users' scripts need of a snapshot, beyond what VTK's reader here insists on."""
import shutil

import h5py
import numpy as np
import pytest


def test_the_type_is_a_string_that_paraview_reads(small_run):
    for name in ["snapshot_000000.hdf", "walls.hdf"]:
        with h5py.File(small_run / name) as file:
            attribute = file["VTKHDF"].attrs.get_id("Type")
            assert attribute.shape == ()
            assert attribute.get_type().get_size() == len("UnstructuredGrid")
            assert attribute.get_type().get_strpad() == h5py.h5t.STR_NULLPAD
            assert list(file["VTKHDF"].attrs["Version"]) == [1, 0]


def test_attributes_and_units(small_run):
    with h5py.File(small_run / "snapshot_000001.hdf") as file:
        assert file.attrs["format_version"] == 1
        assert file.attrs["step"] > 0
        assert file.attrs["spacing"] == pytest.approx(2e-4)
        assert file.attrs["particle_volume"] == pytest.approx(8e-12, rel=1e-12, abs=0)
        assert list(file["VTKHDF/FieldData/TimeValue"]) == [0.002]
        fields = file["VTKHDF/PointData"]
        units = {"id": b"1", "velocity": b"m/s", "pressure": b"Pa", "curvature": b"1/m"}
        assert {name: fields[name].attrs["units"] for name in units} == units
        assert len(np.unique(fields["id"])) == len(fields["id"])


def test_a_snapshot_that_is_open_is_replaced_without_harm(isph, small_run):
    shutil.copytree(small_run, isph.folder / "out")
    with h5py.File(isph.folder / "out" / "snapshot_000001.hdf") as held:
        isph("run", *isph.small, "--output", "out", "--overwrite", "--set", "spacing=0.25mm")
        with h5py.File(small_run / "snapshot_000001.hdf") as original:
            assert np.array_equal(held["VTKHDF/Points"], original["VTKHDF/Points"])
    with h5py.File(isph.folder / "out" / "snapshot_000001.hdf") as new:
        assert new.attrs["spacing"] == pytest.approx(2.5e-4)
