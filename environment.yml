# Everything that builds and runs isph on one machine, for those who cannot install Debian's packages.
# See docs/install.md.
name: isph
channels: [conda-forge]
dependencies:
  # isph
  - c-compiler
  - cxx-compiler
  - cmake
  - ninja
  - cli11
  - eigen
  - fmt
  - hdf5
  - libhwy
  - muparser
  - nanoflann
  - nlohmann_json
  - yaml-cpp
  - zlib
  # isph-post and the Python package
  - python
  - pybind11
  - h5py
  - matplotlib-base
  - numpy
  - pillow
  - scikit-image
  - scipy
  - tqdm
  # pip install
  - pip
  - scikit-build
  # The unit tests. scripts/test also needs jsonschema, pandas, pytest, pyyaml and vtk.
  - catch2
