"""What can go wrong. Each message names the cause."""
from typing import TYPE_CHECKING, Optional

if TYPE_CHECKING:
    from .post.run import Run


class IsphError(Exception):
    pass


class InputError(IsphError, ValueError):
    """A bad case, table or argument, found before anything is written."""


class SolverError(IsphError):
    """The solution diverged, or the case asks for what no liquid can do."""

    # From `isph.run`: the results up to the last good state.
    run: Optional["Run"] = None


class WriteError(IsphError, OSError):
    """The solver could not write a file."""


class FitError(IsphError):
    """No values of the parameters could be compared with the data."""


class ResultsError(IsphError):
    """The results cannot be read, or do not hold what was asked for."""


class DamagedFile(ResultsError):
    """One file is unreadable. The others may still be of use."""


class CaseWarning(UserWarning):
    """A reason to doubt a result."""
