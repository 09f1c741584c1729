"""Kills, full disks, readers and rivals cost a run nothing."""
import contextlib
import fcntl
import itertools
import json
import os
import random
import re
import resource
import shutil
import signal
import time

import h5py
import pytest
from run_folder import results, rows, saved_step, snapshot_bits, summary, wait_for, wait_for_steps

# With a checkpoint after every step, most of the time goes into writing.
BUSY = ["--set=time.end=12ms", "--set=output={every: 2 ms, series_every: 1 ms, checkpoint_every: 1e-6}",
        "--threads=1", "--resume"]


@pytest.fixture
def busy(isph):
    return ["run", *isph.tiny, *BUSY, "--output", "out"]


@pytest.fixture
def unbroken(isph):
    isph("run", *isph.tiny, *BUSY, "--output", "whole")
    return results(isph.folder / "whole")


def assert_sound(folder, unbroken, torn_rows=False):
    """Every file that is there opens, and holds what the unbroken run has."""
    for file in folder.glob("snapshot_*.hdf"):
        assert snapshot_bits(file) == unbroken[file.name]
    if (folder / "snapshots.hdf.series").exists():
        for entry in json.loads((folder / "snapshots.hdf.series").read_text())["files"]:
            assert (folder / entry["name"]).exists()
    for name in ["series.csv", "drops.csv"]:
        text = (folder / name).read_text() if (folder / name).exists() else ""
        assert unbroken[name].startswith(text)
        assert torn_rows or text == "" or text.endswith("\n")
    if (folder / "summary.json").exists():
        assert summary(folder)["status"] in ("running", "interrupted", "finished")


def survive_kills(isph, busy, unbroken, count, attempt):
    """Resumes until `attempt` has killed the program `count` times, in as many runs as that takes."""
    out = isph.folder / "out"
    kills, saved = 0, -1
    while kills < count:
        status = attempt()
        assert status in (0, -signal.SIGKILL)
        if status == 0:
            assert results(out) == unbroken
            shutil.rmtree(out)
            saved = -1
            continue
        kills += 1
        assert_sound(out, unbroken, torn_rows=True)
        assert saved_step(out) >= saved
        saved = saved_step(out)
    isph(*busy)
    assert results(out) == unbroken


def test_fifty_kills_at_seeded_moments_lose_nothing(isph, busy, unbroken):
    moments = random.Random(8)
    duration = summary(isph.folder / "whole")["wall_seconds"]

    def attempt():
        with isph.running(*busy) as run:
            run.stdout.readline()
            time.sleep(moments.uniform(0, duration / 3))
            run.kill()
            return run.wait()

    survive_kills(isph, busy, unbroken, 50, attempt)


def test_fifty_kills_inside_writes_and_renames_lose_nothing(isph, busy, unbroken, faults):
    # Each of the first calls in turn, which prepare or repair the folder, and then any.
    moments = random.Random(9)
    calls = itertools.chain(range(1, 16), iter(lambda: moments.randint(1, 70), None))

    def attempt():
        with isph.running(*busy, env=faults(KILL_AT=next(calls))) as run:
            return run.wait()

    survive_kills(isph, busy, unbroken, 50, attempt)


@pytest.mark.parametrize("call", [1, 2, 4, 6, 9, *random.Random(4).sample(range(10, 100), 7)])
def test_a_full_disk_leaves_the_output_intact_and_resumable(isph, busy, unbroken, faults, call):
    out = isph.folder / "out"
    errors = isph(*busy, env=faults(FULL_AT=call), status=4).stderr
    assert re.fullmatch(r"(warning: .*\n)*error: cannot write out/\S+: No space left on device\n", errors)
    assert_sound(out, unbroken)
    assert not list(out.glob("*.partial"))
    saved = saved_step(out)

    isph(*busy, env=faults(FULL_AT=0), status=4)
    assert_sound(out, unbroken)
    assert saved_step(out) == saved
    isph(*busy)
    assert results(out) == unbroken


