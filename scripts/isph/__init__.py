"""Runs, sweeps and fits cases of isph, and reads their results.

    run = isph.run("cases/sessile_60deg.yaml")
    run.series["floor.cap_angle"], run.snapshots[-1].points
"""
from .errors import CaseWarning, FitError, InputError, IsphError, ResultsError, SolverError, WriteError
from .fitting.fit import fit
from .fitting.result import Fit
from .post.run import Run, load
from .post.snapshot import Snapshot
from .post.sweep import Sweep, load_sweep
from .solver.running import run
from .solver.simulation import Simulation
from .solver.sweeping import Table, sweep

__version__ = "0.3.0"
__all__ = ["CaseWarning", "Fit", "FitError", "InputError", "IsphError", "ResultsError", "Run", "Simulation",
           "Snapshot", "SolverError", "Sweep", "Table", "WriteError", "fit", "load", "load_sweep", "run",
           "sweep"]
