import json
import re

import pytest
import yaml


def test_check_describes_the_main_case_and_writes_nothing(isph):
    text = isph("check", isph.sessile).stdout
    assert re.search(r"particles +5768\n", text)
    for topic in ["memory", "limited by", "steps", "Ohnesorge", "Bond"]:
        assert topic in text
    assert "warning" not in text
    assert not list(isph.folder.iterdir())


def test_check_depends_on_the_content_alone(isph):
    respelt = isph.sessile.read_text().replace("1 mm / 14", "1000 µm / 14").replace("0.05 Pa s", "50 cP")
    respelt = respelt.replace("{angle: 60,", "{angle: 60°,").replace("\n", "\r\n")
    other = isph.folder / "goutte posée.yaml"
    other.write_bytes(respelt.encode("utf-8-sig"))
    assert isph("check", other).stdout == isph("check", isph.sessile).stdout


def test_the_manuals_example_is_a_case(isph):
    manual = (isph.root / "docs" / "case-file.md").read_text()
    example, *fragments = re.findall(r"```yaml\n(.*?)```", manual, re.DOTALL)
    (isph.folder / "example.yaml").write_text(example)
    assert re.search(r"particles +16000\n", isph("check", "example.yaml").stdout)
    assert len(fragments) == 4
    (isph.folder / "waveform.csv").write_text("time (us),pressure (kPa)\n0,0\n1,180\n")
    for fragment in fragments:
        key = fragment.partition(":")[0]
        (isph.folder / "changed.yaml").write_text(re.sub(rf"(?m)^{key}:.*\n( .*\n)*", "", example) + fragment)
        lone_drop = ["--set", "fill=[{sphere: {center: [1.5mm, 1.5mm, 1mm], radius: 0.5mm}}]"]
        isph("check", "changed.yaml", *(lone_drop if key == "walls" else []))


def test_the_manuals_fragments_on_drying_are_parts_of_cases(isph):
    fragments = re.findall(r"```yaml\n(.*?)```", (isph.root / "docs" / "drying.md").read_text(), re.DOTALL)
    printed = ""
    for fragment in fragments:
        drop = re.sub(r"(?m)^liquid:.*\n( .*\n)*", "", isph.sessile.read_text())
        liquid = "" if "liquid:" in fragment else "liquid: water\n"
        (isph.folder / "changed.yaml").write_text(drop + liquid + fragment)
        printed += isph("check", "changed.yaml").stdout
    for label in ["heat", "solute", "evaporation", "yield stress", "surfactant"]:
        assert re.search(rf"(?m)^{label}  ", printed)


def test_the_manual_gives_the_default_scheme(isph):
    manual = (isph.root / "docs" / "keys.md").read_text()
    stated = re.search(r"^\| `scheme` \|[^|]*\| `(\w+)` \|", manual, re.MULTILINE).group(1)
    (isph.folder / "plain.yaml").write_text(re.sub(r"(?m)^scheme:.*\n", "", isph.sessile.read_text()))
    assert re.search(rf"scheme +{stated}\n", isph("check", "plain.yaml").stdout)


@pytest.mark.parametrize("command", ["check", "run"])
def test_a_bad_case_gives_all_its_errors_and_nothing_is_written(isph, command):
    text = isph.sessile.read_text().replace("viscosity", "viscocity").replace("radius: 1 mm", "radius: 1 ms")
    (isph.folder / "bad.yaml").write_text(text)
    errors = isph(command, "bad.yaml", status=2).stderr
    assert re.search(r"bad.yaml:\d+:3: .*'viscocity'.*'viscosity'", errors)
    assert re.search(r"bad.yaml:\d+:\d+: .*'1 ms', expected a length", errors)
    assert [path.name for path in isph.folder.iterdir()] == ["bad.yaml"]


@pytest.mark.parametrize("setting, cause", [
    ("fill.0.sphere.radius=1", "particles"),
    ("spacing=10mm", "holds no particle"),
    ("fill.0.velocity=[sqrt(x), 0, 0]", "not finite"),
    ("fill.0={plane: {point: [0, 0, 1], normal: [0, 0, 1]}}", "has no end"),
])
def test_a_case_that_cannot_start_is_refused_before_anything_is_written(isph, setting, cause):
    assert cause in isph("run", isph.sessile, "--set", setting, status=2).stderr
    assert not list(isph.folder.iterdir())


def test_output_that_cannot_be_printed_is_a_failure(isph):
    with open("/dev/full", "w") as full:
        assert "standard output" in isph("check", isph.sessile, stdout=full, status=4).stderr


def test_a_case_that_no_machine_could_run_is_refused_but_one_for_a_cluster_is_listed(isph):
    assert "any machine" in isph("check", isph.sessile, "--set", "spacing=1nm", status=2).stderr
    assert isph("sweep", isph.sessile, "--vary", "spacing=2um,3um", "--list").stdout.count("\n") == 2
    assert "any machine" in isph("sweep", isph.sessile, "--vary", "spacing=1nm", "--list", status=2).stderr


@pytest.mark.parametrize("dump", [
    lambda case: yaml.safe_dump(case),
    lambda case: yaml.safe_dump(case, default_style='"', width=30),
    lambda case: yaml.safe_dump(case, default_flow_style=True),
    lambda case: json.dumps(case, indent="\t"),
])
def test_a_case_that_a_program_wrote_is_read(isph, dump):
    case = yaml.safe_load(isph.sessile.read_text())
    angle = "".join(f"x > {i + 5} mm ? {70 + i} : " for i in range(12)) + "60"
    case["walls"][0]["contact_angle"] = angle
    (isph.folder / "dumped.yaml").write_text(dump(case))
    plain = isph("check", isph.sessile, "--set", f"walls.0.contact_angle='{angle}'").stdout
    assert isph("check", "dumped.yaml").stdout == plain


def test_a_case_with_the_symmetry_is_told_what_a_section_would_save(isph):
    isph("new", "sessile_60deg")
    assert "geometry: axisymmetric it would take about" in isph("check", "sessile_60deg.yaml").stdout
    for setting in ["gravity=[1, 0, 0]", "geometry=axisymmetric", "scheme=csf"]:
        assert "would take" not in isph("check", "sessile_60deg.yaml", "--set", setting).stdout
