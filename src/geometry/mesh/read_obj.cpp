#include <fmt/format.h>

#include "geometry/mesh/readers.hpp"
#include "geometry/mesh/scanner.hpp"
#include "isph/core/errors.hpp"

namespace isph::mesh {
namespace {

/// Far quicker than reading the file, so that one beyond the limits is refused at once.
void check_line_counts(std::string_view text) {
  std::int64_t faces = 0;
  std::int64_t points = 0;
  for (std::size_t end = text.find('\n'); end < text.size() && end + 2 < text.size();
       end = text.find('\n', end + 1)) {
    if (text[end + 2] != ' ') continue;
    if (text[end + 1] == 'f') check_triangle_count(++faces);
    if (text[end + 1] == 'v') check_point_count(++points);
  }
}

/// Returns the highest vertex that it names, counted from 1.
std::int64_t read_obj_face(Scanner& scanner, Polygons& polygons) {
  std::int64_t highest = 0;
  for (int corner = 0;; ++corner) {
    const std::string_view word = scanner.word_in_line();
    if (word.empty()) {
      if (corner < 3) scanner.fail_expecting("another corner of the face", word);
      polygons.end_face();
      return highest;
    }
    const std::int64_t written = scanner.integer(word.substr(0, word.find('/')));
    const std::int64_t number = written < 0 ? std::ssize(polygons.points) + 1 + written : written;
    if (number < 1) scanner.fail(fmt::format("a face names vertex {}, which does not exist", written));
    highest = std::max(highest, number);
    polygons.add_corner(number - 1);
  }
}

}  // namespace

Polygons read_obj(std::string_view text) {
  check_line_counts(text);
  Scanner scanner(text);
  Polygons polygons;
  std::int64_t highest = 0;
  while (!scanner.at_end()) {
    const std::string_view word = scanner.word_in_line();
    if (is_keyword(word, "v")) {
      Vec3 point;
      for (double& value : point) value = scanner.coordinate(scanner.word_in_line());
      polygons.points.push_back(point);
      check_point_count(std::ssize(polygons.points));
    } else if (is_keyword(word, "f")) {
      highest = std::max(highest, read_obj_face(scanner, polygons));
    } else if (is_keyword(word, "surf")) {
      scanner.fail("it has free-form surfaces; export it as polygons");
    }
    scanner.skip_statement();
  }
  if (polygons.points.empty() && polygons.ends.empty()) throw InputError("it is not an STL, OBJ or PLY mesh");
  if (highest > std::ssize(polygons.points)) {
    throw InputError(
        fmt::format("a face names vertex {}, but there are only {}", highest, polygons.points.size()));
  }
  polygons.may_be_truncated = !text.ends_with('\n') && !text.ends_with('\r');
  return polygons;
}

}  // namespace isph::mesh
