"""The command line of isph-post."""
import argparse
import math
import sys
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any, Optional

import numpy as np

from . import __version__
from .errors import CaseWarning, FitError, IsphError, ResultsError
from .fitting.fit import fit
from .post.movie import write_movie
from .post.report import write_run_report, write_sweep_report
from .post.run import Run, load
from .post.surface_files import write_surfaces
from .post.sweep import load_sweep
from .post.view import DEFAULT_AZIMUTH, DEFAULT_ELEVATION

# As for isph itself, and the shell's status for Ctrl-C.
FAILED, BAD_INPUT, CANNOT_WRITE, NO_MODULE, INTERRUPTED = 1, 2, 4, 70, 130


def _between(kind: type, low: float, high: float) -> Callable[[str], Any]:
    def parse(text: str) -> Any:
        try:
            value = kind(text)
        except ValueError:
            value = math.nan
        if not low <= value <= high:
            noun = "a whole number" if kind is int else "a number"
            raise argparse.ArgumentTypeError(f"found '{text}', expected {noun} from {low:g} to {high:g}")
        return value
    return parse


def _pair(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not (name and equals):
        raise argparse.ArgumentTypeError(f"found '{text}', expected a name, = and a value")
    return name.strip(), value.strip()


def _add_fit(command: argparse.ArgumentParser) -> None:
    command.add_argument("case", type=Path, metavar="CASE", help="the case file, whose values are the start")
    command.add_argument("data", type=Path, metavar="DATA",
                         help="a CSV file with time and measurements, or an outline as z and r or x")
    for name, form, text in (("--parameter", "KEY=LOW,HIGH", "a key to adjust, and its bounds"),
                             ("--set", "KEY=VALUE", "changes a key, as for isph run"),
                             ("--column", "HEADING=NAME", "says which measurement a column of the data is")):
        command.add_argument(name, type=_pair, action="append", default=[], required=name == "--parameter",
                             metavar=form, help=f"{text}; may be repeated")
    command.add_argument("--jobs", type=_between(int, 1, 1024), metavar="N", help="runs at once")
    command.add_argument("--output", type=Path, metavar="FOLDER",
                         help="where fit.html and fit.json go (default: results/<case name>_fit)")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="isph-post", description="Turns the results of isph into things to "
                                     "look at. The run may still be going.")
    parser.add_argument("--version", action="version", version=f"isph-post {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)

    def command(name: str, text: str, kind: str, output: str) -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=text, description=f"Writes {text}.")
        added.add_argument("directory", type=Path, metavar="DIR",
                           help="the results of isph run or isph sweep")
        added.add_argument("--output", type=Path, metavar=kind, help=output)
        return added

    report = command("report", "one HTML page, and its figures as PNG and PDF", "FOLDER",
                     "where report.html and figures/ go (default: DIR)")
    surface = command("surface", "closed triangle surfaces for ParaView and Blender", "FOLDER",
                      "where they go (default: DIR/surfaces)")
    movie = command("movie", "an animation", "FILE",
                    "a .gif, or with ffmpeg an .mp4 (default: DIR/movie.gif)")
    for added, default in ((report, "the last"), (surface, "all")):
        added.add_argument("--snapshot", type=int, metavar="N",
                           help=f"the number in the snapshot's name, or -1 for the last (default: {default})")
    report.add_argument("--across", choices=["x", "y", "z"], help="the axis at right angles to the section")
    surface.add_argument("--whole", action="store_true", help="add the images in the mirror planes")
    surface.add_argument("--scale", type=_between(float, 1e-9, 1e12), default=1.0, metavar="FACTOR",
                         help="multiplies lengths: 1000 gives millimetres (default: 1, metres)")
    movie.add_argument("--width", type=_between(int, 100, 3840), default=640, metavar="PIXELS",
                       help="(default: 640)")
    movie.add_argument("--fps", type=_between(float, 0.1, 120), default=12.0,
                       help="frames a second (default: 12)")
    movie.add_argument("--frames", type=_between(int, 2, 1e6), default=200, metavar="N",
                       help="the most frames; snapshots are skipped evenly (default: 200)")
    for added in (report, movie):
        added.add_argument("--azimuth", type=_between(float, -360,
                                                      360), default=DEFAULT_AZIMUTH, metavar="DEGREES",
                           help="turns the camera round the vertical (default: %(default)g)")
        added.add_argument("--elevation", type=_between(float, -90, 90), default=DEFAULT_ELEVATION,
                           metavar="DEGREES", help="raises the camera (default: %(default)g)")
    text = "the values of a case's keys that explain a measurement"
    _add_fit(commands.add_parser("fit", help=text, description=f"Finds {text}."))
    return parser


