"""Measurements against time, and against the key of a sweep."""
import re
from dataclasses import dataclass
from typing import Any, ContextManager

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes

from .figure import Figure
from .sweep import Key, Sweep
from .units import Unit, fitting_unit, si_unit

STYLE: dict[str, Any] = {
    "axes.grid": True, "grid.alpha": 0.3, "axes.spines.top": False, "axes.spines.right": False,
    "axes.formatter.useoffset": False, "font.size": 9, "legend.fontsize": 8, "legend.frameon": False,
    "lines.linewidth": 1.3, "pdf.fonttype": 42,
    # Names come from users, and a dollar sign in one is not mathematics.
    "text.parse_math": False,
}
# Measurements whose names match one of these share a panel, if they belong to the same wall or probe.
FAMILIES = {
    "angle": r".*angle.*",
    "size": r"height|base_.*",
    "extent": r"extent_.",
    "radius": r"widest_radius|neck_radius",
    "second moment": r"second_moment_..",
    "volume": r".*volume",
    "pressure": r".*pressure",
    "temperature": r".*temperature",
    "concentration": r".*concentration",
    "mass": r".*mass",
    "coverage": r".*coverage",
    "count": r"bodies|.*_particles|.*_pockets"}
# The terms of the energy's budget, whose changes add up to zero in a run that nothing drives.
BUDGET = ("kinetic_energy", "surface_energy", "potential_energy", "viscous_dissipation",
          "numerical_dissipation")
MOST_DROPS = 10
MOST_OWNERS = 8
# The width of a panel, and of the sample of a line in its legend, in characters.
LEGEND_CHARACTERS = 48
HANDLE_CHARACTERS = 4


@dataclass(frozen=True)
class Panel:
    title: str
    si: str
    # By label.
    curves: dict[str, np.ndarray]


def own_style() -> ContextManager[None]:
    """The user's own Matplotlib settings might ask for TeX, or for a dark background."""
    return matplotlib.style.context(["default", STYLE])


def is_informative(values: np.ndarray) -> bool:
    return bool(np.any(np.nan_to_num(values)))


def _rank(name: str) -> tuple[bool, bool]:
    return "." not in name, "angle" not in name


def budget_panel(series: dict[str, np.ndarray]) -> Panel:
    """Each term less its first value, since the surface's whole energy would dwarf the changes."""
    changes = {name: series[name] - series[name][0] for name in BUDGET if len(series.get(name, []))}
    return Panel("change of energy", "J",
                 {name: values for name, values in changes.items() if is_informative(values)})


def series_panels(series: dict[str, np.ndarray]) -> list[Panel]:
    """Those of walls and probes come first. What is empty or zero throughout is left out."""
    panels: dict[str, Panel] = {}
    owners = dict.fromkeys(name.rpartition(".")[0] for name, values in series.items()
                           if "." in name and is_informative(values))
    left_out = set(list(owners)[MOST_OWNERS:])
    for name, values in sorted(series.items(), key=lambda column: _rank(column[0])):
        if name in ("time", "step") or not is_informative(values) or (name == "bodies"
                                                                      and np.nanmax(values) == 1):
            continue
        owner, _, own = name.rpartition(".")
        if name in BUDGET[1:] or owner in left_out:
            continue
        family = next((family for family, pattern in FAMILIES.items() if re.fullmatch(pattern, own)),
                      re.sub("_[xyz]$", "", own).replace("_", " "))
        title = f"{owner}: {family}" if owner else family
        panels.setdefault(title, Panel(title, si_unit(name), {})).curves[own] = values
    budget = budget_panel(series)
    return list(panels.values()) + ([budget] if len(budget.curves) > 1 else [])


