#include "isph/measure/cap.hpp"
#include "verify/check.hpp"
#include "verify/meshes.hpp"

namespace isph::checks {
namespace {

constexpr double meshed_ball_radius = 1.5e-3;
/// In degrees, between a mesh and the shape that it stands for. Both runs share the scheme's error, so it is
/// the same at any spacing.
constexpr double mesh_tolerance = 0.5;

double angle_on_plate(const Record& record) {
  return to_degrees(cap_angle(4 * record.last("volume"), record.settled("centroid_z")));
}

double angle_on_meshed_ball(const Record& record) {
  return to_degrees(
      exact::angle_on_ball(meshed_ball_radius, 4 * record.last("volume"), record.settled("centroid_z")));
}

/// The run on an analytic wall, with which those on meshes are compared.
struct AnalyticWall {
  std::string name;
  std::string shape;
  int angle;
  double center;
  double (*measured_angle)(const Record&);
};

/// Without a mesh it runs on the analytic wall.
CheckMember meshed_member(int per_radius, const AnalyticWall& analytic, const std::string& variant,
                          std::function<std::string()> mesh) {
  const auto watch = [](Trial& trial) {
    int crossed = 0;
    for (int i = 0; i < trial.count(); ++i) {
      const Vec3 position = trial.position(i);
      crossed += position.z() < 0 || trial.setup.walls[0].shape->distance(position) < 0 ? 1 : 0;
    }
    trial.note("crossed", crossed);
  };
  const auto judge = [=](Findings& findings) {
    const double angle = analytic.measured_angle(findings.record);
    findings.absolute("angle from centroid and volume (degrees)", angle, analytic.angle,
                      1.5 * coarseness(per_radius));
    if (variant.empty()) return;
    const Record* plain = findings.sibling(analytic.name);
    findings.absolute("angle beside the analytic wall's (degrees)", angle,
                      plain != nullptr ? analytic.measured_angle(*plain) : NAN, mesh_tolerance);
    findings.at_most("particles in or beyond the wall", findings.record.greatest("crossed"), 0);
  };
  std::vector<std::string> settings{parameter("per_radius", per_radius), parameter("angle", analytic.angle),
                                    parameter("center", analytic.center)};
  if (!mesh)
    settings.push_back(fmt::format(
        "walls=[{{name: wall, {}, contact_angle: {{angle: angle, dynamic: none}}}}]", analytic.shape));
  return {analytic.name + variant, "validation/meshed_wall", settings, watch, judge,
          analytic.name,           std::move(mesh)};
}

/// Notes the volume and centroid of the liquid on each side of the plate.
void watch_sides(Trial& trial) {
  for (const std::string side : {"upper", "lower"}) {
    Vec3 sum = Vec3::Zero();
    int count = 0;
    for (int i = 0; i < trial.count(); ++i) {
      if ((trial.position(i).z() > 0) != (side == "upper")) continue;
      sum += trial.position(i);
      ++count;
    }
    trial.note(side + "_count", count);
    trial.note(side + "_x", sum.x() / count);
    trial.note(side + "_z", sum.z() / count);
  }
}

CheckMember two_sided_member(int per_radius, double thickness) {
  const auto judge = [=](Findings& findings) {
    const Record& record = findings.record;
    const double spacing = findings.setup.spacing;
    const auto angle = [&](const std::string& side, double face) {
      return to_degrees(cap_angle(2 * record.last(side + "_count") * std::pow(spacing, 3),
                                  std::abs(record.settled(side + "_z") - face)));
    };
    const Record* plain = findings.sibling("plane");
    findings.absolute("upper angle beside the analytic wall's (degrees)", angle("upper", 0),
                      plain != nullptr ? angle_on_plate(*plain) : NAN, mesh_tolerance);
    findings.absolute("lower angle (degrees)", angle("lower", -thickness), 60, 1.5 * coarseness(per_radius));
    findings.at_most("particles that changed sides",
                     record.greatest("upper_count") - record.least("upper_count"), 0);
    const double approach =
        record.first("lower_x") - record.first("upper_x") - record.last("lower_x") + record.last("upper_x");
    findings.absolute("approach of the drops (spacings)", approach / spacing, 0, 0.25);
  };
  return {"plane-both-sides",
          "validation/two_sided",
          {parameter("per_radius", per_radius)},
          watch_sides,
          judge,
          "plane",
          [=] { return plate_mesh(thickness, MeshState::sound); }};
}

std::vector<CheckMember> mesh_members(bool full) {
  const int per_radius = full ? 20 : 10;
  const double thin = 0.25e-3 / per_radius;
  const AnalyticWall plane{"plane", "plane: {point: [0, 0, 0], normal: [0, 0, 1]}", 60, 0, angle_on_plate};
  const AnalyticWall ball{"ball", "sphere: {center: [0, 0, 0], radius: 1.5 mm}", 120, meshed_ball_radius,
                          angle_on_meshed_ball};
  return {meshed_member(per_radius, plane, "", nullptr),
          meshed_member(per_radius, plane, "-meshed", [] { return plate_mesh(1e-3, MeshState::sound); }),
          meshed_member(per_radius, plane, "-damaged", [] { return plate_mesh(1e-3, MeshState::damaged); }),
          meshed_member(per_radius, plane, "-thin", [=] { return plate_mesh(thin, MeshState::sound); }),
          two_sided_member(per_radius, thin),
          meshed_member(per_radius, ball, "", nullptr),
          meshed_member(per_radius, ball, "-meshed",
                        [] { return ball_mesh(meshed_ball_radius, MeshState::sound); }),
          meshed_member(per_radius, ball, "-damaged",
                        [] { return ball_mesh(meshed_ball_radius, MeshState::damaged); })};
}

}  // namespace

Check mesh() {
  return sharp_check("drops on sound, damaged and thin meshes, beside analytic walls", mesh_members);
}

}  // namespace isph::checks
