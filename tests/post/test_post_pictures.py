import base64
import io
import json
import shutil
import subprocess
from html.parser import HTMLParser

import h5py
import matplotlib.style
import numpy as np
import pytest
from PIL import Image, ImageSequence

import isph
from isph.post import plots, raster
from isph.post.scene import view_box
from isph.post.sweep import Key, Sweep
from isph.post.view import View
from isph.post.walls import read_walls


class Report(HTMLParser):
    def __init__(self, folder):
        super().__init__()
        self.text, self.tags, self.images = "", set(), {}
        self.feed((folder / "report.html").read_text())

    def handle_data(self, data):
        self.text += data + " "

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        attributes = dict(attributes)
        assert "href" not in attributes
        if "src" in attributes:
            data = base64.b64decode(attributes["src"].removeprefix("data:image/png;base64,"), validate=True)
            self.images[attributes["alt"]] = Image.open(io.BytesIO(data))


def blue(picture):
    red, _, blues = np.asarray(picture.convert("RGB"), int).transpose(2, 0, 1)
    return blues > red + 25


def change_summary(folder, change):
    summary = json.loads((folder / "summary.json").read_text())
    change(summary)
    (folder / "summary.json").write_text(json.dumps(summary))


def test_the_report_holds_everything_and_keeps_text_as_text(results, post, monkeypatch):
    monkeypatch.delenv("DISPLAY", raising=False)
    monkeypatch.setitem(matplotlib.rcParams, "text.usetex", True)
    hostile = "<script>alert(1)</script> & $\\bad{$"
    change_summary(results, lambda summary: (summary["setup"].update(name=hostile),
                                             summary.update(warnings=["w" + hostile], failure="f" + hostile)))
    (results / "case.yaml").write_text("# c</pre>" + hostile)
    table = results / "series.csv"
    table.write_text(table.read_text().replace("floor.wetted", hostile + ".wetted"))

    assert str(results / "report.html") in post("report", results).out
    page = Report(results)
    assert "script" not in page.tags
    for text in ("w" + hostile, "f" + hostile, "c</pre>" + hostile, hostile + ".wetted_area",
                 "exact 60° cap"):
        assert text in page.text
    assert set(page.images) == {"view", "section", "series"}
    assert 0.1 < blue(page.images["view"]).mean() < 0.6
    for name, image in page.images.items():
        assert Image.open(results / "figures" / f"{name}.png").size == image.size
        assert (results / "figures" / f"{name}.pdf").read_bytes().startswith(b"%PDF")


def test_a_run_that_was_cut_short(results, post):
    change_summary(results, lambda summary: summary.update(status="running"))
    (results / "series.csv").write_text("time,step,volume\n0,0,2e-9\n0.1,5,2e")
    last = results / "snapshot_000003.hdf"
    last.write_bytes(last.read_bytes()[:3000])
    assert last.name in post("report", results).err
    assert "still going" in Report(results).text and "section" in Report(results).images
    assert "3 frames" in post("movie", results, "--width", 100).out
    assert "3 surfaces" in post("surface", results).out


def test_a_run_that_has_only_begun(tmp_path, post):
    (tmp_path / "run.log").write_text("isph run log\n")
    post("report", tmp_path)
    assert "no measurements yet" in Report(tmp_path).text
    for command in ("surface", "movie"):
        assert "no snapshot yet" in post(command, tmp_path, status=2).err


def test_snapshots_without_liquid(results, post):
    def empty(name):
        with h5py.File(results / name, "r+") as file:
            for path in [
                    "VTKHDF/Points", *(f"VTKHDF/PointData/{field}" for field in file["VTKHDF/PointData"])]:
                values = file.pop(path)[:0]
                file[path] = values

    empty("snapshot_000000.hdf")
    post("surface", results)
    post("movie", results, "--width", 100, "--frames", 2)
    first, last = (blue(frame).sum() for frame in ImageSequence.Iterator(Image.open(results / "movie.gif")))
    assert first == 0 < last
    (results / "series.csv").unlink()
    post("report", results, "--snapshot", 0)
    assert "no snapshot with liquid" in Report(results).text


def test_the_movie_shows_the_drop_spread(results, post):
    post("movie", results, "--width", 200, "--elevation", 0)
    frames = [blue(frame) for frame in ImageSequence.Iterator(Image.open(results / "movie.gif"))]
    radii = isph.load(results).series["floor.base_radius"]
    assert len(frames) == 4
    assert frames[-1].any(axis=0).sum() / frames[0].any(axis=0).sum() == pytest.approx(
        radii[-1] / radii[0], rel=0.08)


def test_mp4(results, post, monkeypatch):
    movie = results / "-a: b.mp4"
    if shutil.which("ffmpeg"):
        post("movie", results, "--width", 101, "--output", movie)
        count = subprocess.check_output([
            "ffprobe", "-v", "error", "-show_entries", "stream=nb_frames", "-of", "csv", movie])
        assert count.strip() == b"stream,4"
    monkeypatch.setenv("PATH", str(results))
    assert "ffmpeg" in post("movie", results, "--output", movie, status=2).err


def test_the_scale_of_the_view_is_true(sample):
    run = isph.load(sample("quarter"))
    last = run.snapshots[-1]
    view = View(run.conditions, view_box([last], run.conditions.domain), 300, elevation=0)
    height = blue(view.draw(last, read_walls(run))).any(axis=1).sum()
    assert height == pytest.approx(run.series["floor.height"][-1] * view.pixels_per_metre, abs=2)


