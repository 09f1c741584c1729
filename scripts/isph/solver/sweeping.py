"""`isph.sweep`."""
import os
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, Optional

import numpy as np

from ..errors import InputError, SolverError
from ..post.run import Run, load
from ..post.sweep import Sweep, load_sweep
from .cases import CaseLike, PathLike, Settings, Source, checked_count, value_text, warn
from .core import FILE_LOCK, core
from .folders import Scratch, choose_folder
from .progress import progress_bar

# A member needs only the compiled module, which starts far sooner than the package.
MEMBER = ("import sys; sys.path.insert(0, sys.argv[1]); import _core; "
          "sys.exit(_core.run_as_program(sys.argv[2:]))")


class Table(dict[str, np.ndarray]):
    """Columns by name, with a row for each member: the varied keys, `status`, and the final measurements."""

    def __init__(self, results: Sweep, scratch: Optional[Scratch]) -> None:
        super().__init__({key.name: key.values if np.all(np.isfinite(key.values)) else np.array(key.texts)
                          for key in results.keys}, status=np.array(results.statuses))
        self.update({f"final.{name}" if name in self else name: values
                     for name, values in results.measurements.items()})
        self.sweep = results
        self._scratch = scratch

    def run(self, member: int) -> Run:
        return load(self.sweep.folders[member]).kept_by(self._scratch)


def _rows_of(table: Any) -> list[Mapping[str, Any]]:
    if hasattr(table, "items") and not isinstance(table, str):
        columns = dict(table.items())
        for key, values in columns.items():
            if isinstance(values, (str, Mapping)) or not hasattr(values, "__len__"):
                raise InputError(f"{key}: found {values!r}, expected a list with a value for each member")
        if len({len(values) for values in columns.values()}) > 1:
            lengths = ", ".join(f"{key} has {len(values)}" for key, values in columns.items())
            raise InputError(f"the columns of the table differ in length: {lengths}. For every combination, "
                             "make the rows with itertools.product")
        return [dict(zip(columns, row)) for row in zip(*columns.values())]
    if isinstance(table, Sequence) and all(isinstance(row, Mapping) for row in table):
        return list(table)
    raise InputError("a table is a dict of columns, a list of dicts, a DataFrame or the path of a CSV file")


def _variations(table: Any) -> tuple[list[str], list[list[str]]]:
    if isinstance(table, (str, os.PathLike)):
        keys, texts, warnings = core.read_variations(Path(table))
        for text in warnings:
            warn(text, 2)
        return keys, texts
    rows = _rows_of(table)
    if not rows or not rows[0]:
        raise InputError("the table is empty")
    for number, row in enumerate(rows):
        if row.keys() != rows[0].keys():
            raise InputError(f"row {number} of the table has the keys {list(row)}, and not {list(rows[0])}")
    return [str(key) for key in rows[0]], [[value_text(row[key], key) for key in rows[0]] for row in rows]


def sweep(case: CaseLike, table: Any = None, output: Optional[PathLike] = None, *,
          refine: Optional[int] = None, settings: Settings = None, overwrite: bool = False,
          jobs: Optional[int] = None, threads: Optional[int] = None,
          progress: Optional[bool] = None) -> Table:
    """Runs a case for each row of a table whose columns are keys, several at a time.

    `refine=3` runs three spacings instead. `output` is as for `run`; the same call again goes on where it was
    stopped. A member that fails gives a warning, its status, and NaN for its measurements.
    """
    if (table is None) == (refine is None):
        raise InputError("a sweep needs either a table or refine=3")
    source = Source.of(case, settings)
    keys, rows = ([], []) if table is None else _variations(table)
    # The case alone may lack a key that the table gives.
    folder, scratch = choose_folder(output, source.parsed(dict(zip(keys, rows[0])) if rows else None))
    program = [sys.executable, "-I", "-S", "-c", MEMBER, str(Path(core.__file__).parent)]
    with FILE_LOCK, source.tidying_errors(), progress_bar(source.file.stem, refine or len(rows),
                                                          progress) as move_bar:
        is_unfinished = core.sweep_into(
            source.text, source.file, source.settings, keys, rows, checked_count(refine, "refine"), folder,
            overwrite, checked_count(jobs, "jobs"), checked_count(threads, "threads"), program, move_bar,
            lambda text: warn(source.tidy(text).rstrip(), 2))
    if is_unfinished:
        raise SolverError("a signal stopped members of the sweep; with output=, the same call goes on")
    return Table(load_sweep(folder), scratch)
