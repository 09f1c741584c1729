#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <type_traits>
#include <variant>
#include <vector>

#include "isph/core/vector.hpp"

namespace isph {

/// The named values of a checkpoint, apart from its particles. An object lists its state once, in a function
/// that calls `archive(name, member)` for each part, and that one function both stores and loads it.
class Archive {
 public:
  using Reals = std::vector<double>;
  using Integers = std::vector<std::int64_t>;
  using Entry = std::variant<Reals, Integers, std::string>;
  using Entries = std::map<std::string, Entry>;

  /// One to store into.
  Archive() = default;
  /// One to load from. A value that it lacks is left as it is.
  explicit Archive(Entries entries) : entries_(std::move(entries)), is_loading_(true) {}

  [[nodiscard]] bool is_loading() const { return is_loading_; }
  [[nodiscard]] const Entries& entries() const { return entries_; }

  template <class T>
  void operator()(const std::string& name, T& value) {
    if constexpr (std::is_arithmetic_v<T>) {
      std::conditional_t<std::is_integral_v<T>, Integers, Reals> list(1, value);
      (*this)(name, list);
      if (list.size() == 1) value = static_cast<T>(list[0]);
    } else if (!is_loading_) {
      entries_[name] = value;
    } else if (const auto entry = entries_.find(name); entry != entries_.end()) {
      if (const T* saved = std::get_if<T>(&entry->second)) value = *saved;
    }
  }
  void operator()(const std::string& name, std::vector<std::string>& texts);
  /// Their number stays as it is.
  void operator()(const std::string& name, std::vector<Screw>& screws);
  template <class T, class Order>
  void operator()(const std::string& name, std::map<std::string, T, Order>& values) {
    std::vector<std::string> keys;
    std::vector<T> numbers;
    for (const auto& [key, number] : values) {
      keys.push_back(key);
      numbers.push_back(number);
    }
    (*this)(name + "_names", keys);
    (*this)(name, numbers);
    for (std::size_t i = 0; i < keys.size() && i < numbers.size(); ++i) values[keys[i]] = numbers[i];
  }

  /// Stores `value`, or returns what was stored in its place.
  template <class T>
  T pass(const std::string& name, T value) {
    (*this)(name, value);
    return value;
  }

 private:
  Entries entries_;
  bool is_loading_ = false;
};

}  // namespace isph
