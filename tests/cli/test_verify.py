"""`isph verify` from outside, on its cheapest run, in a folder that holds no cases."""
import json
import subprocess
import sys

CHEAPEST = ["verify", "thin/lone", "--scheme", "sharp"]


def test_the_table_and_the_json_agree(isph):
    table = isph(*CHEAPEST, "--json", "out.json").stdout
    results = json.loads((isph.folder / "out.json").read_text())
    assert results["passed"] is True
    (run,) = results["runs"]
    assert len(run["curves"]["time"]) == len(run["curves"]["centroid_z"]) > 10
    assert run["results"]
    for line in run["results"]:
        assert line["quantity"] in table
    assert not (isph.folder / "results").exists()


def test_a_full_run_is_kept_and_judged_afresh(isph):
    assert "kept" not in isph(*CHEAPEST, "--full").stdout
    assert "kept" in isph(*CHEAPEST, "--full").stdout
    kept = isph.folder / "results" / "verify" / "sharp-thin-lone.json"
    record = json.loads(kept.read_text())
    record["curves"]["wall_clearance"][-1] = -1
    kept.write_text(json.dumps(record))
    table = isph(*CHEAPEST, "--full", status=1).stdout
    assert "MISS" in table and "isph run cases/validation/thin.yaml" in table


def test_a_json_file_that_cannot_be_written_is_refused_before_the_runs(isph):
    done = isph("verify", "--json", "absent/out.json", status=2)
    assert "absent/out.json" in done.stderr and not done.stdout


def test_the_plot_script_draws_a_result_and_refuses_anything_else(isph):
    isph("verify", "dam_break", "--json", "out.json")
    script = [sys.executable, isph.root / "scripts" / "plot_validation.py", "--output", "images"]
    subprocess.run([*script, "out.json"], cwd=isph.folder, check=True)
    assert (isph.folder / "images" / "dam_break.png").read_bytes().startswith(b"\x89PNG")
    refusal = subprocess.run([*script, isph.sessile], cwd=isph.folder, capture_output=True, text=True)
    assert refusal.returncode == 2 and "not a result" in refusal.stderr
