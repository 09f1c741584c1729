#pragma once

#include <algorithm>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "isph/core/domain.hpp"
#include "isph/geometry/fill.hpp"
#include "isph/physics/carried.hpp"
#include "isph/physics/conditions.hpp"
#include "isph/physics/herschel_bulkley.hpp"
#include "isph/physics/scheme_traits.hpp"

namespace isph {

/// A checked case, with defaults filled in. Everything is SI, and angles are in degrees.
struct Case {
  struct Liquid {
    double density = 0;
    /// At zero shear. If it has a law of another kind, a typical value for estimates.
    double viscosity = 0;
    /// If it varies, its largest value over the fills and the run.
    double surface_tension = 0;
    std::optional<Carreau> carreau = std::nullopt;
    /// Empty if the tension is one number.
    OfPlaceAndTime varying_tension = {};
    std::optional<HerschelBulkley> yield = std::nullopt;
    /// Empty if it has none.
    std::string name = {};
  };

  struct Gravity {
    /// A function of time. Throws Impasse if its value is not finite.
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

  /// A fill that is the last state of an earlier run.
  struct EarlierRun {
    std::string name;
    /// Absolute. The reader does not open it.
    std::filesystem::path directory;
    /// Replaces the saved velocity. Empty to keep that.
    std::function<Vec3(const Vec3&)> velocity = {};
  };

  /// A formula of `transport` that varies with the place, for the tests of symmetry.
  struct Pattern {
    std::string key;
    OfPlaceAndTime value;
    double range;
  };

  /// A mesh or a table.
  struct InputFile {
    /// Where the case names it, such as walls.tip.mesh.file.
    std::string key;
    /// Absolute.
    std::filesystem::path path;
    /// Of its bytes: it tells an edited file from the same one in another place.
    std::string fingerprint;
    bool is_mesh = true;
  };

  /// A formula of the measurements.
  struct StopCondition {
    /// The file, line and key, for messages.
    std::string where;
    std::string text;
    /// The measurements that it names. The reader does not know whether they exist.
    std::vector<std::string> names;
    /// Takes their values in that order, and the time.
    std::function<bool(const std::vector<double>& values, double time)> holds;
  };

  struct Time {
    double end = 0;
    std::optional<double> max_step;
    bool stop_when_steady = false;
    std::optional<StopCondition> stop_when = std::nullopt;
    bool settle_first = false;
    bool long_steps = true;
  };

  struct Output {
    double every = 0;
    double series_every = 0;
    std::filesystem::path directory;
    /// Whether the case gives that, or it is the default.
    bool names_directory = false;
    /// In seconds of wall time.
    double checkpoint_every = 600;
  };

  std::string name;
  std::string scheme;
  Section geometry = Section::none;
  Liquid liquid;
  double spacing = 0;
  Gravity gravity;
  /// For a section it is the one that is simulated, and the fills' volumes are those within it.
  Domain domain;
  std::vector<Fill> fills;
  std::vector<EarlierRun> earlier_runs;
  /// Those of the file, then one named after each inlet that has no solid behind it.
  std::vector<Wall> walls;
  std::vector<Inlet> inlets;
  std::vector<Probe> probes;
  /// Empty if pockets hold nothing.
  std::optional<Gas> gas;
  Transport transport;
  std::vector<Pattern> patterns;
  std::vector<InputFile> input_files;
  /// The time from which no formula changes, no wall moves across itself and no inlet flows, up to the end.
  double constant_from = 0;
  /// What reading found odd but not wrong: one sentence each.
  std::vector<std::string> warnings;
  Time time;
  Output output;
  CsfSettings csf;
  /// The case as YAML with defaults and overrides filled in; it runs again as it is.
  std::string resolved_yaml;
};

/// Reads and checks a case. `overrides` are the KEY=VALUE texts of --set.
/// Throws InputError with all of the file's errors.
Case read_case(const std::filesystem::path& file, const std::vector<std::string>& overrides = {});

/// The same for text that is already in memory; `file` names it in messages and gives the case's name.
Case parse_case(const std::string& text, const std::filesystem::path& file,
                const std::vector<std::string>& overrides = {});

/// The dotted keys whose meaning differs between two `resolved_yaml` texts. Units, spelling and the order of
/// keys make no difference. A changed parameter shows as the keys that use it. The paths of files are left
/// out: compare `input_files`. Opens no file. Throws InputError if a text is not YAML.
std::vector<std::string> changed_keys(const std::string& before, const std::string& after);

/// The case's fills, walls, domain and spacing, for `fill_lattice`. Fills keep their indices.
FillPlan fill_plan(const Case& setup);

/// The time from which none of a case's inputs varies, up to its end.
inline double inputs_constant_from(const Case& setup) {
  return std::max(setup.constant_from, setup.gravity.constant_from);
}

}  // namespace isph