def test_the_depth_buffer_against_a_test_of_every_pixel(monkeypatch):
    monkeypatch.setattr(raster, "BATCH_PIXELS", 500)
    corners = np.random.default_rng(3).uniform(-10, 40, (25, 3, 3))
    pixels = np.array([(column, row, 1) for row in range(20) for column in range(30)])
    weights = pixels @ np.linalg.inv(np.dstack([corners[..., :2], np.ones((25, 3))]))
    nearness = np.where((weights >= 0).all(axis=2), np.einsum("tpk,tk->tp", weights, corners[..., 2]),
                        -np.inf)
    layer = raster.rasterise(corners, 30, 20)
    assert layer.nearness == pytest.approx(nearness.max(axis=0))
    covered = layer.triangle >= 0
    assert (layer.triangle == nearness.argmax(axis=0))[covered].all()
    assert raster.interpolate(layer, corners, corners,
                              30)[:, :2] == pytest.approx(pixels[covered, :2], abs=1e-9)


def test_a_sweep_is_drawn_against_its_keys(sweep, post, monkeypatch):
    loaded = isph.load_sweep(sweep)
    lines = plots.draw_sweep(loaded, loaded.keys[1], ["volume"]).axes[0].lines
    assert [line.get_label() for line in lines] == ["scheme = sharp", "scheme = csf"]
    assert lines[1].get_xdata() == pytest.approx([0.2, 0.25])
    assert lines[1].get_ydata() == pytest.approx([1e9 * isph.load(sweep / name).series["volume"][-1]
                                                  for name in ("0003", "0002")])

    content = json.loads((sweep / "sweep.json").read_text())
    content["members"][0].update(status="pending", time=None, measurements={})
    for member in content["members"][1:]:
        member["measurements"] = {"floor.height": member["measurements"]["floor.height"]}  # fewer panels
    (sweep / "sweep.json").write_text(json.dumps(content))
    shutil.rmtree(sweep / "0000")
    post("report", sweep)
    assert set(Report(sweep).images) == {"sweep_0", "sweep_1"
                                         } and "1 pending, 3 finished" in Report(sweep).text
    post("surface", sweep, "--snapshot", -1)
    assert len(list(sweep.glob("*/surfaces/surface_*.ply"))) == 3


def test_each_drop_gets_a_curve():
    drops = {
        "time": np.array([0.0, 0, 1, 1]),
        "drop": np.array([0.0, 1, 0, 1]),
        "volume": np.array([1, 2, 3, 4]) * 1e-9}
    assert np.array([line.get_ydata() for line in plots.draw_each(drops, "drop").axes[0].lines
                     ]) == pytest.approx(np.array([[1, 3], [2, 4]]))


def crowded_figures():
    time = np.linspace(0, 1, 20)
    angles = {f"plate.contact_angle{end}": 90 + 10 * np.sin(9 * time + phase)
              for phase, end in enumerate(["", "_min", "_max", "_front", "_rear"])}
    yield plots.draw_series(plots.series_panels(angles), time)

    line, place = np.divmod(np.arange(30.0), 3)
    yield plots.draw_each({"time": place, "drop": line, "volume": 1 + line + place}, "drop")

    keys = [Key(name, None, [f"{value:g}" for value in values], values)
            for name, values in (("parameters.gap", place), ("walls.floor.contact_angle.advancing", line))]
    sweep = Sweep(None, "sweep", keys, [], ["finished"] * 30, {"volume": 1 + line + place})
    yield plots.draw_sweep(sweep, keys[0], ["volume"])


def test_a_legend_is_whole_and_covers_no_curve():
    with matplotlib.style.context(["default", plots.STYLE]):
        for figure in crowded_figures():
            figure.draw_without_rendering()
            panel, = figure.axes
            legend = panel.get_legend().get_window_extent()
            assert len(panel.get_legend().texts) == len(panel.lines) >= 5
            assert not legend.padded(-1).overlaps(panel.bbox)
            assert all(figure.bbox.contains(*corner) for corner in legend.corners())
            assert panel.bbox.height > figure.dpi, "the panel should stay over an inch high"


def test_bubbles_and_free_bodies_show_through_the_liquid(sample, tmp_path, post):
    folder = shutil.copytree(sample("glass"), tmp_path / "glass")
    run = isph.load(folder)
    assert set(run.pockets["pocket"]) == {1}
    assert run.series["far.rotation_y"][-1] == pytest.approx(90)
    last, walls = run.snapshots[-1], read_walls(run)
    box = view_box([last], run.conditions.domain, walls=walls)
    view = View(run.conditions, box, 400, azimuth=0, elevation=0)
    picture = np.asarray(view.draw(last, walls), int)

    def colour_at(x, z):
        right, up, _ = view.axes @ (np.array([x, 0, z]) - view.centre) * view.pixels_per_metre
        return picture[round(view.height / 2 - up), round(view.width / 2 + right)]

    places = [(0, -2e-3), (-1.3e-3, 0), (1.3e-3, 0), (0, 6e-3)]
    liquid, bubble, ball, far = (colour_at(*place) for place in places)
    assert bubble[0] > liquid[0] + 60 and bubble[2] > bubble[0]
    assert far[0] > ball[0] > ball[2] > far[2]

    post("report", folder)
    page = Report(folder)
    assert "pockets" in page.images and "exact" not in page.text and "rad/s" in page.text
