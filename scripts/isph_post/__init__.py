"""The part of the package isph that reads results, under the name of the program isph-post."""
from isph import ResultsError, Run, Snapshot, Sweep, __version__, load, load_sweep

__all__ = ["ResultsError", "Run", "Snapshot", "Sweep", "__version__", "load", "load_sweep"]