def panel_grid(count: int) -> tuple[Figure, list[Axes]]:
    columns = 2 if count == 4 else min(count, 3)
    rows = -(-count // columns)
    figure = Figure(figsize=(max(3.7 * columns, 5), 2.9 * rows), layout="constrained")
    return figure, [figure.add_subplot(rows, columns, number + 1) for number in range(count)]


def unit_for(si: str, arrays: list[np.ndarray]) -> Unit:
    return fitting_unit(si, max(np.abs(np.nan_to_num(values)).max(initial=0) for values in arrays))


def _keep_noise_small(axes: Axes) -> None:
    """A quantity that hardly changes should look flat."""
    low, high = axes.get_ylim()
    least = 0.02 * max(abs(low), abs(high))
    if high - low < least:
        axes.set_ylim((low + high - least) / 2, (low + high + least) / 2)


def _add_legend(axes: Axes) -> None:
    """Above the panel, since curves may leave no room inside."""
    labels = axes.get_legend_handles_labels()[1]
    columns = max(1, LEGEND_CHARACTERS // (max(map(len, labels)) + HANDLE_CHARACTERS))
    axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=columns, borderaxespad=0, handlelength=1.2,
                handletextpad=0.5, columnspacing=1, labelspacing=0.2)


def _draw_over_time(axes: Axes, panel: Panel, times: dict[str, np.ndarray]) -> None:
    clock, unit = unit_for("s", list(times.values())), unit_for(panel.si, list(panel.curves.values()))
    for label, values in panel.curves.items():
        extreme = label.endswith(("_min", "_max"))
        axes.plot(times[label] / clock.size, values / unit.size, label=label,
                  linewidth=0.7 if extreme else None,
                  marker="." if np.sum(np.isfinite(values)) < 12 else None)
    axes.set(xlabel=clock.titled("time"), ylabel=unit.titled(panel.title))
    # A temperature has no natural zero.
    if panel.si != "K":
        _keep_noise_small(axes)
    if not panel.title.endswith(" ".join(panel.curves).replace("_", " ")):
        _add_legend(axes)


def named_panels(series: dict[str, np.ndarray], names: tuple[str, ...]) -> list[Panel]:
    """One for each unit."""
    by_unit: dict[str, dict[str, np.ndarray]] = {}
    for name in names:
        by_unit.setdefault(si_unit(name), {})[name] = series[name]
    return [Panel(next(iter(curves)).replace("_", " ") if len(curves) == 1 else "value", si, curves)
            for si, curves in by_unit.items()]


def draw_series(panels: list[Panel], time: np.ndarray) -> Figure:
    figure, grid = panel_grid(len(panels))
    for axes, panel in zip(grid, panels):
        _draw_over_time(axes, panel, dict.fromkeys(panel.curves, time))
    return figure


def draw_each(table: dict[str, np.ndarray], kind: str) -> Figure:
    """The columns of drops.csv or pockets.csv, for the largest. `kind` heads their numbers."""
    by_size = table[kind][np.argsort(-table["volume"], kind="stable")]
    rows = {
        f"{kind} {number:.0f}": table[kind] == number
        for number in sorted(list(dict.fromkeys(by_size))[:MOST_DROPS])}
    names = [name for name in table if name not in ("time", kind) and is_informative(table[name])]
    figure, grid = panel_grid(len(names))
    for axes, name in zip(grid, names):
        panel = Panel(name, si_unit(name), {label: table[name][chosen] for label, chosen in rows.items()})
        _draw_over_time(axes, panel, {label: table["time"][chosen] for label, chosen in rows.items()})
    return figure


def sweep_results(sweep: Sweep) -> list[str]:
    """The measurements worth a panel, those of walls and probes first."""
    names = [name for name, values in sweep.measurements.items()
             if is_informative(values) and not name.endswith(("_min", "_max"))
             and not (name == "bodies" and np.nanmax(values) == 1)]
    return sorted(names, key=_rank)


def draw_sweep(sweep: Sweep, key: Key, names: list[str]) -> Figure:
    """Against one key, with a line for each combination of the others."""
    others = [other for other in sweep.keys if other is not key]
    labels = [", ".join(f"{other.name} = {other.texts[member]}" for other in others)
              for member in range(len(key.texts))]
    lines = {label: np.flatnonzero(np.array(labels) == label) for label in labels}
    if len(lines) == len(labels) > 1 or len(lines) > 10:
        # The rows of a table need not form lines.
        lines = {"": np.arange(len(labels))}
    numeric = bool(np.all(np.isfinite(key.values)))
    categories = list(dict.fromkeys(key.texts))
    across = unit_for(key.unit or "", [key.values]) if numeric else Unit("")
    places = key.values / across.size if numeric else np.array([categories.index(text) for text in key.texts])

    figure, grid = panel_grid(len(names))
    for axes, name in zip(grid, names):
        values = sweep.measurements[name]
        unit = unit_for(si_unit(name), [values])
        for label, members in lines.items():
            members = members[np.argsort(places[members], kind="stable")]
            joined = numeric and len(set(places[members])) == len(members)
            axes.plot(places[members], values[members] / unit.size, "o-" if joined else "o", label=label,
                      markersize=4)
        axes.set(xlabel=across.titled(key.name), ylabel=unit.titled(name))
        _keep_noise_small(axes)
        if not numeric:
            axes.set_xticks(range(len(categories)), categories)
        elif places.min() > 0 and places.max() >= 50 * places.min():
            axes.set_xscale("log")
            axes.xaxis.set_major_formatter("{x:g}")
    if len(lines) > 1:
        _add_legend(grid[0])
    return figure
