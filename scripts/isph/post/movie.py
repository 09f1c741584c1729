"""`isph-post movie`: the shaded view over time, from a fixed camera."""
import errno
import itertools
import shutil
import subprocess
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from PIL import Image

from .captions import captioned
from ..errors import ResultsError
from .files import replacing
from .run import Run, Warn, readable
from .scene import view_box
from .units import fitting_unit
from .view import View
from .walls import read_walls, walls_at

# How long the last frame of a GIF stays before it starts again, in milliseconds.
PAUSE = 1000


def write_movie(run: Run, paths: list[Path], file: Path, width: int, rate: float, camera: tuple[float, float],
                warn: Warn) -> str:
    """A frame for each of these snapshots, `rate` to the second. Returns a line for the user."""
    writer = {".gif": _write_gif, ".mp4": _write_mp4}.get(file.suffix.lower())
    if not writer:
        raise ResultsError(f"cannot tell the format of {file}: its name must end in .gif or .mp4")
    if writer is _write_mp4 and not shutil.which("ffmpeg"):
        raise ResultsError("MP4 needs the program ffmpeg, which is not on PATH. A GIF needs nothing")
    times = {}

    def noted() -> Iterator:
        for snapshot in readable(paths, warn):
            times[snapshot.path] = snapshot.time
            yield snapshot

    walls = read_walls(run)
    box = view_box(noted(), run.conditions.domain, walls=walls)
    if box is None:
        raise ResultsError(f"no snapshot in {run.directory} holds liquid")
    view = View(run.conditions, box, width, *camera)
    clock = fitting_unit("s", max(times.values()))
    frames = (captioned(view.draw(snapshot, walls_at(walls, snapshot)), clock.text(snapshot.time),
                        view.pixels_per_metre) for snapshot in readable(times, warn))
    with replacing(file) as temporary:
        writer(frames, temporary, rate)
    end = clock.text(max(times.values()))
    return f"Wrote {file}: {len(times)} frame{'s' * (len(times) > 1)}, up to t = {end}."


def _write_gif(frames: Iterator[Image.Image], file: Path, rate: float) -> None:
    pictures = [frame.quantize(255, dither=Image.Dither.NONE) for frame in frames]
    # Browsers slow down frames shorter than 20 ms.
    durations = [max(round(1000 / rate), 20)] * (len(pictures) - 1) + [PAUSE]
    pictures[0].save(file, save_all=True, append_images=pictures[1:], loop=0,
                     duration=durations if len(pictures) > 1 else PAUSE)


def _write_mp4(frames: Iterator[Image.Image], file: Path, rate: float) -> None:
    first = next(frames)
    command = [
        "ffmpeg", "-loglevel", "error", "-y", "-f", "rawvideo", "-pixel_format", "rgb24", "-video_size",
        f"{first.width}x{first.height}", "-framerate",
        str(rate), "-i", "-", "-pix_fmt", "yuv420p", f"file:{file}"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stderr=subprocess.PIPE) as encoder:
        assert encoder.stdin
        with suppress(BrokenPipeError):  # its own message says more
            for frame in itertools.chain([first], frames):
                encoder.stdin.write(frame.tobytes())
        complaint = encoder.communicate()[1].decode(errors="replace").strip()
    if encoder.returncode:
        raise OSError(errno.EIO, f"ffmpeg failed: {complaint}")
