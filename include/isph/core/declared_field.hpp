#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "isph/core/field.hpp"
#include "isph/core/scales.hpp"

namespace isph {

enum class Lifetime {
  persistent,  ///< carried from step to step: follows its particle when they are reordered
  derived,     ///< recomputed in each step before it is read
};

struct FieldInfo {
  /// Checkpoints and snapshots store it under this name.
  std::string name;
  Lifetime lifetime = Lifetime::derived;
  /// Set for the fields that snapshots hold.
  std::optional<Dimension> snapshot_dimension = std::nullopt;
  /// For persistent Scalars: a new particle takes the mean of those round it, and not zero.
  bool is_inherited = false;
  /// For persistent Scalars: it is an amount in each unit of volume, and mixes as volumes do.
  bool is_carried = false;
};

/// All fields of some particles, wherever they are owned. Sorting, the halo and the writers walk it.
class FieldList {
 public:
  FieldList() = default;
  FieldList(const FieldList&) = delete;
  FieldList& operator=(const FieldList&) = delete;

  /// Calls `visit(info, field)` for each, in the order in which they were declared.
  template <class Visit>
  void for_each_field(const Visit& visit) {
    for (const Entry& entry : entries_)
      std::visit([&](auto* field) { visit(*entry.info, *field); }, entry.field);
  }
  template <class Visit>
  void for_each_field(const Visit& visit) const {
    for (const Entry& entry : entries_)
      std::visit([&](const auto* field) { visit(*entry.info, *field); }, entry.field);
  }

  template <class FieldType>
  [[nodiscard]] const FieldType& field_named(std::string_view name) const {
    for (const Entry& entry : entries_) {
      if (entry.info->name == name) return *std::get<FieldType*>(entry.field);
    }
    throw std::logic_error("no field is declared as " + std::string(name));
  }

  /// Those for which a flag of FieldInfo is set.
  [[nodiscard]] std::vector<Scalars*> scalars_with(bool FieldInfo::*flag) {
    std::vector<Scalars*> found;
    for (const Entry& entry : entries_) {
      if (entry.info->*flag) found.push_back(std::get<Scalars*>(entry.field));
    }
    return found;
  }

  /// Owned particles and ghosts.
  [[nodiscard]] int total_count() const { return total_count_; }

 protected:
  void resize_fields(int total_count) {
    total_count_ = total_count;
    for_each_field([&](const FieldInfo& /*info*/, auto& field) { field.resize(total_count); });
  }

 private:
  template <class FieldType>
  friend class Declared;

  struct Entry {
    const FieldInfo* info;
    std::variant<Field<std::int32_t>*, Field<std::int64_t>*, Scalars*, Vectors*, VectorField<double>*> field;
  };

  std::vector<Entry> entries_;
  int total_count_ = 0;
};

struct Declaration {
  FieldList& list;
  FieldInfo info;
};

/// A field that is on a list for as long as it lives, and starts as zeros. The list must outlive it.
template <class FieldType>
class Declared : public FieldType {
 public:
  Declared(FieldList& list, FieldInfo description) : info(std::move(description)), list_(list) {
    this->resize(list.total_count());
    list.entries_.push_back({&info, static_cast<FieldType*>(this)});
  }
  Declared(const Declaration& declaration) : Declared(declaration.list, declaration.info) {}
  Declared(const Declared&) = delete;
  Declared& operator=(const Declared&) = delete;
  ~Declared() {
    std::erase_if(list_.entries_, [&](const FieldList::Entry& entry) { return entry.info == &info; });
  }

  FieldInfo info;

 private:
  FieldList& list_;
};

/// The same value for every particle, until someone makes it vary. Only then does it take any memory.
template <class FieldType>
class Property {
 public:
  using Value = std::conditional_t<FieldType::components == 1, float, Vec3>;

  Property(Declaration declaration) : declaration_(std::move(declaration)) {
    if constexpr (FieldType::components > 1) uniform.setZero();
  }

  /// The field, which the caller is to keep up from now on.
  FieldType& vary() {
    if (!field_) field_.emplace(declaration_);
    return *field_;
  }
  /// Null while it is uniform.
  [[nodiscard]] const FieldType* field() const { return field_ ? &*field_ : nullptr; }

  /// Sets the first particles back to the uniform value.
  void make_uniform(int count) {
    for (int axis = 0; field_ && axis < FieldType::components; ++axis) {
      if constexpr (FieldType::components == 1) {
        std::fill_n(field_->data(), count, uniform);
      } else {
        std::fill_n(field_->component(axis).data(), count, uniform[axis]);
      }
    }
  }

  Value operator[](int a) const { return field_ ? (*field_)[a] : uniform; }

  Value uniform{};

 private:
  Declaration declaration_;
  std::optional<Declared<FieldType>> field_;
};

}  // namespace isph
