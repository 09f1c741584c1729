"""Every example runs, as `isph new` hands it out, for its first steps."""
import csv
import math
import re
from pathlib import Path

import pytest

EXAMPLES = sorted(file.stem for file in (Path(__file__).parents[2] / "cases").glob("*.yaml"))


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_starts_to_move_and_keeps_its_liquid(isph, name):
    isph("new", name)
    end = 10 * float(re.search(r"^time step +(\S+)", isph("check", f"{name}.yaml").stdout, re.MULTILINE)[1])
    done = isph("run", f"{name}.yaml", f"--set=time={{end: {end}}}", f"--set=output={{every: {end}}}")
    assert "warning" not in (done.stdout + done.stderr).lower()
    with (isph.folder / "results" / name / "series.csv").open() as file:
        rows = [{key: float(value) for key, value in row.items() if value} for row in csv.DictReader(file)]
    assert all(math.isfinite(value) for row in rows for value in row.values())
    assert rows[-1]["time"] == pytest.approx(end)
    assert 0 < rows[-1]["max_speed"] < 5
    assert rows[-1]["volume"] + rows[-1].get("evaporated_volume", 0) >= (1 - 1e-6) * rows[0]["volume"]
    assert rows[-1]["removed_particles"] == 0
