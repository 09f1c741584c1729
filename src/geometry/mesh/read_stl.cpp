#include <fmt/format.h>

#include "geometry/mesh/readers.hpp"
#include "geometry/mesh/scanner.hpp"
#include "isph/core/errors.hpp"

namespace isph::mesh {
namespace {

constexpr std::int64_t stl_header_bytes = 84;
/// A normal, three corners and two spare bytes.
constexpr std::int64_t stl_triangle_bytes = 50;

std::int64_t declared_triangles(std::string_view bytes) {
  return decode<std::uint32_t>(&bytes[stl_header_bytes - 4], std::endian::little);
}

void add_new_corner(Polygons& polygons, const Vec3& point) {
  polygons.add_corner(std::ssize(polygons.points));
  polygons.points.push_back(point);
}

void read_facet(Scanner& scanner, Polygons& polygons) {
  // The normal is not used: it is often missing, wrong or NaN.
  std::string_view word = scanner.word();
  for (int skipped = 0; skipped < 4 && !is_keyword(word, "outer"); ++skipped) word = scanner.word();
  if (!is_keyword(word, "outer")) scanner.fail_expecting("'outer loop'", word);
  scanner.expect("loop");
  int corners = 0;
  for (word = scanner.word(); is_keyword(word, "vertex"); word = scanner.word(), ++corners) {
    Vec3 point;
    for (double& value : point) value = scanner.coordinate(scanner.word());
    add_new_corner(polygons, point);
  }
  if (corners < 3) scanner.fail_expecting("'vertex'", word);
  if (!is_keyword(word, "endloop")) scanner.fail_expecting("'endloop'", word);
  scanner.expect("endfacet");
  polygons.end_face();
}

/// Skips a name or a colour: the rest of the line, unless facets follow on it. Returns whether they do.
bool skip_to_facet(Scanner& scanner) {
  while (true) {
    Scanner ahead = scanner;
    if (is_keyword(ahead.word_in_line(), "facet")) {
      const std::string_view second = ahead.word();
      if (is_keyword(second, "normal") || is_keyword(second, "outer")) return true;
    }
    if (scanner.word_in_line().empty()) break;
  }
  scanner.skip_line();
  return false;
}

/// Reads what follows a solid's name, up to and including `endsolid`.
void read_solid(Scanner& scanner, Polygons& polygons) {
  for (std::string_view word = scanner.word(); !is_keyword(word.substr(0, 8), "endsolid");
       word = scanner.word()) {
    if (is_keyword(word, "facet")) {
      read_facet(scanner, polygons);
    } else if (is_keyword(word, "color")) {
      skip_to_facet(scanner);
    } else if (is_keyword(word, "end")) {
      return scanner.expect("solid");
    } else {
      scanner.fail_expecting("'facet' or 'endsolid'", word);
    }
  }
}

}  // namespace

bool fits_binary_stl(std::string_view bytes) {
  return std::ssize(bytes) >= stl_header_bytes &&
         std::ssize(bytes) == stl_header_bytes + stl_triangle_bytes * declared_triangles(bytes);
}

Polygons read_binary_stl(std::string_view bytes) {
  if (std::ssize(bytes) < stl_header_bytes) throw InputError("the file is truncated within its header");
  const std::int64_t count = declared_triangles(bytes);
  const std::int64_t room = (std::ssize(bytes) - stl_header_bytes) / stl_triangle_bytes;
  if (room < count) {
    throw InputError(fmt::format(
        "the file is truncated, or is not a mesh: its header promises {} triangles and it has room for {}",
        count, room));
  }
  check_triangle_count(count);
  const std::string_view rest = bytes.substr(stl_header_bytes + stl_triangle_bytes * count);
  if (room > count && rest.find_first_not_of(rest.front()) != std::string_view::npos) {
    throw InputError(fmt::format(
        "the file is damaged, or is not a mesh: its header promises {} triangles and it has data for {}",
        count, room));
  }

  Polygons polygons;
  polygons.points.reserve(3 * count);
  for (std::int64_t triangle = 0; triangle < count; ++triangle) {
    const char* next = &bytes[stl_header_bytes + stl_triangle_bytes * triangle + 3 * sizeof(float)];
    for (int corner = 0; corner < 3; ++corner) {
      Vec3 point;
      for (double& value : point) {
        value = decode<float>(next, std::endian::little);
        next += sizeof(float);
      }
      if (!point.allFinite()) {
        throw InputError(fmt::format("triangle {}: a coordinate is NaN or infinite", triangle + 1));
      }
      add_new_corner(polygons, point);
    }
    polygons.end_face();
  }
  return polygons;
}

Polygons read_text_stl(std::string_view text) {
  Scanner scanner(text);
  Polygons polygons;
  for (std::string_view word = scanner.word(); !word.empty(); word = scanner.word()) {
    if (!is_keyword(word.substr(0, 5), "solid")) scanner.fail_expecting("'solid'", word);
    skip_to_facet(scanner);
    do {
      read_solid(scanner, polygons);
    } while (skip_to_facet(scanner));
  }
  return polygons;
}

}  // namespace isph::mesh
