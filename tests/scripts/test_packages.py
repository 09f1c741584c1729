"""What the scripts ask of apt."""
import pytest


@pytest.fixture
def install(system):
    def run(*packages, installed="", version="99", status=0):
        system.command("dpkg-query", f'[[ " {installed} " == *" ${{@: -1}} "* ]] && echo installed')
        system.command("apt-cache", f"echo '  Candidate: {version}'")
        system.command("apt-get")
        system.command("sudo", '"$@"')
        system.command("dpkg", '[[ $(printf "%s\\n" "$2" "$4" | sort -V | head -1) != "$4" ]]')
        script = f'source "{system.scripts}/common.sh"; install_missing {" ".join(packages)}'
        errors = system.run("bash", "-c", script, status=status).stderr
        return [call for call in system.calls("apt-get") if " install " in call], errors

    return run


def test_apt_may_remove_nothing(install):
    (call,), _ = install("cmake", "python3-vtk9", installed="cmake")
    assert "--no-remove" in call and "python3-vtk9" in call and "cmake" not in call


def test_paraview_stands_in_for_the_package_that_would_replace_it(install):
    assert install("python3-vtk9", installed="python3-paraview")[0] == []


def test_a_system_that_is_too_old_is_left_as_it_is(install):
    calls, errors = install("g++", "libhwy-dev", version="0.16.0-2", status=1)
    assert calls == [] and "libhwy-dev 0.16.0-2" in errors and "conda-forge" in errors