def test_a_limit_on_file_size_is_a_full_disk(isph, busy, unbroken):
    out = isph.folder / "out"
    isph(*busy, "--max-wall-time", "1ms", status=75)
    limit = (out / "checkpoint.h5").stat().st_size // 2
    done = isph(*busy, status=4, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)))
    assert "File too large" in done.stderr
    assert_sound(out, unbroken)
    assert saved_step(out) == 1
    isph(*busy)
    assert results(out) == unbroken


def test_readers_neither_disturb_a_run_nor_meet_a_part_of_a_file(isph, busy):
    longer = [*busy[:-2], "--set", "time.end=30ms", "--output"]
    isph(*longer, "whole")
    unbroken = results(isph.folder / "whole")
    out = isph.folder / "out"
    with contextlib.ExitStack() as held, isph.running(*longer, out) as run:
        wait_for((out / "summary.json").exists, run)
        looks = 0
        while run.poll() is None or looks == 0:
            looks += 1
            assert summary(out)["particles"] > 0
            assert unbroken["series.csv"].startswith((out / "series.csv").read_text())
            latest = json.loads((out / "snapshots.hdf.series").read_text())["files"][-1]["name"]
            assert snapshot_bits(out / latest) == unbroken[latest]
            # These stay open, with HDF5's locks, while the run replaces them.
            for file in [out / latest, out / "checkpoint.h5"] if looks < 100 else []:
                with contextlib.suppress(FileNotFoundError):
                    held.enter_context(h5py.File(file))
    assert run.returncode == 0
    assert results(out) == unbroken


def test_a_running_folder_cannot_be_resumed_until_its_run_is_dead(isph):
    out = isph.folder / "out"
    endless = ["run", *isph.endless, "--output", out, "--resume", "--threads", "1"]
    with isph.running(*endless, "--set", "output.checkpoint_every=10ms") as first:
        wait_for_steps(out, first)
        assert "another run" in isph(*endless, status=2).stderr
        assert first.poll() is None
    isph(*endless, "--max-wall-time", "1ms", status=75)
    times = [float(row["time"]) for row in rows(out / "series.csv")]
    assert times == pytest.approx([0.01 * row for row in range(len(times))])


def test_of_runs_that_start_together_one_gets_the_folder(isph):
    with contextlib.ExitStack() as stack:
        arguments = ["run", *isph.endless, "--output", "out", "--resume", "--threads", "1"]
        runs = [stack.enter_context(isph.running(*arguments)) for _ in range(4)]
        started = [run for run in runs if run.stdout.readline()]
        assert len(started) == 1
        assert [run.wait() for run in runs if run not in started] == [2, 2, 2]


def test_the_lock_on_a_folder_covers_no_byte_of_the_log(isph):
    """On SMB shares, locked bytes cannot be read."""
    with isph.running("run", *isph.endless, "--output", "out") as process:
        wait_for_steps(isph.folder / "out", process)
        with open(isph.folder / "out" / "run.log") as log:
            fcntl.flock(log, fcntl.LOCK_SH | fcntl.LOCK_NB)
            fcntl.lockf(log, fcntl.LOCK_SH | fcntl.LOCK_NB, 1 << 40)
        assert "another run" in isph("run", *isph.endless, "--output", "out", "--resume", status=2).stderr


def test_a_checkpoint_that_another_program_has_locked_is_read(isph):
    isph("run", *isph.tiny, "--output", "out")
    with open(isph.folder / "out" / "checkpoint.h5", "r+b") as checkpoint:
        fcntl.flock(checkpoint, fcntl.LOCK_EX)
        done = isph("run", *isph.tiny, "--output", "out", "--resume", "--set", "time.end=4ms",
                    env=os.environ | {"HDF5_USE_FILE_LOCKING": "TRUE"})
    assert "Resuming" in done.stdout and "damaged" not in done.stderr
