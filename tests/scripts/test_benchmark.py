"""The benchmark makes up some of its cases, which the program must go on accepting. Nothing is timed."""
import importlib


def test_the_program_runs_the_walls_that_the_benchmark_makes(system, monkeypatch, capsys):
    monkeypatch.syspath_prepend(system.scripts)
    walls = importlib.import_module("benchmarks.walls")
    monkeypatch.setattr(walls, "CELLS", 40)
    monkeypatch.setattr(walls, "STEPS", 2)
    walls.by_wall(system.folder)
    assert "a mesh of 3,200 triangles" in capsys.readouterr().out
