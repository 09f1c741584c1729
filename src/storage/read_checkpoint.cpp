#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "isph/core/errors.hpp"
#include "isph/core/ranks.hpp"
#include "isph/storage/checkpoint.hpp"
#include "isph/storage/output_folder.hpp"
#include "storage/hdf.hpp"

namespace isph {
namespace {

constexpr std::int64_t rows_per_read = 1 << 16;

struct RowRange {
  std::int64_t first;
  std::int64_t count;
};

RowRange equal_share(std::int64_t rows) {
  const auto start_of = [&](int rank) { return rows * rank / ranks::count(); };
  return {start_of(ranks::rank()), start_of(ranks::rank() + 1) - start_of(ranks::rank())};
}

RowRange saved_share(const Archive::Integers& counts) {
  return {std::reduce(counts.begin(), counts.begin() + ranks::rank()), counts[ranks::rank()]};
}

/// A file that may be whole, but that this program must not pass over for an older one.
struct UnreadableCheckpoint : InputError {
  using InputError::InputError;
};

}  // namespace

/// Each rank opens the file for itself, so nothing here is collective.
class Checkpoint::File {
 public:
  struct Dataset {
    std::string name;
    hdf::Handle id;
    hdf::Handle type;
    std::int64_t rows;
    std::int64_t columns;
  };

  explicit File(std::filesystem::path file_path)
      : path(std::move(file_path)), id_(H5Fopen(path.c_str(), H5F_ACC_RDONLY, hdf::quiet_access())) {
    if (id_ < 0 && ::access(path.c_str(), R_OK) != 0) {
      throw UnreadableCheckpoint(
          fmt::format("cannot read {}: {}", path.string(), std::generic_category().message(errno)));
    }
    require(id_ >= 0, "it is cut short, or no HDF5 file");
    const std::int64_t version = attribute(id_, "format_version");
    if (version <= checkpoint_format_version) return;
    throw UnreadableCheckpoint(fmt::format(
        "{} has format_version {}, and this isph {} reads up to {}: use the newer isph that wrote it",
        path.string(), version, ISPH_VERSION, checkpoint_format_version));
  }

  void require(bool holds, std::string_view fault) const {
    if (!holds) throw InputError(fmt::format("{} is damaged: {}", path.string(), fault));
  }

  /// The paths of a group's members.
  [[nodiscard]] std::vector<std::string> list(const std::string& group) const {
    H5G_info_t info{};
    require(H5Gget_info_by_name(id_, group.c_str(), &info, H5P_DEFAULT) >= 0, group + " cannot be read");
    std::vector<std::string> names;
    for (hsize_t i = 0; i < info.nlinks; ++i) {
      std::array<char, 256> name{};
      require(H5Lget_name_by_idx(id_, group.c_str(), H5_INDEX_NAME, H5_ITER_INC, i, name.data(), name.size(),
                                 H5P_DEFAULT) >= 0,
              group + " cannot be read");
      names.push_back(group + '/' + name.data());
    }
    return names;
  }

  [[nodiscard]] Dataset open(const std::string& name) const {
    hdf::Handle dataset(H5Dopen2(id_, name.c_str(), H5P_DEFAULT));
    hdf::Handle type(H5Dget_type(dataset));
    const hdf::Handle space(H5Dget_space(dataset));
    const int axes = H5Sget_simple_extent_ndims(space);
    require(type >= 0 && (axes == 1 || axes == 2), name + " cannot be read");
    std::array<hsize_t, 2> shape{0, 1};
    H5Sget_simple_extent_dims(space, shape.data(), nullptr);
    return {name, std::move(dataset), std::move(type), static_cast<std::int64_t>(shape[0]),
            static_cast<std::int64_t>(shape[1])};
  }

