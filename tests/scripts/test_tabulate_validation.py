"""The table of the validation page, from made-up results with the real names of the checks' lines."""
import json
import sys

import pytest


@pytest.fixture
def runs(system):
    lines = {}
    for file in (system.scripts.parent / "src" / "verify" / "checks").glob("*.tsv"):
        for row in file.read_text().splitlines()[1:]:
            scheme, member, _, _, quantity = row.split("\t")
            lines.setdefault((file.stem, scheme, member), []).append(
                {"quantity": quantity, "kind": "absolute" if "degrees" in quantity else "relative",
                 "measured": 2.5, "exact": 2, "error": 0.25, "tolerance": 0.1, "verdict": "known miss"})
    return [{"check": check, "scheme": scheme, "member": member, "full": True, "failure": "",
             "results": results} for (check, scheme, member), results in lines.items()]


def tabulate(system, runs, status):
    """The page before and after."""
    page = system.folder / "page.md"
    before = (system.scripts.parent / "docs" / "validation.md").read_text()
    page.write_text(before)
    (system.folder / "runs.json").write_text(json.dumps({"runs": runs}))
    system.run(sys.executable, system.scripts / "tabulate_validation.py", "runs.json", "--page", page,
               status=status)
    return before, page.read_text()


def test_it_replaces_the_table_and_nothing_else(system, runs):
    before, after = tabulate(system, runs, 0)
    assert "| `laplace/1mm` | 2.5 | 2 | +25.00% | 10% | known miss |" in after
    assert "| `sessile/60` | 2.5 | 2 | +0.25 | 0.1 | known miss |" in after
    assert after.count("| 2.5 | 2 |") == 10 and after.count("`laplace/1mm`") == 1
    assert after.split("<!--")[::2] == before.split("<!--")[::2]


@pytest.mark.parametrize("flaw", [{"full": False}, {"failure": "diverged"}, {"scheme": "csf"}])
def test_it_takes_only_finished_full_runs_of_sharp(system, runs, flaw):
    before, after = tabulate(system, [run | flaw if run["check"] == "rise" else run for run in runs], 2)
    assert after == before
