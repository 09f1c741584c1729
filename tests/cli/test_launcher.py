"""The commands under mpirun. The results of shared runs are compared in tests/mpi."""
import os
import shutil
import subprocess

import pytest
from run_folder import rows, summary

SWEEP = ["--vary", "walls.floor.contact_angle=60,90", "--output", "out"]


@pytest.fixture
def on_two_ranks(isph):
    if "has no MPI" in isph("--help").stdout or not shutil.which("mpirun"):
        pytest.skip("needs a build with MPI")
    environment = {name: value for name, value in os.environ.items() if name != "OMP_NUM_THREADS"} | {
        "OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1", "TERM": "xterm",
        "OMPI_MCA_mpi_yield_when_idle": "1"}

    def launch(*arguments, status=0, through=()):
        command = ["mpirun", "--oversubscribe", "-n", "2", "--bind-to", "none", *through, isph.program,
                   *arguments]
        done = subprocess.run(command, text=True, cwd=isph.folder, env=environment, capture_output=True,
                              timeout=300)
        assert done.returncode == status, done.stderr
        return done

    return launch


def test_a_command_that_cannot_be_shared_runs_once(isph, on_two_ranks):
    assert on_two_ranks("check", *isph.tiny).stdout == isph("check", *isph.tiny).stdout
    assert on_two_ranks("new").stdout.count("Wrote") == 1


def test_a_whole_sweep_is_refused_with_one_message(isph, on_two_ranks):
    assert on_two_ranks("sweep", *isph.tiny, *SWEEP, status=2).stderr.count("without mpirun") == 1
    assert not list(isph.folder.iterdir())


def test_a_member_runs_on_all_ranks_which_share_the_cpus_and_is_collected_without_them(isph, on_two_ranks):
    log = on_two_ranks("sweep", *isph.tiny, *SWEEP, "--index", "1").stdout
    assert log.count("Member 0001") == log.count("Finished") == 1 and "\033" not in log
    ran = summary(isph.folder / "out" / "0001")
    assert ran["ranks"] == 2
    assert ran["threads"] <= max(1, len(os.sched_getaffinity(0)) // 2)
    isph("sweep", *isph.tiny, *SWEEP, "--collect")
    assert [row["status"] for row in rows(isph.folder / "out" / "sweep.csv")] == ["pending", "finished"]


@pytest.mark.parametrize("offer", [{"PMI_SIZE": "4", "PMI_RANK": "2"}, {"PMIX_RANK": "2"}])
def test_a_shell_that_srun_started_runs_every_command_alone(isph, offer):
    shell = os.environ | offer | {"SLURM_PROCID": "2", "SLURM_STEP_NUM_TASKS": "4",
                                  "SLURM_TASK_PID": str(os.getpid())}
    assert "isph" in isph("--version", env=shell).stdout
    assert "particles" in isph("check", *isph.tiny, env=shell).stdout
    isph("sweep", *isph.tiny, *SWEEP, env=shell)
    isph("run", *isph.tiny, "--output", "alone", env=shell)
    assert summary(isph.folder / "alone")["ranks"] == 1


@pytest.mark.parametrize("folder, ranks", [("out0", 2), ("out$PMIX_RANK", 1)])
def test_tasks_of_srun_share_a_run_only_if_they_ask_for_the_same(isph, on_two_ranks, folder, ranks):
    as_task = ("unset OMPI_COMM_WORLD_SIZE; export SLURM_STEP_NUM_TASKS=2 SLURM_TASK_PID=$$; "
               f'exec "$0" "$@" --output {folder}')
    on_two_ranks("run", *isph.tiny, through=["bash", "-c", as_task])
    assert [summary(path)["ranks"] for path in isph.folder.iterdir()] == [ranks] * (2 // ranks)
