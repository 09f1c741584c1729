import os
import re
import subprocess
import sys

import pytest


def test_the_tutorial_works_as_written(programs, tmp_path):
    built, root = programs
    text = (root / "docs" / "tutorial.md").read_text()
    environment = {**os.environ, "PATH": f"{built}:{os.environ['PATH']}", "PYTHONPATH": str(built / "python")}
    printed = ""
    for language, block in re.findall(r"^```(\w+)\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
        if language == "yaml":
            (tmp_path / "drop.yaml").write_text(block)
            continue
        shell = {"sh": ["sh", "-ec"], "python": [sys.executable, "-c"]}[language]
        done = subprocess.run([*shell, block], cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, f"{block}\n{done.stderr}"
        assert "tilting_plate" in block or not done.stderr
        printed += done.stdout

    for path in re.findall(r"`(results/[^`]+)`", text):
        assert (tmp_path / path).exists(), path
    assert "exact 70° Young-Laplace drop" in (tmp_path / "results/drop/report.html").read_text()
    assert float(re.search("angle in degrees: (.*)", printed)[1]) == pytest.approx(70, abs=2)
    assert "particles: 2000" in printed
    low, middle, high = map(float, re.search("heights in mm: (.*)", printed)[1].split())
    assert 0.7 < low < middle < high < 1.5


def test_links_lead_to_pages_and_headings_that_exist(programs):
    root = programs[1]
    broken = []
    for page in [root / "README.md", *root.glob("docs/*.md")]:
        for name, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", page.read_text()):
            target = page.parent / name if name else page
            if not target.exists():
                broken.append(f"{page.name}: {name}")
            elif anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
                anchors = [re.sub(r"[^\w\- ]", "", line.lower()).replace(" ", "-") for line in headings]
                if anchor not in anchors:
                    broken.append(f"{page.name}: {name}#{anchor}")
    assert not broken


def test_the_manual_lists_every_page_and_example(programs):
    root = programs[1]
    readme, gallery = (root / "README.md").read_text(), (root / "docs" / "gallery.md").read_text()
    assert not [page.name for page in root.glob("docs/*.md") if f"(docs/{page.name})" not in readme]
    assert not [case.name for case in root.glob("cases/*.yaml") if f"## {case.stem}\n" not in gallery]
