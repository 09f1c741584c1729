#pragma once

namespace isph {

enum class Exit {
  success = 0,
  /// A result of `verify` is outside its tolerance, or a member of a sweep failed.
  failed = 1,
  bad_input = 2,
  diverged = 3,
  unwritable = 4,
  internal = 70,
  interrupted = 75
};

}  // namespace isph
