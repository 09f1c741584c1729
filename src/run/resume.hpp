#pragma once

#include <optional>
#include <string>
#include <vector>

#include "isph/case/case.hpp"
#include "isph/simulation/status.hpp"
#include "isph/storage/checkpoint.hpp"

namespace isph {

/// What a run that is to resume finds in a case's folder. With nothing set, the run starts from the
/// beginning.
struct Resumption {
  std::optional<Checkpoint> checkpoint;
  /// How this very case ended, if its checkpoints have since been removed.
  std::optional<Status> ending;
  std::vector<std::string> warnings;
};

/// Changes nothing. Collective. Throws InputError if the folder holds a run that this case cannot continue.
Resumption plan_resumption(const Case& setup);

/// Adds what `plan_resumption` compares with.
void store_case(Archive& archive, const Case& setup);

/// That of the run when it saved the checkpoint.
Status saved_status(const Checkpoint& checkpoint);

}  // namespace isph
