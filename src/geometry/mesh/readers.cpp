#include "geometry/mesh/readers.hpp"

#include <fmt/format.h>

#include <string>

#include "geometry/mesh/scanner.hpp"
#include "isph/core/errors.hpp"
#include "isph/core/text_files.hpp"
#include "isph/geometry/mesh.hpp"

namespace isph::mesh {
namespace {

Polygons read_text(std::string_view text) {
  const std::string_view first = Scanner(text.substr(0, 4096)).word();
  if (is_keyword(first, "ply")) return read_ply(text);
  if (is_keyword(first.substr(0, 5), "solid")) return read_text_stl(text);
  return read_obj(text);
}

}  // namespace

void check_triangle_count(std::int64_t count) {
  if (count <= most_mesh_triangles) return;
  throw InputError(fmt::format("it has more triangles than the limit of {}; export it more coarsely",
                               most_mesh_triangles));
}

void check_point_count(std::int64_t count) {
  if (count <= 3 * most_mesh_triangles) return;
  throw InputError(fmt::format("it has more vertices than the limit of {}; export it more coarsely",
                               3 * most_mesh_triangles));
}

void Polygons::add_corner(std::int64_t index) {
  corners.push_back(static_cast<int>(index));
  check_triangle_count(std::max(std::ssize(ends) + 1, std::ssize(corners) - 2 * (std::ssize(ends) + 1)));
}

Polygons read_polygons(std::string_view bytes, bool named_stl) {
  if (bytes.empty()) throw InputError("the file is empty");
  if (fits_binary_stl(bytes)) return read_binary_stl(bytes);
  // Only names and comments can hold more than ASCII, so other files are read in place, whatever their
  // encoding.
  if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF"))
    return read_text(decode_text(bytes).text);
  const std::string_view text = bytes.substr(bytes.starts_with("\xEF\xBB\xBF") ? 3 : 0);
  // The header of a binary STL file may start with "solid", but its count of triangles ends in a zero byte.
  if (text.substr(0, 84).find('\0') == std::string_view::npos) return read_text(text);
  if (named_stl) return read_binary_stl(bytes);
  throw InputError("it is not an STL, OBJ or PLY file");
}

}  // namespace isph::mesh
