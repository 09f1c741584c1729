"""From Python's values to the texts that the solver reads, so that all its checks hold."""
import json
import math
import os
import re
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional, Union

import numpy as np

from ..errors import CaseWarning, InputError
from .core import core

PathLike = Union[str, os.PathLike]
CaseLike = Union[PathLike, Mapping[str, Any]]
Settings = Optional[Mapping[str, Any]]
# A number in SI, or a text such as "10 ms".
Amount = Union[float, str]

MOST_THREADS = 1024
# It names a case that has no file. The paths in such a case start from the working folder.
NAMELESS = Path("case")


def _plain(value: Any, key: str) -> Any:
    if isinstance(value, Mapping):
        return {str(name): _plain(entry, f"{key}.{name}".lstrip(".")) for name, entry in value.items()}
    if isinstance(value, (np.ndarray, np.generic)):
        value = value.tolist()
    if isinstance(value, (list, tuple)):
        return [_plain(entry, f"{key}.{index}") for index, entry in enumerate(value)]
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if value is None or isinstance(value, (str, int, float)):
        return value
    raise InputError(f"{key}: found a {type(value).__name__}, expected a number, a text, a list or a dict")


def value_text(value: Any, key: str) -> str:
    """As YAML, of which JSON is a part. A text is taken to be YAML already."""
    return value if isinstance(value, str) else json.dumps(_plain(value, key), ensure_ascii=False)


def setting_texts(settings: Settings) -> list[str]:
    if not isinstance(settings, (Mapping, type(None))):
        raise InputError(f"settings: found {settings!r}, expected a dict such as {{'spacing': '0.1 mm'}}")
    return [f"{key}={value_text(value, key)}" for key, value in (settings or {}).items()]


@dataclass(frozen=True)
class Source:
    """A case with its settings, read once."""

    text: bytes
    file: Path
    settings: list[str]

    @classmethod
    def of(cls, case: CaseLike, settings: Settings) -> "Source":
        if isinstance(case, Mapping):
            return cls(value_text(case, "").encode(), NAMELESS, setting_texts(settings))
        if not isinstance(case, (str, os.PathLike)) or "\n" in str(case):
            raise InputError("a case is the path of a YAML file, or a dict")
        return cls(core.read_case_file(Path(case)), Path(case), setting_texts(settings))

    def tidy(self, message: str) -> str:
        """Without places in a text that the user never saw."""
        return re.sub(rf"\b{NAMELESS}:\d+:\d+: ", "", message) if self.file is NAMELESS else message

    @contextmanager
    def tidying_errors(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise InputError(self.tidy(str(error))) from None

    def parsed(self, more: Settings = None) -> "core.Case":
        with self.tidying_errors():
            return core.Case(self.text, self.file, self.settings + setting_texts(more))


def amount(value: Amount, name: str, unit: Optional[str] = None) -> tuple[float, str]:
    """In SI, and its unit if it had one."""
    try:
        number, found = core.quantity(value) if isinstance(value, str) else (float(value), "")
    except (TypeError, ValueError) as error:
        raise InputError(f"{name}: found {value!r}, expected a number: {error}") from None
    if not math.isfinite(number) or (unit and found and found != unit):
        raise InputError(f"{name}: found {value!r}, expected a finite value{f' in {unit}' if unit else ''}")
    return number, found


def checked_count(value: Optional[int], name: str, most: int = MOST_THREADS) -> Optional[int]:
    if value is None:
        return None
    if not (isinstance(value, (int, np.integer)) and 1 <= value <= most):
        raise InputError(f"{name}: found {value!r}, expected a whole number from 1 to {most}")
    return int(value)


def warn(text: str, depth: int = 1) -> None:
    """It shows the user's line, which is `depth` calls above the caller of this."""
    warnings.warn(text, CaseWarning, stacklevel=2 + depth)
