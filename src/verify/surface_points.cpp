#include "verify/surface_points.hpp"

#include <algorithm>

namespace isph {
namespace {

FreeSurface fitted_surface(Trial& trial, const Model& placed) {
  return {trial.particles(), trial.simulation.bodies(), placed, traits_of(trial.setup.scheme).surface_marks};
}

Model placed_model(const Trial& trial) {
  return with_walls_in_place(trial.simulation.model(), trial.simulation.state());
}

}  // namespace

std::vector<ContactPoint> contact_line(Trial& trial) {
  const Model placed = placed_model(trial);
  std::vector<ContactPoint> line =
      find_contact_line(fitted_surface(trial, placed), placed.walls.at(0), placed);
  for (ContactPoint& point : line) point.position *= trial.setup.spacing;
  return line;
}

void note_line_ends(Trial& trial, const std::vector<ContactPoint>& line) {
  double front = NAN;
  double rear = NAN;
  for (const ContactPoint& point : line) {
    front = std::fmax(front, point.position.x());
    rear = std::fmin(rear, point.position.x());
  }
  trial.note("line_front", front);
  trial.note("line_rear", rear);
}

double pull_along_x(std::vector<ContactPoint> half) {
  if (half.empty()) return NAN;
  double middle = 0;
  for (ContactPoint& point : half) {
    point.position.y() = std::abs(point.position.y());
    middle += point.position.x() / static_cast<double>(half.size());
  }
  std::ranges::sort(half, {}, [&](const ContactPoint& point) {
    return std::atan2(point.position.y(), point.position.x() - middle);
  });
  // The normal's x component times an element of the line is dy, and y is 0 at both ends.
  double sum = 0;
  for (std::size_t i = 1; i < half.size(); ++i) {
    sum += (half[i - 1].position.y() + half[i].position.y()) *
           (std::cos(half[i - 1].angle) - std::cos(half[i].angle));
  }
  return sum;
}

}  // namespace isph
