#include "storage/grid_file.hpp"

#include <fmt/format.h>

#include <array>

#include "isph/core/errors.hpp"
#include "isph/storage/files.hpp"

namespace isph {

GridFile::GridFile(std::filesystem::path path, const std::vector<double>& points, CellType type,
                   const std::vector<std::int64_t>& corners)
    : path_(std::move(path)), file_(create_in_memory()) {
  for (const char* name : {"/VTKHDF", "/VTKHDF/PointData"}) {
    const Handle group(checked(H5Gcreate2(file_, name, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT)));
  }
  const std::array<std::int64_t, 2> version{1, 0};
  add_attribute("/VTKHDF", "Version", H5T_NATIVE_INT64, version.data(), version.size());
  add_text("/VTKHDF", "Type", "UnstructuredGrid");

  const std::int64_t corners_per_cell = type == CellType::quad ? 4 : 1;
  const std::int64_t cells = std::ssize(corners) / corners_per_cell;
  std::vector<std::int64_t> offsets(cells + 1);
  for (std::int64_t cell = 0; cell <= cells; ++cell) offsets[cell] = cell * corners_per_cell;
  add_array("/VTKHDF/NumberOfPoints", std::vector<std::int64_t>{std::ssize(points) / 3});
  add_array("/VTKHDF/NumberOfCells", std::vector<std::int64_t>{cells});
  add_array("/VTKHDF/NumberOfConnectivityIds", std::vector<std::int64_t>{std::ssize(corners)});
  add_array("/VTKHDF/Points", points, 3);
  add_text("/VTKHDF/Points", "units", "m");
  add_array("/VTKHDF/Connectivity", corners);
  add_array("/VTKHDF/Offsets", offsets);
  add_array("/VTKHDF/Types", std::vector<std::uint8_t>(cells, static_cast<std::uint8_t>(type)));
}

hid_t GridFile::create_in_memory() const {
  constexpr std::size_t growth = 1 << 20;  // bytes
  const Handle access(checked(H5Pcreate(H5P_FILE_ACCESS)));
  checked(H5Pset_fapl_core(access, growth, false));
  return checked(H5Fcreate(path_.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, access));
}

void GridFile::add_time(double seconds) {
  const Handle group(checked(H5Gcreate2(file_, "/VTKHDF/FieldData", H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT)));
  add_array("/VTKHDF/FieldData/TimeValue", std::vector<double>{seconds});  // a scalar would crash the reader
}

void GridFile::add_dataset(const std::string& name, hid_t type, const void* values, hsize_t rows,
                           hsize_t columns) {
  const std::array<hsize_t, 2> shape{rows, columns};
  const Handle space(checked(H5Screate_simple(columns == 1 ? 1 : 2, shape.data(), nullptr)));
  // Without time stamps, equal results are equal files.
  const Handle options(checked(H5Pcreate(H5P_DATASET_CREATE)));
  checked(H5Pset_obj_track_times(options, false));
  const Handle dataset(
      checked(H5Dcreate2(file_, name.c_str(), type, space, H5P_DEFAULT, options, H5P_DEFAULT)));
  if (rows > 0) checked(H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values));
}

void GridFile::add_attribute(const std::string& owner, const std::string& name, hid_t type,
                             const void* values, hsize_t count) {
  const Handle object(checked(H5Oopen(file_, owner.c_str(), H5P_DEFAULT)));
  const Handle space(checked(count == 0 ? H5Screate(H5S_SCALAR) : H5Screate_simple(1, &count, nullptr)));
  const Handle attribute(checked(H5Acreate2(object, name.c_str(), type, space, H5P_DEFAULT, H5P_DEFAULT)));
  checked(H5Awrite(attribute, type, values));
}

// ParaView 5.11 reads only a string of fixed length with no terminator.
void GridFile::add_text(const std::string& owner, const std::string& name, const std::string& text) {
  const Handle type(checked(H5Tcopy(H5T_C_S1)));
  checked(H5Tset_size(type, text.size()));
  checked(H5Tset_strpad(type, H5T_STR_NULLPAD));
  add_attribute(owner, name, type, text.data(), 0);
}

void GridFile::save() const {
  checked(H5Fflush(file_, H5F_SCOPE_GLOBAL));
  std::string image(checked(H5Fget_file_image(file_, nullptr, 0)), '\0');
  checked(H5Fget_file_image(file_, image.data(), image.size()));
  write_whole(path_, image);
}

std::int64_t GridFile::checked(std::int64_t result) const {
  if (result < 0) throw WriteError(fmt::format("cannot write {}: HDF5 could not build it", path_.string()));
  return result;
}

}  // namespace isph
