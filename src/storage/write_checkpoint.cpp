#include "isph/core/ranks.hpp"
#include "isph/storage/checkpoint.hpp"
#include "isph/storage/output_folder.hpp"
#include "storage/hdf_writer.hpp"
#include "storage/interleaved.hpp"

namespace isph {
namespace {

/// The other ranks learn each entry's name and type, which they need to make its dataset.
void add_archive(hdf::Writer& file, const Archive::Entries& entries) {
  std::size_t count = entries.size();
  ranks::broadcast(count);
  auto next = entries.begin();
  for (std::size_t i = 0; i < count; ++i) {
    auto [name, entry] = ranks::is_first() ? *next++ : Archive::Entries::value_type{};
    std::string dataset = "/state/" + name;
    std::size_t type = entry.index();
    ranks::broadcast(dataset);
    ranks::broadcast(type);
    if (type != entry.index()) entry = type == 1 ? Archive::Entry(Archive::Integers()) : std::string();
    std::visit([&](const auto& values) { file.add_array(dataset, values); }, entry);
  }
}

}  // namespace

void write_checkpoint(const std::filesystem::path& directory, const Particles& particles,
                      const Archive& archive) {
  const std::filesystem::path path = directory / file_name::checkpoint;
  hdf::Writer file(path, hdf::Writers::all_ranks, true);
  file.add_attribute("/", "format_version", checkpoint_format_version);
  file.add_text("/", "version", ISPH_VERSION);
  add_archive(file, archive.entries());

  const int liquid = particles.liquid_count();
  const int owned = particles.owned_count();
  const bool has_solids = ranks::any(owned > liquid);
  file.add_rows("/liquid_counts", Archive::Integers{liquid});
  file.add_rows("/solid_counts", Archive::Integers{owned - liquid});
  particles.for_each_field([&](const FieldInfo& info, const auto& field) {
    if (info.lifetime != Lifetime::persistent) return;
    file.add_rows("/liquid/" + info.name, interleaved(field, 0, liquid), field.components);
    if (has_solids)
      file.add_rows("/solids/" + info.name, interleaved(field, liquid, owned), field.components);
  });
  file.write_partial();
  ranks::on_first([&] {
    keep_as(path, directory / file_name::previous_checkpoint);
    sync_folder(directory);  // so that no checkpoint outlasts a power cut that the snapshots before it do not
    publish(path);
    sync_folder(directory);
  });
}

}  // namespace isph