  /// Calls `use(bytes)` for one piece of the rows after another, converted to `type`.
  void read(const Dataset& dataset, hid_t type, RowRange range,
            const std::function<void(std::string_view)>& use) const {
    std::string bytes;
    for (std::int64_t done = 0; done < range.count; done += rows_per_read) {
      const std::int64_t rows = std::min(rows_per_read, range.count - done);
      const hdf::Handle space(H5Dget_space(dataset.id));
      const hdf::Handle piece = hdf::select_rows(space, range.first + done, rows);
      bytes.resize(rows * dataset.columns * H5Tget_size(type));
      require(H5Dread(dataset.id, type, piece, space, H5P_DEFAULT, bytes.data()) >= 0,
              dataset.name + " cannot be read");
      use(bytes);
    }
  }

  template <class Values>
  [[nodiscard]] Values read_values(const Dataset& dataset, RowRange range) const {
    using Value = typename Values::value_type;
    Values values;
    read(dataset, hdf::type_of<Value>(), range, [&](std::string_view bytes) {
      const std::size_t end = values.size();
      values.resize(end + bytes.size() / sizeof(Value));
      std::memcpy(&values[end], bytes.data(), bytes.size());
    });
    return values;
  }

  [[nodiscard]] hdf::Checksum checksum_of(const Dataset& dataset, RowRange range) const {
    hdf::Checksum checksum;
    read(dataset, dataset.type, range, [&](std::string_view bytes) { checksum.add(bytes); });
    return checksum;
  }
  void require_checksum(const Dataset& dataset, const hdf::Checksum& found) const {
    require(found.value == attribute(dataset.id, hdf::checksum_name),
            fmt::format("the checksum of {} is wrong", dataset.name));
  }

  template <class Values>
  [[nodiscard]] Values read_checked(const Dataset& dataset) const {
    require_checksum(dataset, checksum_of(dataset, {0, dataset.rows}));
    return read_values<Values>(dataset, {0, dataset.rows});
  }

  /// Reads rows of a group's datasets into the persistent fields of the same names, from particle `first` on.
  void read_fields(const std::string& group, RowRange range, Particles& particles, int first) const {
    if (range.count == 0) return;
    const std::vector<std::string> saved = list(group);
    particles.for_each_field([&]<class FieldType>(const FieldInfo& info, FieldType& field) {
      const std::string name = group + '/' + info.name;
      if (info.lifetime != Lifetime::persistent || std::ranges::count(saved, name) == 0) return;
      constexpr int columns = FieldType::components;
      const Dataset dataset = open(name);
      require(dataset.columns == columns, name + " has the wrong shape");
      const auto values = read_values<std::vector<typename FieldType::Value>>(dataset, range);
      for (std::size_t i = 0; i < values.size(); ++i)
        field.component(static_cast<int>(i % columns))[first + static_cast<int>(i / columns)] = values[i];
    });
  }

  const std::filesystem::path path;

 private:
  [[nodiscard]] std::int64_t attribute(hid_t owner, const char* name) const {
    const hdf::Handle id(H5Aopen(owner, name, H5P_DEFAULT));
    const hdf::Handle space(H5Aget_space(id));
    std::int64_t value = 0;
    require(H5Sget_simple_extent_npoints(space) == 1 && H5Aread(id, H5T_NATIVE_INT64, &value) >= 0,
            fmt::format("its {} cannot be read", name));
    return value;
  }

