"""The compiled module, which reading results does not need."""
import importlib
import threading
from typing import TYPE_CHECKING, Any, Optional


class _Core:
    def __getattr__(self, name: str) -> Any:
        try:
            return getattr(importlib.import_module("isph._core"), name)
        except ModuleNotFoundError as missing:
            raise ModuleNotFoundError(
                "this copy of the package isph can read results, but has no solver for this Python. Use the "
                "one in build/python after scripts/build, or install it: see docs/install.md",
                name=missing.name) from None


if TYPE_CHECKING:
    from .. import _core as core
else:
    core = _Core()

# HDF5 may be built for one thread at a time.
FILE_LOCK = threading.RLock()


def start_simulation(case: "core.Case", threads: Optional[int]) -> "core.Simulation":
    if not case.reads_earlier_runs:
        return core.Simulation(case, threads)
    with FILE_LOCK:
        return core.Simulation(case, threads)
