#!/usr/bin/python3
"""Writes the first table of docs/validation.md from the results of `isph verify --full --json FILE`."""
import argparse
from pathlib import Path
from typing import Any

from plot_validation import Run, read_runs

BEGIN = "<!-- Written by scripts/tabulate_validation.py. -->\n"
END = "<!-- End of what it writes. -->\n"

# What the row is called, the run, and how the name of its line in the table of `isph verify` begins.
ROWS = [
    ("Laplace pressure (Pa)", "laplace/1mm", "pressure"),
    ("Contact angle (degrees)", "sessile/60", "angle from centroid"),
    ("Contact angle (degrees)", "sessile/150", "angle from centroid"),
    ("A water drop's frequency (rad/s)", "oscillation/water", "frequency"),
    ("Its decay (1/s)", "oscillation/water", "decay rate"),
    ("Height under gravity (mm)", "gravity/5", "height"),
    ("Capillary rise (mm)", "rise/60", "rise"),
    ("A bridge's pull (% of 2 pi tension x neck radius)", "bridge/plates-60", "pull on the lower plate"),
    ("A bounce's contact time (capillary times)", "rebound/We2", "contact time"),
    ("Its restitution", "rebound/We2", "restitution"),
]


def find_line(runs: dict[str, list[Run]], name: str, quantity: str) -> dict[str, Any]:
    check, member = name.split("/")
    for run in runs.get(check, []):
        if run.scheme == "sharp" and run.member == member and run.entry["full"]:
            return next(line for line in run.entry["results"] if line["quantity"].startswith(quantity))
    raise LookupError(f"the files hold no finished run of `isph verify --full --scheme sharp {name}`")


def format_row(title: str, name: str, line: dict[str, Any]) -> str:
    scale, unit = (100, "%") if line["kind"] == "relative" else (1, "")
    return (f"| {title} | `{name}` | {line['measured']:.4g} | {line['exact']:.4g} | "
            f"{scale * line['error']:+.2f}{unit} | {scale * line['tolerance']:.2g}{unit} | "
            f"{line['verdict']} |\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
    parser.add_argument("--page", type=Path, help="default: docs/validation.md",
                        default=Path(__file__).resolve().parents[1] / "docs" / "validation.md")
    arguments = parser.parse_args()
    runs = read_runs(arguments.files)
    try:
        rows = [format_row(title, name, find_line(runs, name, quantity)) for title, name, quantity in ROWS]
    except LookupError as error:
        parser.error(str(error))
    before, _, rest = arguments.page.read_text(encoding="utf-8").partition(BEGIN)
    _, found, after = rest.partition(END)
    if not found:
        parser.error(f"{arguments.page} lacks the two comments between which the table stands")
    heading = "| Quantity | Run | isph | Reference | Error | Goal | Verdict |\n" + "| --- " * 7 + "|\n"
    arguments.page.write_text(f"{before}{BEGIN}\n{heading}{''.join(rows)}\n{END}{after}", encoding="utf-8")


if __name__ == "__main__":
    main()
