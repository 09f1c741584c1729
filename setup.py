"""The wheel: the Python package and both programs, for the libraries of the machine that builds it."""
import os
import re
import sys
from pathlib import Path

from setuptools import find_packages
from skbuild import setup

options = ["-DISPH_MPI=OFF", "-DISPH_TESTS=OFF", "-DCMAKE_UNITY_BUILD=ON", "-DCMAKE_UNITY_BUILD_BATCH_SIZE=0",
           f"-DISPH_PYTHON={sys.executable}", "-DISPH_PYTHON_DIR=scripts"]
if Path(sys.base_prefix, "conda-meta").is_dir():
    options.append(f"-DCMAKE_PREFIX_PATH={sys.base_prefix}")
# A compiler can take 1.5 GB.
memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
jobs = max(1, min(len(os.sched_getaffinity(0)), memory // 1_500_000_000))
os.environ.setdefault("CMAKE_BUILD_PARALLEL_LEVEL", str(jobs))

setup(
    name="isph",
    version=re.findall(r"project\(isph VERSION (\S+)", Path("CMakeLists.txt").read_text())[0],
    description="Simulates drops, wetting and capillary flow with incompressible SPH",
    license="MIT",
    python_requires=">=3.9",
    install_requires=["h5py", "matplotlib>=3.6", "numpy", "pillow>=9.1", "scikit-image", "scipy", "tqdm"],
    package_dir={"": "scripts"},
    packages=find_packages("scripts", include=["isph*"]),
    package_data={"isph": ["py.typed", "_core.pyi"]},
    entry_points={"console_scripts": ["isph-post = isph.commands:main"]},
    cmake_args=options,
)
