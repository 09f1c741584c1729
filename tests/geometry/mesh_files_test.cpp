#include <limits>

#include "geometry/sample_meshes.hpp"
#include "isph/core/errors.hpp"
#include "storage/scratch_folder.hpp"
#include "support/catch.hpp"

using namespace isph;

namespace {

/// Every sample here is this box, of volume 7.5.
Facets brick() { return box_facets({0, 0, 0}, {1, 2.5, 3}); }

const char* const brick_points = "0 0 0\n1 0 0\n1 2.5 0\n0 2.5 0\n0 0 3\n1 0 3\n1 2.5 3\n0 2.5 3\n";
constexpr std::array<std::array<int, 4>, 6> brick_faces{
    {{0, 3, 2, 1}, {4, 5, 6, 7}, {0, 1, 5, 4}, {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 0, 4, 7}}};

std::string with_all(std::string text, const std::string& from, const std::string& to) {
  for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

std::string brick_obj(int first_index = 1, const std::string& suffix = "") {
  std::string text = "mtllib missing.mtl\nv " + with_all(brick_points, "\n", "\nv ");
  text.replace(text.size() - 2, 2, "vn 0 0 1\ng brick\n");
  for (const auto& face : brick_faces) {
    text += "f";
    for (const int corner : face) text += fmt::format(" {}{}", corner + first_index, suffix);
    text += "\n";
  }
  return text;
}

std::string ply_header(const std::string& format, const std::string& vertex_extra = "") {
  return "ply\nformat " + format + " 1.0\ncomment a brick\nelement vertex 8\n" + vertex_extra +
         "property float x\nproperty float y\nproperty double z\n"
         "element face 6\nproperty list uchar int vertex_indices\nend_header\n";
}

std::string brick_text_ply() {
  std::string text = ply_header("ascii") + brick_points;
  for (const auto& [a, b, c, d] : brick_faces) text += fmt::format("4 {} {} {} {}\n", a, b, c, d);
  return text;
}

/// Its data begin with a byte that looks like a line end.
std::string brick_binary_ply(std::endian order, double height = 3) {
  std::string bytes = ply_header(order == std::endian::big ? "binary_big_endian" : "binary_little_endian",
                                 "property uchar red\n");
  for (int i = 0; i < 8; ++i) {
    bytes += '\n' + bytes_of(i % 4 == 1 || i % 4 == 2 ? 1.0F : 0.0F, order) +
             bytes_of(i % 4 > 1 ? 2.5F : 0.0F, order) + bytes_of(i > 3 ? height : 0.0, order);
  }
  for (const auto& face : brick_faces) {
    bytes += '\4';
    for (const std::int32_t corner : face) bytes += bytes_of(corner, order);
  }
  return bytes;
}

void check_is_brick(const std::string& bytes) {
  CAPTURE(bytes);
  const LoadedMesh mesh = parse_mesh(bytes, "brick.stl", 2, 0.1);
  CHECK(mesh.closed);
  CHECK(mesh.triangles == 12);
  CHECK(mesh.notes.empty());
  CHECK_THAT(mesh.volume, WithinRel(8 * 7.5, 1e-12));
  CHECK(mesh.bounds.isApprox(Bounds(Vec3::Zero(), Vec3(2, 5, 6))));
}

std::string refusal_of(const std::string& bytes, const std::string& name = "part.stl") {
  try {
    parse_mesh(bytes, name, 1, 0.1);
  } catch (const InputError& error) {
    CHECK_THAT(error.what(), ContainsSubstring(name));
    return error.what();
  }
  return "accepted";
}

}  // namespace

TEST_CASE("text meshes read the same however they were saved") {
  for (const std::string& clean : {text_stl(brick()), brick_obj(), brick_text_ply()}) {
    std::string upper = clean;
    for (char& c : upper) c = c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
    std::string wide = "\xFF\xFE";
    for (const char c : clean) wide += std::string{c, '\0'};
    for (const std::string& variant :
         {clean, upper, wide, "\xEF\xBB\xBF" + clean, with_all(clean, "\n", "\r\n"),
          with_all(clean, "\n", "\r"), with_all(clean, " ", " \t"), with_all(clean, "2.5", "2,5"),
          with_all(clean, "2.5", "+.25E+001"), clean.substr(0, clean.size() - 1), clean + "\n\x1A"}) {
      check_is_brick(variant);
    }
  }
}

TEST_CASE("each mesh format's own quirks are read") {
  check_is_brick(binary_stl(brick()));
  check_is_brick(binary_stl(brick(), "solid but binary"));
  check_is_brick(binary_stl(brick(), "solid but binary") + std::string(300, '\0'));
  check_is_brick(with_all(text_stl(brick()), "normal 0 0 0", "normal nan -1.#IND nan"));
  const Facets all = brick();
  check_is_brick(text_stl({all.begin(), all.begin() + 5}) + text_stl({all.begin() + 5, all.end()}));
  check_is_brick(brick_obj(-8, "/1/1"));
  check_is_brick(brick_obj(1, "//1") + "v 99 99 99\n# unused\n");
  check_is_brick(with_all(brick_obj(), "f ", "f \\\n"));
  check_is_brick(with_all(brick_obj(), "2.5 3\n", "2.5 3 0.1 0.2 0.3 # coloured\n"));
  check_is_brick(brick_binary_ply(std::endian::little));
  check_is_brick(brick_binary_ply(std::endian::big));
}

TEST_CASE("a concave face is cut within its outline") {
  const LoadedMesh mesh =
      parse_mesh("v 2 1 0\nv 1 1 0\nv 1 2 0\nv 0 2 0\nv 0 0 0\nv 2 0 0\nf 1 2 3 4 5 6\n", "l.obj", 1, 0.1);
  CHECK(mesh.triangles == 4);
  CHECK_THAT(mesh.shape->distance({1.3, 1.4, 0}), WithinAbs(0.3 - 0.005, 1e-12));
}

TEST_CASE("a mesh cut short anywhere is refused") {
  for (const std::string& whole : {binary_stl(brick()), binary_stl(brick(), "solid"), text_stl(brick()),
                                   brick_text_ply(), brick_binary_ply(std::endian::big)}) {
    const std::size_t needed = std::min(whole.rfind("endsolid"), whole.size() - 9) + 8;
    for (std::size_t size = 0; size < needed; ++size) {
      CAPTURE(whole.substr(0, size));
      REQUIRE(refusal_of(whole.substr(0, size)) != "accepted");
    }
    CHECK_THAT(refusal_of(whole.substr(0, whole.size() - 30)), ContainsSubstring("truncated"));
  }
  // An OBJ file has no end mark, so at worst it is found to be open.
  const std::string whole = brick_obj();
  for (std::size_t size = 0; size + 1 < whole.size(); ++size) {
    const std::string part = whole.substr(0, size);
    CAPTURE(part);
    if (refusal_of(part) != "accepted") continue;
    const LoadedMesh mesh = parse_mesh(part, "part.obj", 1, 0.1);
    REQUIRE((!mesh.closed || std::abs(mesh.volume - 7.5) < 1e-9));
  }
  CHECK_THAT(refusal_of(whole.substr(0, whole.find("\nf 5"))), ContainsSubstring("truncated"));
}

TEST_CASE("a damaged mesh is refused with its defect named") {
  const auto says = [](const std::string& bytes, const std::string& defect) {
    CHECK_THAT(refusal_of(bytes), ContainsSubstring(defect));
  };
  Facets with_nan = brick();
  with_nan[4][1].y() = std::numeric_limits<double>::quiet_NaN();
  says(binary_stl(with_nan), "triangle 5: a coordinate is NaN");
  says(text_stl(with_nan), "line 33: a coordinate is NaN");
  says(with_all(brick_obj(), "2.5", "inf"), "NaN or infinite");
  says(with_all(brick_text_ply(), "2.5", "nan"), "NaN or infinite");
  says(brick_binary_ply(std::endian::little, with_nan[4][1].y()), "NaN or infinite");
  says(with_all(brick_obj(), "2.5", "2.5mm"), "line 4: expected a number, found '2.5mm'");
  says(with_all(brick_obj(), "2.5", "1e300"), "damaged");
  says(brick_obj(0), "vertex 0, which does not exist");
  says(brick_obj(2), "vertex 9, but there are only 8");
  says(with_all(brick_text_ply(), "4 3 0", "4 8 0"), "a face's vertex is 8");
  says(with_all(brick_text_ply(), "face 6", "face 5"), "more data");
  says(with_all(brick_text_ply(), "double z", "double w"), "property 'z'");
  says(binary_stl(brick()).replace(80, 4, bytes_of<std::uint32_t>(3)), "promises 3 triangles");
  says("", "empty");
  says("solid nothing\nendsolid\n", "no triangles");
  says("v 0 0 0\nv 1 0 0\nv 2 0 0\nf 1 2 3\n", "any area");
  says("<html>Not found</html>\n", "not an STL, OBJ or PLY");
  CHECK_THAT(refusal_of(std::string("PK\3\4\0\0", 6) + std::string(200, 'x'), "part.3mf"),
             ContainsSubstring("not an STL, OBJ or PLY"));
  says(with_all(brick_text_ply(), "face 6", "face 10000001"), "limit of 10000000");
  says(with_all(brick_text_ply(), "vertex 8", "vertex 9223372036854775807"), "limit of 30000000");
}

TEST_CASE("a mesh is loaded from any path, and a path that is none is named") {
  const ScratchFolder folder;
  folder.write("pièce de 5 µm.STL", binary_stl(brick()));
  CHECK(load_mesh(folder.path / "pièce de 5 µm.STL", 1, 0.1).triangles == 12);
  CHECK_THROWS_WITH(load_mesh(folder.path / "gone.stl", 1, 0.1),
                    ContainsSubstring("gone.stl': it cannot be read"));
  CHECK_THROWS_WITH(load_mesh(folder.path, 1, 0.1), ContainsSubstring("not a file"));
  folder.write("huge.stl", "");
  CHECK_THROWS_WITH(load_mesh(folder.path / "huge.stl", 1, 0.1), ContainsSubstring("empty"));
  std::filesystem::resize_file(folder.path / "huge.stl", most_mesh_bytes + 1);
  CHECK_THROWS_WITH(load_mesh(folder.path / "huge.stl", 1, 0.1), ContainsSubstring("over the limit"));
}

TEST_CASE("a backslash continues any line of an OBJ file, and a comment needs no space") {
  check_is_brick(with_all(brick_obj(), "g brick\n", "g brick \\\n f v\n"));
  check_is_brick(with_all(brick_obj(), " ", "\\\r\n"));
  check_is_brick(with_all(brick_obj(), "\n", "#see C:\\parts\\\n"));
  check_is_brick(with_all(brick_obj(), "\n", "#1 more\n"));
}

TEST_CASE("an STL file may be one line") {
  const Facets facets = brick();
  const Facets first(facets.begin(), facets.begin() + 5);
  const Facets second(facets.begin() + 5, facets.end());
  check_is_brick(with_all(text_stl(facets), "\n", " "));
  check_is_brick(with_all(text_stl(first) + text_stl(second), "\n", " "));
}