def _warn(text: str) -> None:
    print(f"warning: {text}", file=sys.stderr)


def _chosen(run: Run, number: Optional[int]) -> list[Path]:
    paths = run.snapshots.paths
    if number is None:
        return paths
    found = paths[number:][:1] if -len(paths) <= number < 0 else [
        path for path in paths if path.name == f"snapshot_{number:06}.hdf"]
    if not found:
        last = f"the last is {paths[-1].name}" if paths else "it has none yet"
        raise ResultsError(f"{run.directory} has no snapshot {number}: {last}")
    return found


def _process(run: Run, options: argparse.Namespace, output: Optional[Path]) -> str:
    if options.command == "report":
        across = options.across and "xyz".index(options.across)
        page = write_run_report(run, _chosen(run, options.snapshot), output or run.directory, across,
                                (options.azimuth, options.elevation), _warn)
        return f"Open {page} in a browser."
    if not run.snapshots:
        raise ResultsError(f"{run.directory} holds no snapshot yet")
    if options.command == "surface":
        return write_surfaces(run, _chosen(run, options.snapshot), output or run.directory / "surfaces",
                              options.whole, options.scale, _warn)
    paths = run.snapshots.paths
    stride = int(np.ceil((len(paths) - 1) / (options.frames - 1))) or 1
    return write_movie(run, paths[:-1:stride] + paths[-1:], output or run.directory / "movie.gif",
                       options.width, options.fps, (options.azimuth, options.elevation), _warn)


def _process_sweep(options: argparse.Namespace) -> None:
    sweep = load_sweep(options.directory)
    if options.command == "report":
        print(f"Open {write_sweep_report(sweep, options.output or sweep.directory)} in a browser.")
        return
    started = [folder for folder in sweep.folders if any(folder.glob("snapshot_*.hdf"))]
    if not started:
        raise ResultsError(f"no run of the sweep in {sweep.directory} has a snapshot yet")
    for folder in started:
        output = options.output
        if output:
            is_file = options.command == "movie"
            output = output.with_stem(f"{output.stem}_{folder.name}") if is_file else output / folder.name
        print(_process(load(folder), options, output), flush=True)


def _fit(options: argparse.Namespace) -> int:
    with warnings.catch_warnings():
        warnings.simplefilter("always", CaseWarning)
        warnings.showwarning = lambda message, *_, **__: _warn(str(message))
        found = fit(options.case, options.data, {key: pair.split(",") for key, pair in options.parameter},
                    settings=dict(options.set), columns=dict(options.column), jobs=options.jobs)
    print("\n".join(found.lines()))
    print(f"Open {found.save(options.output or Path('results', f'{options.case.stem}_fit'))} in a browser.")
    return 0 if found.ok else FAILED


def main(arguments: Optional[list[str]] = None) -> int:
    options = _parser().parse_args(arguments)
    try:
        if options.command == "fit":
            return _fit(options)
        if (options.directory / "sweep.json").exists():
            _process_sweep(options)
        else:
            print(_process(load(options.directory), options, options.output))
    except IsphError as error:
        print(f"error: {error}", file=sys.stderr)
        return FAILED if isinstance(error, FitError) else BAD_INPUT
    except ModuleNotFoundError as error:
        print(f"error: {error}", file=sys.stderr)
        return NO_MODULE
    except OSError as error:
        hint = ". --output names another place" if error.filename else ""
        print(f"error: cannot write {error.filename or 'the output'}: {error.strerror}{hint}",
              file=sys.stderr)
        return CANNOT_WRITE
    except KeyboardInterrupt:
        return INTERRUPTED
    return 0
