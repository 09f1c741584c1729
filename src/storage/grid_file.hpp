#pragma once

#include <hdf5.h>

#include <cstdint>
#include <filesystem>
#include <string>
#include <type_traits>
#include <vector>

namespace isph {

/// An unstructured grid in the VTKHDF layout, version 1.0. It is built in memory and saved in one piece: HDF5
/// cannot close a file once a write to it has failed, and it empties one that a reader holds open.
/// Throws WriteError.
class GridFile {
 public:
  enum class CellType : std::uint8_t { vertex = 1, quad = 9 };

  /// `points` has three coordinates for each, in metres. `corners` lists the points of each cell in turn.
  GridFile(std::filesystem::path path, const std::vector<double>& points, CellType type,
           const std::vector<std::int64_t>& corners);

  template <class T>
  void add_point_data(const std::string& name, const std::vector<T>& values, int components,
                      const std::string& units) {
    add_array("/VTKHDF/PointData/" + name, values, components);
    add_text("/VTKHDF/PointData/" + name, "units", units);
  }
  template <class T>
  void add_root_attribute(const std::string& name, T value) {
    add_attribute("/", name, type_of<T>(), &value, 0);
  }
  void add_time(double seconds);
  void save() const;

 private:
  class Handle {
   public:
    explicit Handle(hid_t id) : id_(id) {}
    Handle(const Handle&) = delete;
    Handle& operator=(const Handle&) = delete;
    ~Handle() { H5Idec_ref(id_); }
    operator hid_t() const { return id_; }  // NOLINT(google-explicit-constructor): stands in for the id

   private:
    hid_t id_;
  };

  template <class T>
  static hid_t type_of() {
    if constexpr (std::is_same_v<T, double>) return H5T_NATIVE_DOUBLE;
    if constexpr (std::is_same_v<T, float>) return H5T_NATIVE_FLOAT;
    if constexpr (std::is_same_v<T, std::int64_t>) return H5T_NATIVE_INT64;
    if constexpr (std::is_same_v<T, std::int32_t>) return H5T_NATIVE_INT32;
    if constexpr (std::is_same_v<T, std::uint8_t>) return H5T_NATIVE_UINT8;
  }
  template <class T>
  void add_array(const std::string& name, const std::vector<T>& values, int components = 1) {
    add_dataset(name, type_of<T>(), values.data(), values.size() / components, components);
  }

  [[nodiscard]] hid_t create_in_memory() const;
  void add_dataset(const std::string& name, hid_t type, const void* values, hsize_t rows, hsize_t columns);
  /// A `count` of 0 makes a scalar.
  void add_attribute(const std::string& owner, const std::string& name, hid_t type, const void* values,
                     hsize_t count);
  void add_text(const std::string& owner, const std::string& name, const std::string& text);
  /// Passes on the result of an HDF5 call, unless it is an error.
  std::int64_t checked(std::int64_t result) const;  // NOLINT(modernize-use-nodiscard): often only a status

  std::filesystem::path path_;
  Handle file_;
};

}  // namespace isph
