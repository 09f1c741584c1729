"""Measurements, from a CSV file or from columns in memory."""
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Optional

import numpy as np

from ..errors import InputError
from ..post.units import column_unit
from ..solver.cases import warn
from ..solver.core import core
from .outline import Outline
from .series import Series
from .target import Target

PLACES = {"time": "s", "r": "m", "x": "m", "z": "m"}
LEAST_ROWS = 8


def _columns(data: Any, names: list[str]) -> list[tuple[str, np.ndarray, str]]:
    """The name, values and unit of each. One that has none of these names is left unread."""
    if isinstance(data, (str, os.PathLike)):
        return [(name, np.array(values), unit) for name, values, unit in core.read_columns(Path(data), names)]
    if not hasattr(data, "items"):
        raise InputError("the data are the path of a CSV file, a dict of columns or a DataFrame")
    try:
        return [(str(name), np.array(values if name in names else [], float), "")
                for name, values in data.items()]
    except (TypeError, ValueError) as error:
        raise InputError(f"the data hold more than numbers: {error}") from None


def read_target(data: Any, renamed: Optional[Mapping[str, str]], case: "core.Case") -> Target:
    """`renamed` gives isph's name for a heading of the data."""
    measurements, renames = case.measurement_names(), {"t": "time", **(renamed or {})}
    known = [*PLACES, *measurements]
    for heading, name in renames.items():
        if name not in known:
            raise InputError(f"the column '{heading}' cannot be '{name}', which the case does not measure")
    where = f"{data}: " if isinstance(data, (str, os.PathLike)) else ""
    columns, ignored = {}, []
    for heading, values, unit in _columns(data, [*renames, *known]):
        name = renames.get(heading, heading)
        if name not in known:
            ignored.append(f"'{heading}'")
            continue
        expected = PLACES.get(name) or column_unit(name, case.geometry)
        if name in columns:
            raise InputError(f"{where}two columns stand for {name}")
        if unit and unit != expected.replace("N m", "J"):
            raise InputError(f"{where}'{heading}' is in {unit}, expected a multiple of {expected}")
        columns[name] = values

    measured = [name for name in columns if name in measurements]
    is_series = "time" in columns and bool(measured)
    used = ["time", *measured] if is_series else ["r" if "r" in columns else "x", "z"]
    if not set(used) <= set(columns):
        raise InputError(
            f"{where}expected the columns time and a measurement, such as extent_z; or for an outline, z and "
            f"r or x. Found {', '.join([*columns, *ignored]) or 'none'}. Rename those that mean the same")
    if ignored := ignored + [f"'{name}'" for name in columns if name not in used]:
        warn(f"{where}the fit leaves out the columns {', '.join(ignored)}", 2)
    if len({columns[name].shape for name in used}) > 1 or columns[used[0]].ndim != 1:
        raise InputError(f"{where}the columns {', '.join(used)} must be lists of one length")
    rows = np.column_stack([columns[name] for name in used])
    rows = rows[np.isfinite(rows).all(axis=1)]
    if len(rows) < LEAST_ROWS:
        raise InputError(f"{where}found {len(rows)} whole rows, expected at least {LEAST_ROWS}")
    if is_series:
        return Series(measured, rows)
    return Outline(rows, used[0] == "r", case)
