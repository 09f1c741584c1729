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

}  // namespace isph
