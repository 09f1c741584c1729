import os
import shutil
import subprocess
from pathlib import Path

import pytest

HERE = Path(__file__).resolve().parent
PROGRAM = Path(os.environ.get("ISPH", HERE.parents[1] / "build" / "isph")).resolve()
# Only a build with MPI has this program.
UNIT_TESTS = PROGRAM.parent / "tests" / "test_mpi"

# For Open MPI: there may be more ranks than cores, and a rank that waits must leave its core to the others.
ENVIRONMENT = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_mpi_yield_when_idle": "1",
    # Shared memory alone, which also saves the search for a network at each start.
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_btl_vader_single_copy_mechanism": "none",
    # After a failure the launcher would otherwise wait twice for a second.
    "OMPI_MCA_odls_base_sigkill_timeout": "0",
    "OMP_NUM_THREADS": "1",
}


class Launcher:
    """Starts programs on several ranks, in a folder of the test's own."""

    program = PROGRAM
    unit_tests = UNIT_TESTS
    cases = HERE / "cases"

    def __init__(self, folder):
        self.folder = folder

    def start(self, ranks, *command, **environment):
        launcher = ["mpirun", "--oversubscribe", "--bind-to", "none", "-n", str(ranks)] if ranks > 1 else []
        return subprocess.Popen([*launcher, *command], cwd=self.folder, text=True, stdin=subprocess.DEVNULL,
                                stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                                env={**os.environ, **ENVIRONMENT, **environment})

    @staticmethod
    def finish(job, status=0):
        """Returns all that the job printed."""
        try:
            output, _ = job.communicate(timeout=300)
        finally:
            job.terminate()
        assert job.returncode == status, output
        return output

    def start_run(self, ranks, case, output, *settings, options=(), **environment):
        words = [f"--set={setting}" for setting in settings]
        return self.start(ranks, PROGRAM, "run", self.cases / f"{case}.yaml", "--output", output, *words,
                          *options, **environment)

    def run(self, *arguments, status=0, **options):
        return self.finish(self.start_run(*arguments, **options), status)


@pytest.fixture
def mpi(tmp_path):
    if not UNIT_TESTS.exists() or not shutil.which("mpirun"):
        pytest.skip("isph was built without MPI")
    return Launcher(tmp_path)
