import gc
import json
import re
import signal
import time
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import isph
from isph.post.units import si_unit

pytestmark = pytest.mark.filterwarnings("ignore::isph.CaseWarning")
ENDLESS = {"time.end": 1000, "output": {"every": 100, "series_every": 1}}
DIVERGING = {"gravity": [0, 0, "t > 1 ms ? -1e300 : 0"]}


def test_a_path_a_dict_and_the_command_give_the_same_bits(drop, shell):
    Path("drop.yaml").write_text(json.dumps(drop))
    shell("isph", "run", "drop.yaml", "--output", "command")
    expected = isph.load("command")
    for run in (isph.run("drop.yaml", threads=1), isph.run(drop, "there")):
        assert (run.directory / "series.csv").read_bytes() == Path("command/series.csv").read_bytes()
        assert run.summary["measurements"] == expected.summary["measurements"]
        np.testing.assert_equal(run.snapshots[-1].points, expected.snapshots[-1].points)
        np.testing.assert_equal(run.snapshots[-1].fields, expected.snapshots[-1].fields)
    assert isph.__version__ == expected.summary["version"] == isph._core.version


def test_a_simulation_that_stops_where_a_run_does_has_its_bits(drop):
    run, simulation = isph.run(drop), isph.Simulation(drop)
    for stop in run.series["time"]:
        simulation.advance_to(stop)
    assert simulation.is_over and simulation.steps == run.summary["steps"]
    assert simulation.measure()["floor.cap_angle"] == run.summary["measurements"]["floor.cap_angle"]
    np.testing.assert_equal(simulation.points, run.snapshots[-1].points)
    np.testing.assert_equal(simulation.fields, run.snapshots[-1].fields)
    assert simulation.units["velocity"] == run.snapshots[-1].units["velocity"] == "m/s"
    with pytest.raises(isph.InputError, match="time.end"):
        simulation.step()


def test_a_simulation_steps_and_hands_out_copies(drop, tmp_path):
    simulation = isph.Simulation(drop, settings={"time.end": 1})
    before = simulation.points
    kept = before.copy()
    simulation.step(3)
    assert simulation.steps == 3 and np.array_equal(before, kept) and not np.array_equal(simulation.points,
                                                                                         kept)
    for wrong in ("1 mm", 0, 2, float("nan")):
        with pytest.raises(isph.InputError, match="time"):
            simulation.advance_to(wrong)
    assert not list(tmp_path.iterdir())


def test_numpy_values_and_paths_go_into_a_case(drop):
    drop["walls"][0]["plane"]["normal"] = np.array([0, 0, 1])
    drop["output"]["directory"] = Path("its own é")
    run = isph.run(drop, settings={"walls.floor.contact_angle": np.float32(120), "gravity": (0, 0, -1e-5)})
    assert run.directory == Path("its own é").absolute()
    assert run.summary["setup"]["walls"][0]["contact_angle"] == 120


def test_units_are_the_solvers_and_those_of_names_agree(drop):
    drop["probes"] = [{"name": "gauge", "point": [0, 0, 0], "to": [0, 0, 2e-3]}]
    run = isph.run(drop, settings={"gravity": [0, 0, "-t * 1 m/s^3"]})
    assert run.units["floor.cap_angle"] == "deg" and run.units["floor.torque_x"] == "N m"
    assert run.units == {name: si_unit(name) or "1" for name in run.units}
    planar = isph.run(drop, settings={"geometry": "planar", "fill": [
        {"cylinder": {"from": [0, -1, 0], "to": [0, 1, 0], "radius": 1e-3}}]})
    assert [planar.units[name] for name in ("volume", "floor.force_z", "second_moment_xx")] == ["m^2", "N/m",
                                                                                                "m^2"]
    assert planar.series["second_moment_xx"][0] == pytest.approx(1e-6 / 4, rel=0.1)


def test_temporary_results_last_as_long_as_anything_reads_them(drop, tmp_path):
    run = isph.run(drop)
    folder, snapshots, saved = run.directory, run.snapshots[1:], run.save("kept")
    del run
    gc.collect()
    assert snapshots[-1].time == 0.004
    del snapshots
    assert not folder.exists() and saved.snapshots[-1].time == 0.004
    assert [path.name for path in tmp_path.iterdir()] == ["kept"]