  hdf::Handle id_;
};

Checkpoint::Checkpoint(const std::filesystem::path& path) {
  bool unreadable = false;
  const auto read_archive = [&] {
    try {
      file_ = std::make_unique<File>(path);
    } catch (const UnreadableCheckpoint&) {
      unreadable = true;
      throw;
    }
    for (const std::string& name : file_->list("/state")) {
      const File::Dataset dataset = file_->open(name);
      Archive::Entry& entry = entries_[name.substr(name.rfind('/') + 1)];
      if (H5Tget_class(dataset.type) == H5T_FLOAT) {
        entry = file_->read_checked<Archive::Reals>(dataset);
      } else if (H5Tget_size(dataset.type) == 1) {
        entry = file_->read_checked<std::string>(dataset);
      } else {
        entry = file_->read_checked<Archive::Integers>(dataset);
      }
    }
    liquid_counts_ = file_->read_checked<Archive::Integers>(file_->open("/liquid_counts"));
    solid_counts_ = file_->read_checked<Archive::Integers>(file_->open("/solid_counts"));
    file_->require(liquid_counts_.size() == solid_counts_.size(), "its counts of particles disagree");
  };
  try {
    ranks::together(read_archive);
  } catch (const InputError& error) {
    if (ranks::any(unreadable)) throw UnreadableCheckpoint(error.what());
    throw;
  }
}

Checkpoint::Checkpoint(Checkpoint&&) noexcept = default;
Checkpoint& Checkpoint::operator=(Checkpoint&&) noexcept = default;
Checkpoint::~Checkpoint() = default;

const std::filesystem::path& Checkpoint::path() const { return file_->path; }

std::int64_t Checkpoint::liquid_count() const {
  return std::reduce(liquid_counts_.begin(), liquid_counts_.end());
}

void Checkpoint::verify() const {
  const auto verify_group = [&](const std::string& group, std::int64_t rows) {
    std::vector<File::Dataset> datasets;
    std::vector<hdf::Checksum> checksums;
    ranks::together([&] {
      for (const std::string& name : file_->list(group)) {
        const File::Dataset& dataset = datasets.emplace_back(file_->open(name));
        file_->require(dataset.rows == rows, name + " has the wrong shape");
        checksums.push_back(file_->checksum_of(dataset, equal_share(rows)));
      }
    });
    for (hdf::Checksum& checksum : checksums) checksum = checksum.joined();
    ranks::together([&] {
      for (std::size_t i = 0; i < datasets.size(); ++i) file_->require_checksum(datasets[i], checksums[i]);
    });
  };
  verify_group("/liquid", liquid_count());
  if (const std::int64_t solids = std::reduce(solid_counts_.begin(), solid_counts_.end()); solids > 0)
    verify_group("/solids", solids);
}

void Checkpoint::restore(Particles& particles) const {
  ranks::together([&] {
    const RowRange liquid = saved_share(liquid_counts_);
    const RowRange solids = saved_share(solid_counts_);
    file_->read_fields("/liquid", liquid, particles, particles.add_liquid(static_cast<int>(liquid.count)));
    file_->read_fields("/solids", solids, particles, particles.add_solids(static_cast<int>(solids.count)));
  });
}

int Checkpoint::add_share(Particles& particles) const {
  const int first = particles.liquid_count();
  ranks::together([&] {
    const RowRange share = equal_share(liquid_count());
    file_->read_fields("/liquid", share, particles, particles.add_liquid(static_cast<int>(share.count)));
  });
  return first;
}

void Checkpoint::scan_positions(const std::function<void(const Vec3&)>& visit) const {
  ranks::together([&] {
    const File::Dataset dataset = file_->open("/liquid/position");
    file_->require(dataset.columns == 3, dataset.name + " has the wrong shape");
    file_->read(dataset, H5T_NATIVE_DOUBLE, {0, dataset.rows}, [&](std::string_view bytes) {
      for (Vec3 point; !bytes.empty(); bytes.remove_prefix(sizeof point)) {
        std::memcpy(point.data(), bytes.data(), sizeof point);
        visit(point);
      }
    });
  });
}

CheckpointSearch find_checkpoint(const std::filesystem::path& directory) {
  CheckpointSearch search;
  for (const std::string_view name : {file_name::checkpoint, file_name::previous_checkpoint}) {
    std::error_code error;
    if (!ranks::any(ranks::is_first() && std::filesystem::exists(directory / name, error))) continue;
    try {
      Checkpoint checkpoint(directory / name);
      checkpoint.verify();
      search.checkpoint = std::move(checkpoint);
      break;
    } catch (const UnreadableCheckpoint&) {
      throw;
    } catch (const InputError& damage) {
      search.damage.emplace_back(damage.what());
    }
  }
  return search;
}

}  // namespace isph
