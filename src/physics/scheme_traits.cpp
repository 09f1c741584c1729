#include "isph/physics/scheme_traits.hpp"

#include <fmt/ranges.h>

#include <vector>

#include "isph/core/errors.hpp"

namespace isph {

const SchemeTraits& traits_of(std::string_view scheme) {
  std::vector<std::string_view> names;
  for (const SchemeTraits& traits : all_schemes) {
    if (traits.name == scheme) return traits;
    names.push_back(traits.name);
  }
  throw InputError(
      fmt::format("there is no scheme named '{}'; expected {}", scheme, fmt::join(names, " or ")));
}

}  // namespace isph
