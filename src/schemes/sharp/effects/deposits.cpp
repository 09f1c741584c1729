// Solute stays on a wall where it passes its limit beside one, and where the last of its liquid dries. The
// deposit is booked in cells a spacing wide, in the wall's own frame. It is no obstacle to the liquid.

#include <map>

#include "schemes/sharp/effect.hpp"

namespace isph::sharp {
namespace {

/// The first layer of particles, and the markers' layer of a wedge.
constexpr double settling_height = 1;
/// Three points at this pitch span the distance between particles in a layer.
constexpr double footprint_pitch = diameter / 3;

class Deposits final : public Effect {
 public:
  explicit Deposits(const Setting& setting) : model_(setting.model), properties_(setting.properties) {}

  void plan_renewal(const Geometry& geometry) override {
    if (geometry.is_packing) return;
    std::vector<Deposit> fallen;
    for (const CarriedField& field : properties_.carried) {
      if (!field.law->is_heat()) collect(geometry, field, fallen);
    }
    for (const Deposit& deposit : ranks::gather_to_all(fallen)) book(deposit);
  }

  void add_deposits(std::vector<Deposit>& deposits) const override {
    for (std::size_t first = 0; first < cells_.size(); first += cell_size) {
      const Eigen::Map<const Cell> cell(&cells_[first]);
      if (cell[wall] >= 0)
        deposits.push_back({static_cast<int>(cell[slot]), static_cast<int>(cell[wall]),
                            cell.tail<3>() / cell[mass], cell[mass]});
    }
  }

  void exchange(Archive& archive) override {
    archive("deposits", cells_);
    archive("deposit_cells", keys_);
    if (!archive.is_loading()) return;
    places_.clear();
    for (std::size_t cell = 0; cell < keys_.size() / key_size; ++cell) {
      CellKey key{};
      std::copy_n(&keys_[cell * key_size], key_size, key.begin());
      places_[key] = cell;
    }
  }

  void record(Recorder& recorder) const override {
    for (const Carried& law : model_.transport.carried) {
      if (law.is_heat()) continue;
      double on_walls = 0;
      double airborne = 0;
      for (std::size_t first = 0; first < cells_.size(); first += cell_size) {
        if (cells_[first + slot] == law.slot)
          (cells_[first + wall] >= 0 ? on_walls : airborne) += cells_[first + mass];
      }
      recorder.add(law.name + ".deposited_mass", on_walls, dimension::mass);
      if (model_.transport.evaporation) recorder.add(law.name + ".airborne_mass", airborne, dimension::mass);
    }
  }

 private:
  /// The last three are the mass times its place.
  enum Column { slot, wall, mass, cell_size = mass + 4 };
  using Cell = Eigen::Matrix<double, cell_size, 1>;
  static constexpr std::size_t key_size = 5;
  using CellKey = std::array<std::int64_t, key_size>;

  void collect(const Geometry& geometry, const CarriedField& field, std::vector<Deposit>& fallen) const {
    const Particles& particles = geometry.particles;
    for (int a = 0; a < particles.liquid_count(); ++a) {
      float& value = (*field.value)[a];
      const bool is_gone = properties_.is_gone[a] != 0;
      if (!is_gone && (value <= field.law->deposit_above || geometry.walls.distance[a] > settling_height))
        continue;
      const float before = std::exchange(value, is_gone ? 0 : static_cast<float>(field.law->deposit_above));
      const double amount = (double{before} - value) * particles.volume[a] * particles.fullness(a);
      if (amount <= 0) continue;
      spread(geometry, particles.position[a], field.law->slot, amount, fallen);
    }
  }

  /// Over a particle's footprint. In one cell it would leave others empty, where no particle happens to be.
  void spread(const Geometry& geometry, const Vec3& point, int solute, double amount,
              std::vector<Deposit>& fallen) const {
    const Solids& solids = geometry.solids;
    const NearestWall nearest =
        model_.walls.empty() ? NearestWall{-1, HUGE_VAL} : solids.nearest(point, Solids::longest_reach);
    if (nearest.distance >= Solids::longest_reach)
      return fallen.push_back({solute, -1, Vec3::Zero(), amount});
    const Domain domain = within_section(model_.domain);
    const bool is_section = model_.domain.is_section();
    const Vec3 normal = solids.normal(nearest.wall, point);
    const Vec3 along = is_section ? Vec3(normal.cross(Vec3::UnitY())) : normal.unitOrthogonal();
    const int parts = is_section ? 3 : 9;
    for (int part = 0; part < parts; ++part) {
      const int row = is_section ? 0 : part / 3 - 1;
      Vec3 foot = point - nearest.distance * normal +
                  footprint_pitch * ((part % 3 - 1) * along + row * normal.cross(along));
      for (int axis = 0; axis < 3; ++axis) {
        if (domain.mirror[axis]) foot[axis] = domain.min[axis] + std::abs(foot[axis] - domain.min[axis]);
      }
      Vec3 place = solids.to_own_frame(nearest.wall, tiling_of(domain).fold(foot));
      // A wall may have turned round the axis of a section, or slid along its rods.
      if (model_.domain.is_axisymmetric()) place = Turn::into_section(place) * place;
      if (is_section) place.y() = 0;
      fallen.push_back({solute, nearest.wall, place, amount / parts});
    }
  }

  void book(const Deposit& deposit) {
    // A plane wall often lies on the edge of a cell, which rounding would then decide.
    constexpr double off_edge = 1e-3;
    const auto index = [&](int axis) {
      return static_cast<std::int64_t>(std::floor(deposit.point[axis] + off_edge));
    };
    const CellKey key{deposit.slot, deposit.wall, index(0), index(1), index(2)};
    const auto [place, is_new] = places_.try_emplace(key, places_.size());
    if (is_new) {
      keys_.insert(keys_.end(), key.begin(), key.end());
      cells_.resize(cells_.size() + cell_size);
    }
    Eigen::Map<Cell> cell(&cells_[place->second * cell_size]);
    cell[slot] = deposit.slot;
    cell[wall] = deposit.wall;
    cell[mass] += deposit.mass;
    cell.tail<3>() += deposit.mass * deposit.point;
  }

  const Model& model_;
  const Properties& properties_;
  /// All ranks keep all cells. What dries far from any wall has one, with a wall of -1.
  Archive::Reals cells_;
  Archive::Integers keys_;
  std::map<CellKey, std::size_t> places_;
};

}  // namespace

std::unique_ptr<Effect> make_deposits(const Setting& setting) {
  return setting.model.transport.has_solutes() ? std::make_unique<Deposits>(setting) : nullptr;
}

}  // namespace isph::sharp
