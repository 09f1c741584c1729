"""`isph.run`."""
from typing import Optional

from ..errors import InputError, SolverError
from ..post.run import Run, load
from .cases import CaseLike, PathLike, Settings, Source, checked_count, warn
from .core import FILE_LOCK, core
from .folders import choose_folder
from .progress import progress_bar


def run(case: CaseLike, output: Optional[PathLike] = None, *, settings: Settings = None,
        overwrite: bool = False, resume: bool = False, threads: Optional[int] = None,
        progress: Optional[bool] = None) -> Run:
    """Runs a case, given as the path of its file or as a dict, and returns its results.

    They go into the folder `output`, or that of the case's `output.directory`. With neither they go into a
    temporary folder, which lasts as long as the `Run`. `settings` changes keys, as in
    `{"walls.floor.contact_angle": 120}`. Ctrl-C saves a checkpoint, from which `resume=True` goes on.
    """
    if overwrite and resume:
        raise InputError("overwrite=True and resume=True exclude each other")
    source = Source.of(case, settings)
    setup = source.parsed()
    folder, scratch = choose_folder(output, setup)
    if resume and scratch:
        raise InputError("resume=True needs the output= of the run to go on with")
    with FILE_LOCK, source.tidying_errors(), progress_bar(source.file.stem, setup.end, progress) as move_bar:
        status = core.run_into(setup, folder, overwrite, resume, checked_count(threads, "threads"), move_bar,
                               lambda text: warn(source.tidy(text), 2))
        if status != "diverged":
            move_bar(setup.end)
    results = load(folder).kept_by(scratch)
    if status == "diverged":
        raise _divergence(results)
    return results


def _divergence(results: Run) -> SolverError:
    error = SolverError(results.summary["failure"])
    error.run = results
    return error
