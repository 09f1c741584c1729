# Shared by the scripts beside it, which source it. It moves to the top of the project.
set -euo pipefail
cd "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/.."

build_packages=(
  g++ cmake ninja-build libeigen3-dev libfmt-dev libhdf5-dev libhwy-dev libnanoflann-dev
  libyaml-cpp-dev libmuparser-dev libcli11-dev nlohmann-json3-dev zlib1g-dev pybind11-dev python3-dev
)
post_packages=(
  python3-h5py python3-matplotlib python3-numpy python3-pil python3-scipy python3-skimage python3-tqdm
)
wheel_packages=(git python3-pip python3-setuptools python3-skbuild python3-venv python3-wheel)
mpi_packages=(
  pkg-config libopenmpi-dev openmpi-bin libhdf5-openmpi-dev libpetsc-real-dev libtrilinos-zoltan-dev
)
test_packages=(
  "${post_packages[@]}" catch2 python3-jsonschema python3-pandas python3-pytest python3-vtk9 python3-yaml
)
lint_packages=(clang-format clang-tidy libomp-dev flake8 mypy)
declare -A least_versions=(
  [cmake]=3.21 [libhwy-dev]=1.0.3 [libpetsc-real-dev]=3.16 [python3-matplotlib]=3.6 [python3-pil]=9.1
)
# ParaView's Python has the VTK modules too, and the two packages cannot both be installed.
declare -A stand_ins=([python3-vtk9]=python3-paraview)

# Whether the active conda environment holds the libraries, as that of environment.yml does.
uses_conda() { [[ -n ${CONDA_PREFIX:-} && -d $CONDA_PREFIX/include/hwy && -d $CONDA_PREFIX/include/CLI ]]; }
# On other systems nothing is installed, and CMake names what is missing.
uses_debian_packages() { ! uses_conda && command -v dpkg-query >/dev/null; }

# Debian's Python packages belong to its own interpreter, which may not be the first on PATH.
python=/usr/bin/python3
uses_debian_packages || python=python3

as_root() { if ((EUID == 0)); then "$@"; else sudo "$@"; fi; }

is_installed() { [[ $(dpkg-query -W -f '${db:Status-Status}' "$1" 2>/dev/null) == installed* ]]; }

# Fails, naming them, if this system's builds of any of the named packages are too old.
require_versions() {
  local package version status=0
  for package in "$@"; do
    [[ -v least_versions[$package] ]] || continue
    version=$(LC_ALL=C apt-cache policy "$package" | sed -n 's/^ *Candidate: \([0-9]*:\)\{0,1\}\([0-9].*\)/\2/p')
    if [[ -n $version ]] && dpkg --compare-versions "$version" lt "${least_versions[$package]}"; then
      echo "error: this system has $package $version, and isph needs ${least_versions[$package]}" >&2
      status=1
    fi
  done
  ((status == 0)) || echo "Nothing was installed. See 'With conda-forge' in docs/install.md." >&2
  return $status
}

# Installs packages by name or from a file, and fails rather than remove any.
install_packages() {
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-remove --no-install-recommends "$@"
}

# Installs those of the named Debian packages that are missing. Needs root or sudo only if some are.
install_missing() {
  uses_debian_packages || return 0
  local package missing=()
  for package in "$@"; do
    is_installed "$package" || is_installed "${stand_ins[$package]:-$package}" || missing+=("$package")
  done
  ((${#missing[@]})) || return 0

  if ((EUID != 0)) && ! command -v sudo >/dev/null; then
    echo "error: there is no sudo. As root, run: apt-get install ${missing[*]}" >&2
    echo "Without root, see 'With conda-forge' in docs/install.md." >&2
    return 1
  fi
  echo "Installing ${missing[*]}"
  # One broken source fails the update, though the packages may well come from another.
  as_root apt-get update -qq || true
  require_versions "$@" || return 1
  install_packages "${missing[@]}"
}

# Under sudo, runs a command as the user who called it if the project is theirs, so that what it makes is too.
as_owner() {
  if ((EUID == 0)) && [[ ${SUDO_UID:-0} != 0 && $(stat -c %u .) == "$SUDO_UID" ]]; then
    runuser -u "$SUDO_USER" -- "$@"
  else
    "$@"
  fi
}

# One job for each CPU, but no more than there is memory for: a compiler can take 1.5 GB.
job_count() {
  local cpus by_memory
  cpus=$(env -u OMP_NUM_THREADS nproc)
  by_memory=$(awk '/^MemAvailable:/ { print int($2 / 1500000) }' /proc/meminfo)
  echo "${CMAKE_BUILD_PARALLEL_LEVEL:-$((by_memory < 1 ? 1 : by_memory < cpus ? by_memory : cpus))}"
}

# Configures and builds in build/. Arguments go to CMake.
build_release() {
  # The system's own headers and MPI would not match conda's libraries.
  if uses_conda; then set -- -DCMAKE_PREFIX_PATH="$CONDA_PREFIX" -DISPH_MPI=OFF "$@"; fi
  # A folder that plain CMake has set up keeps its generator; one from before the project moved cannot be kept.
  if grep -qsxF "CMAKE_HOME_DIRECTORY:INTERNAL=$PWD" build/CMakeCache.txt; then
    as_owner cmake -S . -B build -DCMAKE_BUILD_TYPE=Release --log-level=WARNING "$@"
  else
    as_owner rm -rf build/CMakeCache.txt build/CMakeFiles
    as_owner cmake --preset release --log-level=WARNING "$@"
  fi
  as_owner cmake --build build --parallel "$(job_count)"
}
