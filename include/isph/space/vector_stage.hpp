#pragma once

namespace isph {

/// A function whose body is compiled once for each instruction set. A call takes the best that the CPU has.
template <class Signature>
using VectorStage = Signature* const;

}  // namespace isph

/// Defines a VectorStage that has been declared, from the function of its name in Highway's namespaces.
// NOLINTBEGIN(bugprone-macro-parentheses): the argument is the name that is declared
#define ISPH_DISPATCH(name)                                              \
  HWY_EXPORT(name);                                                      \
  decltype(name) name = []<class... Arguments>(Arguments... arguments) { \
    HWY_DYNAMIC_DISPATCH(name)(arguments...);                            \
  }
// NOLINTEND(bugprone-macro-parentheses)
