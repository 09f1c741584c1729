#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "isph/core/domain.hpp"
#include "isph/geometry/fill.hpp"
#include "isph/geometry/shape.hpp"

namespace isph {

inline constexpr std::string_view default_scheme = "sharp";

/// A checked case, with defaults filled in. Everything is SI, and angles are in degrees.
struct Case {
  struct Liquid {
    double density = 0;
    double viscosity = 0;
    double surface_tension = 0;
  };

  struct Gravity {
    /// A function of time. Throws SolverError if its value is not finite.
    std::function<Vec3(double)> at = [](double /*time*/) { return Vec3::Zero().eval(); };
    /// The time from which it is constant up to the end of the run: 0 if it never varies.
    double constant_from = 0;
  };

  struct Fill {
    std::string name;
    ShapePtr shape;
    /// A function of position. Throws InputError if its value is not finite.
    std::function<Vec3(const Vec3&)> velocity = [](const Vec3& /*point*/) { return Vec3::Zero().eval(); };
    std::optional<double> volume = std::nullopt;
  };

  struct Wall {
    std::string name;
    ShapePtr shape;
    double contact_angle = 90;
    /// 0 for no slip, infinity for free slip.
    double slip_length = 0;
    std::optional<double> solid_angle = std::nullopt;
  };

  struct Time {
    double end = 0;
    std::optional<double> max_step;
    bool stop_when_steady = false;
  };

  struct Output {
    double every = 0;
    double series_every = 0;
    std::filesystem::path directory;
  };

  struct Csf {
    double smoothing_ratio = 2;
    double normal_threshold = 0.2;
  };

  std::string name;
  std::string scheme;
  Liquid liquid;
  double spacing = 0;
  Gravity gravity;
  Domain domain;
  std::vector<Fill> fills;
  std::vector<Wall> walls;
  Time time;
  Output output;
  Csf csf;
  /// The case as YAML with defaults and overrides filled in; it runs again as it is.
  std::string resolved_yaml;
};

/// Reads and checks a case. `overrides` are the KEY=VALUE texts of --set.
/// Throws InputError with all of the file's errors.
Case read_case(const std::filesystem::path& file, const std::vector<std::string>& overrides = {});

/// The same for text that is already in memory; `file` names it in messages and gives the case's name.
Case parse_case(const std::string& text, const std::filesystem::path& file,
                const std::vector<std::string>& overrides = {});

/// The case's fills, walls, domain and spacing, for `fill_lattice`. Fills keep their indices.
FillPlan fill_plan(const Case& setup);

}  // namespace isph