def test_the_surface_and_profile_of_a_half_ball(drop):
    run = isph.run(drop, settings={"spacing": 1e-4, "time.end": 1e-4,
                                   "domain": {"min": [0, -1, -1], "mirror": ["x"]}})
    radius = np.cbrt(3 * run.series["volume"][0] / np.pi)
    z, r = run.profile(0)
    assert np.hypot(z, r) == pytest.approx(radius, rel=0.02) and z[0] < 1e-6 and z[-1] > 0.98 * radius
    assert run.surface(0).volume() == pytest.approx(2 * run.series["volume"][0], rel=2e-3)


def test_a_notebook_gets_a_bar_pictures_and_plain_text(drop, capsys, monkeypatch):
    Path("<b>&.yaml").write_text(json.dumps(drop))
    isph.run(drop)
    assert capsys.readouterr() == ("", "")
    monkeypatch.setitem(__import__("sys").modules, "ipykernel", None)
    run = isph.run("<b>&.yaml")
    assert "100%" in capsys.readouterr().out
    page = run._repr_html_()
    assert "&lt;b&gt;&amp;" in page and "data:image/png" in page and "floor.contact_angle" in page
    figure = run.plot("floor.height", "extent_x", "floor.cap_angle")
    assert [len(axes.lines) for axes in figure.axes] == [2, 1]
    assert figure._repr_png_().startswith(b"\x89PNG") and run.plot_section().axes


@pytest.mark.parametrize("change, words", [
    ({"spacing": "1 kg"}, "spacing"), ({"spcing": 1}, "spcing"), ({"spacing": float("nan")}, "spacing"),
    ({"liquid": {"density": 1, "viscosity": -1, "surface_tension": 1}}, "liquid.viscosity"),
    ({"gravity": [0, 0, {1}]}, "gravity.2"), ({"spacing": 1e-9}, "spacing"),
    ({"probes": [{"point": [0, 0, 0], "to": [0, 0, 0]}]}, "probes.*to")])
def test_errors_name_the_key(drop, change, words, tmp_path):
    for call in (lambda: isph.run(drop | change, "out"), lambda: isph.Simulation(drop | change),
                 lambda: isph.run(drop, "out", settings=change)):
        with pytest.raises(isph.InputError, match=words) as raised:
            call()
        assert not re.search(r"--\w|case:\d", str(raised.value))
    assert not list(tmp_path.iterdir())


def test_results_are_kept_unless_asked_and_no_message_names_a_flag(drop):
    isph.run(drop, "out")
    isph.sweep(drop, {"spacing": [2.5e-4]}, "many")
    for call in (lambda: isph.run(drop, "out"), lambda: isph.run(drop, "many"),
                 lambda: isph.run(drop, "out", resume=True, settings={"spacing": 2e-4}),
                 lambda: isph.sweep(drop, {"spacing": [2e-4]}, "many"),
                 lambda: isph.sweep(drop, {"spacing": [2e-4]}, "out")):
        with pytest.raises(isph.InputError, match="output=") as raised:
            call()
        assert "--" not in str(raised.value)
    assert isph.run(drop, "out", resume=True, settings={"time.end": "6 ms"}).series["time"][-1] == 0.006
    assert isph.run(drop, "out", overwrite=True).series["time"][-1] == 0.004


def test_a_divergence_raises_and_keeps_the_last_good_state(drop):
    with pytest.raises(isph.SolverError, match="diverged") as raised:
        isph.run(drop, settings=DIVERGING)
    assert "--" not in str(raised.value) and len(raised.value.run.snapshots[-1].points)
    simulation = isph.Simulation(drop, settings=DIVERGING)
    for _ in range(2):
        with pytest.raises(isph.SolverError, match="diverged"):
            simulation.advance_to("4 ms")
    assert np.isfinite(simulation.points).all()


def test_doubts_are_warnings(drop):
    with pytest.warns(isph.CaseWarning, match="probe"):
        isph.run(drop | {"probes": [{"point": [0, 0, -1e-3]}]})


@pytest.mark.parametrize("call, started, saved", [
    ("isph.run(case, 'out', settings=endless)", "out/series.csv", "out"),
    ("isph.sweep(case, {'spacing': [2.5e-4]}, 'out', settings=endless)", "out/0000/series.csv", "out/0000"),
    ("s = isph.Simulation(case, settings=endless); open('begun', 'w'); s.advance_to(1000)", "begun", None),
    ("open('begun', 'w'); isph.fit(case, {'time': range(900, 1000), 'extent_z': range(100)}, "
     "{'liquid.density': (1, 1e4)}, settings=endless)", "begun", None)])
