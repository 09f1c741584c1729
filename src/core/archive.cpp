#include "isph/core/archive.hpp"

#include <sstream>

namespace isph {

void Archive::operator()(const std::string& name, std::vector<std::string>& texts) {
  std::string joined;
  for (const std::string& text : texts) joined += text + '\0';
  (*this)(name, joined);
  texts.clear();
  std::istringstream stream(joined);
  for (std::string text; std::getline(stream, text, '\0');) texts.push_back(text);
}

void Archive::operator()(const std::string& name, std::vector<Screw>& screws) {
  Reals values;
  for (const Screw& screw : screws) values.insert(values.end(), screw.begin(), screw.end());
  (*this)(name, values);
  values.resize(6 * screws.size());
  for (std::size_t i = 0; i < screws.size(); ++i) screws[i] = Screw::Map(&values[6 * i]);
}

}  // namespace isph
