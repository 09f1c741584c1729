#include "verify/stored_values.hpp"

#include <sstream>

namespace isph {

bool attach_stored_values(Job& job, std::string_view table) {
  std::vector<std::pair<std::string, Finding::Stored>> stored;
  std::istringstream rows{std::string(table)};
  for (std::string row; std::getline(rows, row);) {
    std::istringstream cells(row);
    std::string scheme, member, quantity;
    Finding::Stored values{};
    if (cells >> scheme >> member >> values.value >> values.scatter >> std::ws &&
        std::getline(cells, quantity) && scheme == job.form.scheme && member == job.member.name) {
      stored.emplace_back(quantity, values);
    }
  }
  auto next = stored.begin();
  for (Finding& finding : job.findings) {
    if (!finding.tolerance) continue;
    if (next == stored.end() || next->first != finding.quantity) return false;
    finding.stored = next++->second;
  }
  return next == stored.end();
}

}  // namespace isph
