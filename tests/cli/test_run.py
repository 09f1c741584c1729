import contextlib
import json
import os
import pty
import resource
import subprocess

import h5py
import numpy as np
import pytest


def summary_of(isph):
    return json.loads((isph.folder / "out" / "summary.json").read_text())


def test_a_coarse_drop_settles_near_its_cap(isph):
    text = isph("run", isph.sessile, "--set", "spacing=0.125mm", "--output", "out").stdout
    summary = summary_of(isph)
    assert summary["status"] == "steady"
    assert summary["measurements"]["floor.cap_angle"] == pytest.approx(60, abs=10)
    for part in ["exact cap", "base radius", "Pa", "out/snapshots.hdf.series"]:
        assert part in text


def test_results_are_replaced_only_on_request_and_other_files_never(isph):
    isph("run", *isph.small, "--output", "out")
    (isph.folder / "out" / "notes.txt").write_text("mine")
    before = isph.files()
    assert "--overwrite" in isph("run", *isph.small, "--output", "out", status=2).stderr
    isph("run", *isph.small, "--output", "out", "--overwrite", "--set", "spacing=-1", status=2)
    assert isph.files() == before

    isph("run", *isph.small, "--output", "out", "--overwrite", "--set", "time.end=1ms")
    assert (isph.folder / "out" / "notes.txt").read_text() == "mine"
    assert len(list(isph.folder.glob("out/snapshot_*"))) == 2


def test_two_runs_cannot_share_a_folder(isph):
    arguments = ["run", isph.sessile, "--output", "out", "--threads", "1"]
    with isph.start(*arguments, stdout=subprocess.PIPE) as first:
        try:
            assert b"Running" in first.stdout.readline()
            assert "another run" in isph(*arguments, "--overwrite", status=2).stderr
        finally:
            first.kill()


def test_a_log_gets_plain_lines_and_quiet_gets_none(isph):
    log = isph("run", *isph.small, "--output", "out").stdout
    assert "100%" in log and "\033" not in log
    assert isph("run", *isph.small, "--output", "out", "--overwrite", "--quiet").stdout == ""
    assert "kinetic energy" in (isph.folder / "out" / "run.log").read_text()


def test_a_terminal_gets_a_bar(isph):
    screen, terminal = pty.openpty()
    shown = b""
    with isph.start("run", *isph.small, stdout=terminal, env=os.environ | {"TERM": "xterm"}) as run:
        os.close(terminal)
        with contextlib.suppress(OSError):  # how a terminal reports that the program has closed it
            while chunk := os.read(screen, 4096):
                shown += chunk
    os.close(screen)
    assert run.returncode == 0
    assert b"\r\033[K[" in shown and b"\r\033[KFinished" in shown


def test_a_closed_pipe_does_not_end_the_run(isph):
    reader, writer = os.pipe()
    os.close(reader)
    isph("run", *isph.small, "--output", "out", stdout=writer)
    os.close(writer)
    assert summary_of(isph)["status"] == "finished"


def test_a_diverged_run_keeps_its_last_good_state(isph):
    crushing = "gravity=[0, 0, 't > 1 ms ? -1e300 : 0']"
    done = isph("run", *isph.small, "--output", "out", "--set", crushing, status=3)
    assert "diverged" in done.stderr
    assert summary_of(isph)["status"] == "diverged"
    with h5py.File(max(isph.folder.glob("out/snapshot_*"))) as file:
        assert 0.0005 < file.attrs["time"] < 0.002
        assert np.isfinite(file["VTKHDF/Points"]).all()
        assert np.isfinite(file["VTKHDF/PointData/velocity"]).all()


def test_a_file_that_cannot_be_written_is_named_and_leaves_no_part(isph):
    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (8000, 8000))

    done = isph("run", *isph.small, "--output", "out", preexec_fn=limit_file_size, status=4)
    assert "out/" in done.stderr and "HDF5-DIAG" not in done.stderr
    assert not list(isph.folder.glob("out/snapshot_*"))
    assert "surface_tension" in (isph.folder / "out" / "case.yaml").read_text()
