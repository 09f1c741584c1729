#include "schemes/sharp/effects/gas/ledger.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "schemes/sharp/effects/gas/equal_span.hpp"

namespace isph::sharp {
namespace {

/// A descent with less than this share of the markers at both of its ends is a few that strayed across a
/// film.
constexpr double least_descent_share = 0.2;
/// In spacings of its surface. A larger jump in a pocket's volume is dry space that a wall has opened or
/// shut.
constexpr double most_surface_jump = 1;

constexpr std::array account_values{&Account::number, &Account::volume,     &Account::error,
                                    &Account::amount, &Account::pressure,   &Account::area,
                                    &Account::flux,   &Account::stretching, &Account::excitation};

double area_with(const std::vector<Descent>& descents, int Descent::*end, int label) {
  double area = 0;
  for (const Descent& descent : descents) area += descent.*end == label ? descent.area : 0;
  return area;
}

}  // namespace

std::vector<Descent> find_descents(const Geometry& geometry, const Scalars& labels, const Survey& survey,
                                   const Scalars& area) {
  std::map<std::pair<int, int>, double> areas;
  const auto take_list = [&] {
    std::vector<Descent> list;
    for (const auto& [ends, total] : std::exchange(areas, {}))
      list.push_back({ends.second, ends.first, total});
    return list;
  };
  for (int a = 0; a < geometry.particles.liquid_count(); ++a) {
    if (area[a] > 0 && labels[a] != gas_label::unknown && survey.labels[a] != gas_label::unknown)
      areas[{survey.labels[a], labels[a]}] += geometry.particles.volume[a] * area[a];
  }
  for (const Descent& part : ranks::gather_to_all(take_list())) areas[{part.to, part.from}] += part.area;
  return take_list();
}

// A pocket's gas is shared among its heirs at one density, by their volumes. Open gas is there without limit.
Account Ledger::inherit(int label, const std::vector<GasExtent>& extents,
                        const std::vector<Descent>& descents) const {
  const auto room_of = [&](const Descent& descent) {
    return extents[descent.to - gas_label::first_closed].volume * descent.area /
           area_with(descents, &Descent::to, descent.to);
  };
  const GasExtent& extent = extents[label - gas_label::first_closed];
  Account heir{.area = extent.area};
  for (const Descent& descent : equal_span(descents, label, &Descent::to)) {
    const double room = room_of(descent);
    const Account* parent = account_of(descent.from);
    if (parent == nullptr || !parent->holds_gas()) {
      heir.volume += room;
      heir.amount += room;
      continue;
    }
    double all_room = 0;
    bool is_vented = false;
    for (const Descent& sibling : descents) {
      if (sibling.from != descent.from) continue;
      is_vented |= sibling.to == gas_label::open;
      if (sibling.to != gas_label::open) all_room += room_of(sibling);
    }
    const double jump = all_room - parent->volume;
    const bool is_jump = std::abs(jump) > most_surface_jump * parent->area;
    const double share = room / all_room;
    const double kept = is_vented || (is_jump && jump < 0) ? room : share * parent->volume;
    const double joined = is_jump && jump > 0 ? room - kept : 0;
    heir.volume += kept + joined;
    heir.amount += kept * parent->amount / parent->volume + joined;
    heir.pressure += room / extent.volume * parent->pressure;
    const double of_surface = descent.area / area_with(descents, &Descent::from, descent.from);
    heir.flux += of_surface * parent->flux;
    heir.stretching += of_surface * parent->stretching;
    heir.excitation = std::max(heir.excitation, parent->excitation);
  }
  if (!(heir.volume > 0)) heir.volume = heir.amount = extent.volume;
  heir.error = extent.volume - heir.volume;
  return heir;
}

std::vector<int> Ledger::succeed(const Survey& survey, const std::vector<GasExtent>& extents,
                                 std::vector<Descent> descents) {
  std::erase_if(descents, [all = descents](const Descent& descent) {
    return descent.area < least_descent_share * std::min(area_with(all, &Descent::from, descent.from),
                                                         area_with(all, &Descent::to, descent.to));
  });
  std::vector<Account> heirs;
  heirs.reserve(extents.size());
  for (int region = 0; region < std::ssize(extents); ++region)
    heirs.push_back(inherit(gas_label::first_closed + region, extents, descents));

  // The largest heir keeps the number. It stays resolved for as long as it is found.
  std::ranges::stable_sort(descents, std::greater(), &Descent::area);
  std::vector<int> successors(gas_label::first_closed + accounts.size(), gas_label::unknown);
  successors[gas_label::open] = gas_label::open;
  std::set<int> heirs_of_gas;
  for (const Descent& descent : descents) {
    const Account* parent = account_of(descent.from);
    if (parent == nullptr || parent->holds_gas()) heirs_of_gas.insert(descent.to);
    if (parent == nullptr || successors[descent.from] != gas_label::unknown) continue;
    successors[descent.from] = descent.to;
    if (descent.to == gas_label::open) continue;
    Account& heir = heirs[descent.to - gas_label::first_closed];
    if (!heir.holds_gas()) heir.number = parent->number;
  }
  for (int place = 0; place < std::ssize(accounts); ++place) {
    if (accounts[place].holds_gas() && successors[gas_label::first_closed + place] == gas_label::unknown)
      ++dropped_;
  }
  faces.clear();
  for (int region = 0; region < std::ssize(heirs); ++region) {
    Account& heir = heirs[region];
    if (!(heir.volume > 0 && heir.area > 0))
      heir.number = 0;
    else if (!heir.holds_gas() && survey.regions[region].is_thick)
      heir.number = static_cast<double>(++numbered_);
    if (!heir.holds_gas()) {
      dropped_ += heirs_of_gas.contains(gas_label::first_closed + region) ? 1 : 0;
      heir = {};
      continue;
    }
    for (const DryFace& face : extents[region].faces) faces.push_back({region, face.wall, face.area, 0});
  }
  accounts = std::move(heirs);
  return successors;
}

void Ledger::exchange(Archive& archive) {
  archive("pockets_numbered", numbered_);
  archive("pockets_dropped", dropped_);
  Archive::Reals values;
  for (const Account& account : accounts) {
    for (const auto value : account_values) values.push_back(account.*value);
  }
  Archive::Reals of_faces;
  for (const DryFace& face : faces) {
    of_faces.insert(of_faces.end(), {static_cast<double>(face.pocket), static_cast<double>(face.wall)});
    of_faces.insert(of_faces.end(), face.area.begin(), face.area.end());
  }
  archive("pocket_accounts", values);
  archive("pocket_faces", of_faces);
  if (!archive.is_loading()) return;
  accounts.resize(values.size() / account_values.size());
  auto next = values.begin();
  for (Account& account : accounts) {
    for (const auto value : account_values) account.*value = *next++;
  }
  faces.clear();
  for (std::size_t i = 0; i + 8 <= of_faces.size(); i += 8)
    faces.push_back(
        {static_cast<int>(of_faces[i]), static_cast<int>(of_faces[i + 1]), Screw::Map(&of_faces[i + 2]), 0});
}

}  // namespace isph::sharp
