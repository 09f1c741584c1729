"""How a run stands, in words and for a notebook."""
import base64
import io
from html import escape
from typing import TYPE_CHECKING

import numpy as np

from .units import quantity, si_unit

if TYPE_CHECKING:
    from .run import Run

STATUSES = {
    "finished": "The run reached its end time",
    "steady": "The liquid came to a steady state",
    "stopped": "The run met its condition to stop",
    "interrupted": "The run was interrupted",
    "diverged": "The solution diverged",
    "running": "The run is still going, or was killed; it had got as far as this", }
# The ends of the names of the measurements that a short summary holds.
HEADLINES = ("contact_angle", "height", "base_radius", "level", "volume", "core_pressure", "max_speed",
             "extent_z", "widest_radius", "neck_radius")
MOST_HEADLINES = 14
PICTURE_WIDTH = 440


def outcome(run: "Run") -> str:
    summary = run.summary
    if not {"time", "steps", "particles", "scheme", "version", "wall_seconds"} <= summary.keys():
        return "The run has written no summary yet."
    is_gone = run.status == "stopped" and not summary["particles"]
    ending = "No liquid was left" if is_gone else STATUSES.get(run.status, run.status)
    return (f"{ending}: t = {quantity(summary['time'], 's')}, after "
            f"{summary['steps']:,} steps and {summary['wall_seconds']:,.1f} s of wall time. "
            f"{summary['particles']:,} particles, scheme {summary['scheme']}, isph {summary['version']}.")


def summary_html(run: "Run") -> str:
    notes = [outcome(run), *filter(None, [run.summary.get("failure")]), *run.warnings]
    last = {name: values[-1] for name, values in run.series.items()
            if len(values) and np.isfinite(values[-1]) and name.rpartition(".")[2] in HEADLINES}
    rows = "".join(f"<tr><td>{escape(name)}</td><td>{escape(quantity(value, si_unit(name)))}</td></tr>"
                   for name, value in list(last.items())[:MOST_HEADLINES])
    picture = ""
    if run.snapshots and len(run.snapshots[-1].points):
        buffer = io.BytesIO()
        run.picture(width=PICTURE_WIDTH).save(buffer, "png")
        content = base64.b64encode(buffer.getvalue()).decode()
        picture = f'<img alt="the liquid" src="data:image/png;base64,{content}">'
    return (f"<b>{escape(run.name)}</b>{''.join(f'<p>{escape(str(note))}</p>' for note in notes)}"
            f'<div style="display: flex; flex-wrap: wrap; gap: 1em; align-items: center">{picture}'
            f"<table>{rows}</table></div>")
