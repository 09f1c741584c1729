#include "verify/known_limits.hpp"

namespace isph {

const std::vector<KnownLimit>& known_limits() {
  static const std::vector<KnownLimit> limits{};
  return limits;
}

}  // namespace isph
