#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "isph/core/archive.hpp"
#include "isph/core/particles.hpp"

// Everything here is collective.

namespace isph {

/// Raise it when a reader of the earlier layout would misread the new one. New fields and values need not.
inline constexpr std::int64_t checkpoint_format_version = 1;

/// Saves the persistent fields, in their order, and the first rank's archive. The folder's last checkpoint
/// becomes its previous one once the new one is on disk. Throws WriteError, and then leaves both as they
/// were.
void write_checkpoint(const std::filesystem::path& directory, const Particles& particles,
                      const Archive& archive);

/// A checkpoint that is open for reading. Throws InputError, with the file's name.
class Checkpoint {
 public:
  /// Opens the file and reads its archive.
  explicit Checkpoint(const std::filesystem::path& path);
  Checkpoint(Checkpoint&&) noexcept;
  Checkpoint& operator=(Checkpoint&&) noexcept;
  ~Checkpoint();

  /// Throws unless all the particles' checksums are right.
  void verify() const;

  [[nodiscard]] const std::filesystem::path& path() const;
  [[nodiscard]] Archive archive() const { return Archive(entries_); }
  [[nodiscard]] std::int64_t liquid_count() const;
  /// The number of ranks that wrote it.
  [[nodiscard]] int rank_count() const { return static_cast<int>(liquid_counts_.size()); }

  // Fields are matched by name. A persistent field that the file lacks is zero.
  /// Gives an empty set of particles those that this rank saved. The number of ranks must be the same.
  void restore(Particles& particles) const;
  /// Adds an equal share of the liquid, and returns its first particle.
  int add_share(Particles& particles) const;
  /// Shows each rank the positions of all the liquid, a few at a time.
  void scan_positions(const std::function<void(const Vec3&)>& visit) const;

 private:
  class File;

  std::unique_ptr<File> file_;
  Archive::Entries entries_;
  /// By rank.
  Archive::Integers liquid_counts_;
  Archive::Integers solid_counts_;
};

struct CheckpointSearch {
  /// The newest one that is whole.
  std::optional<Checkpoint> checkpoint;
  /// What is wrong with each newer one.
  std::vector<std::string> damage;
};

/// Throws InputError if it meets one of a newer format.
CheckpointSearch find_checkpoint(const std::filesystem::path& directory);

}  // namespace isph
