import json
import re
import subprocess
import sys

import h5py
import numpy as np
import pytest

import isph_post
from isph.post.units import quantity, si_unit


def test_series_and_snapshots_agree_with_the_summary(results):
    run = isph_post.load(str(results))
    final = json.loads((results / "summary.json").read_text())["measurements"]
    for name, value in final.items():
        assert run.series[name][-1] == pytest.approx(np.nan if value is None else value, rel=1e-8,
                                                     nan_ok=True)
    assert [snapshot.time for snapshot in run.snapshots] == pytest.approx([0, 0.05, 0.1, 0.15])
    last = run.snapshots[-1]
    assert last.points.mean(axis=0)[2] == pytest.approx(final["centroid_z"])
    assert last["pressure"].mean() == pytest.approx(final["mean_pressure"], rel=1e-5)
    assert last.volume == pytest.approx(final["volume"])
    assert len(run.snapshots[1:3]) == 2


def test_every_measurement_but_the_counts_has_a_unit(sample):
    names = isph_post.load(sample("quarter")).series
    assert {name for name in names if not si_unit(name)} == {"step", "bodies", "detached_particles",
                                                             "removed_particles", "gas_pockets",
                                                             "dropped_pockets"}


@pytest.mark.parametrize("value, unit, text", [(7.4e-4, "m", "0.74 mm"), (5e-5, "m", "50 µm"),
                                               (2e-9, "m^3", "2 µL"), (6e-6, "m^2", "6 mm²"),
                                               (-2500, "Pa", "-2.5 kPa"), (0, "N", "0 N"),
                                               (3600, "s", "3600 s"), (59.99, "deg", "59.99°"),
                                               (12000, "", "12,000")])
def test_quantities(value, unit, text):
    assert quantity(value, unit) == text


def test_few_digits_need_no_exponent():
    assert quantity(1.43e-7, "m", 2) == "140 nm"


def test_a_row_cut_short_is_left_out(results):
    rows = len(isph_post.load(results).series["time"])
    table = results / "series.csv"
    table.write_bytes(table.read_bytes()[:-9])
    assert len(isph_post.load(results).series["time"]) == rows - 1


def test_a_table_saved_by_a_spreadsheet_reads_the_same(results):
    before = isph_post.load(results).series
    table = results / "series.csv"
    table.write_bytes(b"\xef\xbb\xbf" + table.read_bytes().replace(b"\n", b"\r\n"))
    np.testing.assert_equal(isph_post.load(results).series, before)


@pytest.mark.parametrize("name, content, cause",
                         [("series.csv", "time,volume\n0,1\n1,oops\n", "series.csv:3"),
                          ("series.csv", "time,volume\n0\n", "1 cells"),
                          ("summary.json", '{"status": ', "not valid JSON"),
                          ("summary.json", '{"setup": {}}', "setup")])
def test_damage_is_named(results, post, name, content, cause):
    (results / name).write_text(content)
    assert cause in post("report", results, status=2).err


@pytest.mark.parametrize("command", ["report", "surface", "movie"])
def test_a_newer_format_is_refused(results, post, command):
    with h5py.File(results / "snapshot_000003.hdf", "r+") as file:
        file.attrs["format_version"] = 3
    before = set(results.iterdir())
    assert "format version 3" in post(command, results, status=2).err
    assert set(results.iterdir()) == before


def test_wrong_folders(results, post):
    assert "there is no folder" in post("report", results / "missing", status=2).err
    assert "is a file" in post("report", results / "case.yaml", status=2).err
    assert f"{results} does" in post("report", results.parent, status=2).err
    results.rename(results.with_name("0007"))
    assert "--collect" in post("report", results.parent, status=2).err


def test_bad_options(results, post):
    assert "the last is snapshot_000003.hdf" in post("surface", results, "--snapshot", 9, status=2).err
    assert "expected a number" in post("movie", results, "--fps", "nan", status=2).err
    assert ".gif or .mp4" in post("movie", results, "--output", results / "a.avi", status=2).err
    assert "cannot write" in post("surface", results, "--output", results / "case.yaml" / "inside",
                                  status=4).err


def test_the_starters_work_from_any_folder_and_give_the_version_of_isph(programs, tmp_path):
    built, root = programs
    version = re.search(r"\d+\.\d+\.\d+", subprocess.check_output([built / "isph", "--version"],
                                                                  text=True))[0]
    (tmp_path / "link").symlink_to(root / "scripts" / "isph-post")
    for starter in ([built / "isph-post"], [sys.executable, tmp_path / "link"]):
        assert subprocess.check_output([*starter, "--version"], cwd=tmp_path,
                                       text=True) == f"isph-post {version}\n"
    assert f"\nversion: {version}\n" in (root / "CITATION.cff").read_text()


def test_a_missing_module_is_named(programs):
    done = subprocess.run([sys.executable, "-I", "-S", programs[1] / "scripts" / "isph-post"],
                          capture_output=True, text=True)
    assert done.returncode == 70 and "has no module" in done.stderr and "Traceback" not in done.stderr
