"""Where results go."""
import shutil
import tempfile
import weakref
from pathlib import Path
from typing import Optional

from ..errors import InputError
from .cases import PathLike
from .core import core


class Scratch:
    """A folder that is removed with the last reference to this, or when Python ends."""

    def __init__(self) -> None:
        self.path = Path(tempfile.mkdtemp(prefix="isph-"))
        weakref.finalize(self, shutil.rmtree, self.path, ignore_errors=True)


def choose_folder(output: Optional[PathLike], case: "core.Case") -> tuple[Path, Optional[Scratch]]:
    """That of the argument, or else of the case, or else a temporary one. It does not move with os.chdir."""
    if output == "":
        raise InputError("output: the path is empty")
    folder = case.own_directory if output is None else Path(output)
    if folder is not None:
        return folder.absolute(), None
    scratch = Scratch()
    return scratch.path, scratch
