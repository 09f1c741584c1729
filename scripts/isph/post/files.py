"""Reading files that a run may still be writing, and writing files whole or not at all."""
import csv
import io
import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from ..errors import DamagedFile, ResultsError

# The newest layouts that this package understands.
SNAPSHOT_VERSION, SWEEP_VERSION = 2, 1


def require_known_format(path: Path, version: int, newest: int) -> None:
    if version > newest:
        raise ResultsError(f"{path} has format version {version}, and this isph-post reads up to "
                           f"{newest}. Use the isph-post that came with the isph that wrote it")


def read_text(path: Path) -> str:
    """Empty if there is no such file."""
    try:
        return path.read_text(encoding="utf-8-sig", errors="replace")
    except FileNotFoundError:
        return ""
    except OSError as error:
        raise DamagedFile(f"cannot read {path}: {error.strerror}") from error


def read_json(path: Path) -> dict[str, Any]:
    """Empty if there is no such file."""
    if not path.exists():
        return {}
    try:
        content = json.loads(read_text(path))
    except ValueError as error:
        raise DamagedFile(f"{path} is not valid JSON: {error}") from error
    if not isinstance(content, dict):
        raise DamagedFile(f"{path} is not a file that isph wrote")
    return content


def read_table(path: Path) -> dict[str, np.ndarray]:
    """The columns of a CSV file of numbers, with NaN for empty cells. A last line cut short is left out."""
    text = read_text(path)
    rows = [row for row in csv.reader(io.StringIO(text[:text.rfind("\n") + 1])) if row]
    if not rows:
        return {}
    names = rows[0]
    values = np.empty((len(rows) - 1, len(names)))
    for number, row in enumerate(rows[1:]):
        try:
            if len(row) != len(names):
                raise ValueError(f"{len(row)} cells under {len(names)} headings")
            values[number] = [float(cell or "nan") for cell in row]
        except ValueError as error:
            raise DamagedFile(f"{path}:{number + 2}: {error}") from error
    return dict(zip(names, values.T))


@contextmanager
def open_grid(path: Path) -> Iterator[h5py.File]:
    """A VTKHDF file. It takes no lock, which could disturb a run and which cluster file systems refuse."""
    try:
        with path.open("rb") as stream, h5py.File(stream, "r") as file:
            require_known_format(path, int(file.attrs.get("format_version", 1)), SNAPSHOT_VERSION)
            yield file
    except (OSError, KeyError) as error:
        raise DamagedFile(f"cannot read {path}: {getattr(error, 'strerror', None) or error}") from error


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A temporary name with the same extension, which becomes `path` if the block succeeds."""
    path.parent.mkdir(parents=True, exist_ok=True)
    temporary = path.with_name(f".{os.getpid()}.{path.name}")
    try:
        yield temporary
        temporary.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror or str(error), str(path)) from error
    finally:
        temporary.unlink(missing_ok=True)


def write_whole(path: Path, content: bytes) -> None:
    with replacing(path) as temporary:
        temporary.write_bytes(content)
