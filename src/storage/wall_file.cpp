#include "isph/storage/wall_file.hpp"

#include <cmath>

#include "storage/grid_file.hpp"

namespace isph {
namespace {

struct QuadMesh {
  std::vector<Vec3> points;
  std::vector<std::int64_t> corners;
};

/// A surface net: a point in each grid cell that the surface cuts, and a quadrilateral round each cut edge.
class SurfaceNet {
 public:
  SurfaceNet(const Shape& shape, const Bounds& box) : shape_(shape) {
    // Finer than the spacing would show more than the solver sees.
    const Eigen::Array3d inner_cells = box.sizes().array().ceil().max(4).min(most_cells);
    cell_size_ = box.sizes().array() / inner_cells;
    // One and a half cells of margin close the surface, and keep nodes off faces that lie on the box.
    start_ = box.min().array() - 1.5 * cell_size_;
    nodes_ = inner_cells.cast<int>() + 4;
    inside_.resize(nodes_.prod());
    points_.assign(nodes_.prod(), -1);
    for_each_node([&](const Node& node) { inside_[number(node)] = shape_.distance(place(node, 0)) < 0; });
  }

  void add_to(QuadMesh& mesh) {
    for_each_node([&](const Node& node) {
      if ((node == 0).any() || (node == nodes_ - 1).any()) return;
      for (int axis = 0; axis < 3; ++axis) {
        const bool inside = inside_[number(node)];
        if (inside == inside_[number(node + step(axis))]) continue;
        Node first = step((axis + 1) % 3);
        Node second = step((axis + 2) % 3);
        if (!inside) std::swap(first, second);  // so that the face looks out of the solid
        for (const Node& cell :
             {node, Node(node - first), Node(node - first - second), Node(node - second)}) {
          mesh.corners.push_back(point_in(cell, mesh));
        }
      }
    });
  }

 private:
  using Node = Eigen::Array3i;
  static constexpr double most_cells = 96;

  static Node step(int axis) { return Eigen::Vector3i::Unit(axis); }
  [[nodiscard]] int number(const Node& node) const {
    return (node[0] * nodes_[1] + node[1]) * nodes_[2] + node[2];
  }
  [[nodiscard]] Vec3 place(const Node& node, double past) const {
    return start_ + (node.cast<double>() + past) * cell_size_;
  }
  template <class Visit>
  void for_each_node(const Visit& visit) const {
    for (int i = 0; i < nodes_.prod(); ++i) {
      visit(Node(i / (nodes_[1] * nodes_[2]), i / nodes_[2] % nodes_[1], i % nodes_[2]));
    }
  }

  std::int64_t point_in(const Node& cell, QuadMesh& mesh) {
    std::int64_t& index = points_[number(cell)];
    if (index < 0) {
      Vec3 point = place(cell, 0.5);
      for (int pass = 0; pass < 3; ++pass) point -= shape_.distance(point) * shape_.normal(point);
      index = std::ssize(mesh.points);
      mesh.points.push_back(point);
    }
    return index;
  }

  const Shape& shape_;
  Eigen::Array3d start_;
  Eigen::Array3d cell_size_;
  Node nodes_;
  std::vector<bool> inside_;
  /// For each cell, by its lowest node: its point in the mesh, or -1.
  std::vector<std::int64_t> points_;
};

/// The part of a wall to show: all of it that is finite and in the domain, and the rest within the view.
Bounds shown_part(const Shape& wall, const Bounds& view, const Domain& domain) {
  constexpr double margin = 2;  // spacings, so that a face at the edge of the view is seen
  Bounds box = wall.bounds();
  if (const std::optional<HalfSpace> plane = wall.half_space()) {
    box = view;
    box.extend(Vec3(view.center() - wall.distance(view.center()) * plane->normal));
  }
  for (int axis = 0; axis < 3; ++axis) {
    if (!std::isfinite(box.min()[axis]))
      box.min()[axis] = std::min(view.min()[axis], box.max()[axis] - margin);
    if (!std::isfinite(box.max()[axis]))
      box.max()[axis] = std::max(view.max()[axis], box.min()[axis] + margin);
  }
  return box.intersection(Bounds(domain.min, domain.max));
}

}  // namespace

void write_walls(const std::filesystem::path& path, const Model& model, const Bounds& view) {
  QuadMesh mesh;
  std::vector<std::int32_t> numbers;
  std::vector<float> angles;
  for (int number = 0; number < std::ssize(model.walls); ++number) {
    const Model::Wall& wall = model.walls[number];
    const Bounds box = shown_part(*wall.shape, view, model.domain);
    if ((box.sizes().array() > 0).all()) SurfaceNet(*wall.shape, box).add_to(mesh);
    numbers.resize(mesh.points.size(), number);
    angles.resize(mesh.points.size(), static_cast<float>(to_degrees(wall.contact_angle)));
  }
  std::vector<double> coordinates;
  for (const Vec3& point : mesh.points) {
    for (const double coordinate : point) coordinates.push_back(coordinate * model.scales.length);
  }
  GridFile file(path, coordinates, GridFile::CellType::quad, mesh.corners);
  file.add_point_data("wall", numbers, 1, "1");
  file.add_point_data("contact_angle", angles, 1, "degrees");
  file.save();
}

}  // namespace isph