def test_ctrl_c_stops_cleanly(drop, shell, call, started, saved):
    process = shell.start("python", "-c", "\n".join([
        "import isph, signal", "signal.signal(signal.SIGINT, signal.default_int_handler)",
        f"case, endless = {drop}, {ENDLESS | {'time.long_steps': False}}", f"try: {call}",
        "except KeyboardInterrupt: print(isph.run(case).status)"]))
    try:
        while not Path(started).exists() and process.poll() is None:
            time.sleep(0.02)
        time.sleep(0.3)
        process.send_signal(signal.SIGINT)
        printed, errors = process.communicate(timeout=60)
    finally:
        process.kill()
    assert printed == "finished\n", errors
    if saved:
        assert isph.load(saved).status == "interrupted" and Path(saved, "checkpoint.h5").exists()


def test_a_process_that_is_forked_after_a_run_on_threads_can_run(drop, shell):
    code = ["import isph, multiprocessing", "def status(_):",
            f"    return isph.run({drop | {'spacing': 1.5e-4, 'time': {'end': 1e-4}}}, threads=2).status",
            "status(0)", "with multiprocessing.get_context('fork').Pool(1) as pool:",
            "    print(pool.apply_async(status, [0]).get(60))"]
    assert shell("python", "-c", "\n".join(code))[0] == "finished\n"


def test_a_sweep_takes_and_gives_tables(drop):
    angles = {"walls.floor.contact_angle": [50, 120], "scheme": ["sharp", "csf"]}
    Path("rows.csv").write_text("walls.floor.contact_angle;scheme\n50;sharp\n120;csf\n")
    table = isph.sweep(drop, angles)
    frame = pd.DataFrame(table)
    assert frame[list(angles)].to_dict("list") == angles and list(frame["status"]) == ["finished"] * 2
    alone = isph.run(drop, settings={"walls.floor.contact_angle": 50})
    assert frame["floor.height"][0] == alone.summary["measurements"]["floor.height"]
    assert table.run(1).summary["scheme"] == "csf"
    for same in (pd.DataFrame(angles), pd.DataFrame(angles).to_dict("records"), "rows.csv"):
        pd.testing.assert_frame_equal(pd.DataFrame(isph.sweep(drop, same)), frame)


def test_a_member_that_fails_is_marked_and_warned_of(drop):
    with pytest.warns(isph.CaseWarning, match="0001.*diverged") as warned:
        table = isph.sweep(drop, {"gravity": [[0, 0, 0], DIVERGING["gravity"]]})
    assert list(table["status"]) == ["finished", "diverged"] and np.isnan(table["volume"][1])
    assert not any("--" in str(warning.message) for warning in warned)


@pytest.mark.parametrize("table, words", [
    ({"spacing": [1e-4, 2e-4], "scheme": ["csf"]}, "differ in length"), ({"spacing": 1e-4}, "a list"),
    ([{"spacing": 1e-4}, {"scheme": "csf"}], "row 1"), ([], "empty"), ({"spacing": [2e-4, -1]}, "0001")])
def test_bad_tables(drop, table, words):
    with pytest.raises(isph.InputError, match=words):
        isph.sweep(drop, table)


def test_runs_leave_no_files_open_and_no_objects_behind(drop):
    def held():
        for _ in range(5):
            isph.run(drop, threads=1).snapshots[-1]
            isph.Simulation(drop, threads=1).measure()
        gc.collect()
        return len(list(Path("/proc/self/fd").iterdir())), len(gc.get_objects())

    held()
    files, objects = held()
    later_files, later_objects = held()
    assert later_files == files and later_objects < objects + 5


def test_the_sources_alone_read_results_and_say_that_they_cannot_run(drop, shell, root):
    isph.run(drop, "out")
    code = f"import sys; sys.path.insert(0, {str(root / 'scripts')!r}); import isph, isph_post; "
    assert shell("python", "-c", code + "print(isph_post.load('out').status)")[0] == "finished\n"
    assert "build/python" in shell("python", "-c", code + "isph.run({})", status=1)[1]
