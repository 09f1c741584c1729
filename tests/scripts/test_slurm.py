"""The job scripts, with stand-ins for Slurm that pass no environment on, as under SBATCH_EXPORT=NONE."""
import pytest

SBATCH = """
tasks=0
while [[ $1 == --* ]]; do
  if [[ $1 == --array=* ]]; then tasks=$((${1##*-} + 1)); fi
  shift
done
if ((tasks > 4 || $(grep -c ^sbatch calls) > 9)); then exit 1; fi
job() { env -i PATH="$PATH" SLURM_CPUS_PER_TASK=1 "$@" >&2 || true; }
((tasks > 0)) || job "$@"
for ((i = 0; i < tasks; ++i)); do job SLURM_ARRAY_JOB_ID=7 SLURM_ARRAY_TASK_ID=$i "$@"; done
echo 7
"""


@pytest.fixture
def slurm(system):
    system.command("sbatch", SBATCH)
    system.command("srun", 'while [[ $1 == --* ]]; do shift; done; exec "$@"')
    system.command("scontrol", "echo 'MaxArraySize            = 4'")
    return system


def submit_sweep(slurm, count, body=""):
    """Returns the members that were run."""
    slurm.command("own-isph", f'if [[ $* == *--list ]]; then seq {count}; fi\n{body}')
    slurm.run(slurm.scripts / "slurm/array.sbatch", "drop.yaml", "--table", "runs.csv", ISPH="own-isph")
    calls = [call.split() for call in slurm.calls("own-isph") if "--index" in call]
    return sorted(int(words[words.index("--index") + 1]) for words in calls)


@pytest.mark.parametrize("count", [1, 4, 11])
def test_an_array_is_submitted_once_and_runs_each_member_once(slurm, count):
    assert submit_sweep(slurm, count) == list(range(count))
    assert len(slurm.calls("sbatch")) == 2
    assert slurm.calls("own-isph")[-1] == "own-isph sweep drop.yaml --table runs.csv --collect"


def test_a_task_goes_on_after_a_failure_but_requeues_after_an_interruption(slurm):
    body = 'case $* in *"--index 0 "*) exit 1 ;; *"--index 1 "*) exit 75 ;; esac'
    assert submit_sweep(slurm, 6, body) == [0, 1, 2, 3, 4]
    assert slurm.calls("scontrol")[1:] == ["scontrol requeue Incomplete 7_1"]


def test_a_signal_between_two_members_requeues_the_task(slurm):
    signal_in_first = 'if [[ $* == *"--index 0 "* ]]; then kill -USR1 $PPID; fi'
    assert submit_sweep(slurm, 6, signal_in_first) == [0, 1, 2, 3, 5]
    assert slurm.calls("scontrol")[1:] == ["scontrol requeue Incomplete 7_0"]


def test_a_task_never_submits(slurm):
    slurm.run(slurm.scripts / "slurm/array.sbatch", "drop.yaml", status=2, SLURM_ARRAY_TASK_ID="0")
    assert not slurm.calls("sbatch")


@pytest.mark.parametrize("script", ["requeue", "mpi"])
@pytest.mark.parametrize("status", [0, 3, 75])
def test_only_an_interrupted_job_that_was_not_cancelled_is_requeued(slurm, script, status):
    slurm.command("isph", f"exit {status}")
    slurm.run("bash", slurm.scripts / f"slurm/{script}.sbatch", "drop.yaml", status=status, SLURM_JOB_ID="9",
              SLURM_CPUS_PER_TASK="1")
    assert slurm.calls("scontrol") == (["scontrol requeue Incomplete 9"] if status == 75 else [])
