#include "isph/storage/checkpoint.hpp"

#include <hdf5.h>

#include <cmath>
#include <random>

#include "isph/core/errors.hpp"
#include "storage/full_disk.hpp"
#include "storage/scratch_folder.hpp"
#include "support/catch.hpp"

namespace isph {
namespace {

/// 300 liquid particles and 20 solids, with a field of the scheme's own.
void save_sample(const ScratchFolder& folder, std::int64_t step) {
  Particles particles;
  Declared<Vectors> marker{particles, {"marker", Lifetime::persistent}};
  particles.add_liquid(300);
  particles.add_solids(20);
  for (int i = 0; i < 320; ++i) {
    particles.position.set(i, Vec3(i / 3.0, -i, 1e-300));
    particles.id[i] = (std::int64_t{1} << 60) + i;
    marker.set(i, Vec3(i, 1, 2));
  }
  Archive archive;
  archive("step", step);
  archive.pass("never", HUGE_VAL);
  archive.pass("names", std::vector<std::string>{"a\nb", "", "\xff"});
  archive.pass("nothing", Archive::Reals());
  write_checkpoint(folder.path, particles, archive);
}

/// Whether it holds all that `save_sample` gave it.
bool is_sample(const Checkpoint& checkpoint, std::int64_t step) {
  Particles particles;
  Declared<Scalars> newer{particles, {"newer", Lifetime::persistent}};
  Declared<Vectors> marker{particles, {"marker", Lifetime::persistent}};
  checkpoint.restore(particles);
  bool same = particles.liquid_count() == 300 && particles.owned_count() == 320;
  for (int i = 0; same && i < 320; ++i) {
    same = particles.position[i] == Vec3(i / 3.0, -i, 1e-300) &&
           particles.id[i] == (std::int64_t{1} << 60) + i && marker[i] == Vec3(i, 1, 2) && newer[i] == 0;
  }
  Archive archive = checkpoint.archive();
  return same && archive.pass("step", -1) == step && archive.pass("never", 0.0) == HUGE_VAL &&
         archive.pass("names", std::vector<std::string>()) == std::vector<std::string>{"a\nb", "", "\xff"} &&
         archive.pass("nothing", Archive::Reals{1}).empty() && archive.pass("newer", 7) == 7;
}

}  // namespace

TEST_CASE("a checkpoint gives back its fields by name, and the previous one is kept") {
  const ScratchFolder folder;
  CHECK_FALSE(find_checkpoint(folder.path).checkpoint);
  for (int step = 1; step <= 3; ++step) save_sample(folder, step);
  CHECK(is_sample(Checkpoint(folder.path / "checkpoint.h5"), 3));
  CHECK(is_sample(Checkpoint(folder.path / "checkpoint.previous.h5"), 2));

  CHECK_THAT(failure_on_full_disk([&] { save_sample(folder, 4); }), ContainsSubstring("checkpoint.h5"));
  CHECK(is_sample(Checkpoint(folder.path / "checkpoint.h5"), 3));
  CHECK(is_sample(Checkpoint(folder.path / "checkpoint.previous.h5"), 2));
  CHECK_FALSE(folder.has("checkpoint.h5.partial"));
}

// The tag keeps it from the sanitizers: HDF5 1.10 leaks each object header that it finds damaged.
TEST_CASE("a flipped bit anywhere in a checkpoint is found, or else does no harm", "[slow]") {
  const ScratchFolder folder;
  save_sample(folder, 1);
  save_sample(folder, 2);
  const std::string whole = folder.read("checkpoint.h5");
  std::mt19937 random(5);
  int found = 0;
  for (int trial = 0; trial < 200; ++trial) {
    std::string bytes = whole;
    const std::size_t place = random() % bytes.size();
    bytes[place] ^= static_cast<char>(1 << random() % 8);
    folder.write("checkpoint.h5", bytes);
    const CheckpointSearch search = find_checkpoint(folder.path);
    INFO("byte " << place);
    REQUIRE((search.checkpoint && is_sample(*search.checkpoint, search.damage.empty() ? 2 : 1)));
    found += static_cast<int>(search.damage.size());
  }
  CHECK(found > 100);
}

TEST_CASE("a checkpoint of a newer format is refused, and not passed over for the previous one") {
  const ScratchFolder folder;
  save_sample(folder, 1);
  save_sample(folder, 2);
  const hid_t file = H5Fopen((folder.path / "checkpoint.h5").c_str(), H5F_ACC_RDWR, H5P_DEFAULT);
  const hid_t attribute = H5Aopen(file, "format_version", H5P_DEFAULT);
  const std::int64_t newer = checkpoint_format_version + 1;
  REQUIRE(H5Awrite(attribute, H5T_NATIVE_INT64, &newer) >= 0);
  H5Aclose(attribute);
  H5Fclose(file);
  CHECK_THROWS_WITH(find_checkpoint(folder.path), ContainsSubstring("newer isph"));
}

}  // namespace isph
