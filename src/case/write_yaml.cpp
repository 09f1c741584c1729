#include <yaml-cpp/emitter.h>

#include <algorithm>

#include "case/node.hpp"

namespace isph {
namespace {

bool is_scalar(const Node& node) { return node.kind == Node::Kind::scalar; }

void emit(YAML::Emitter& out, const Node& node) {
  switch (node.kind) {
    case Node::Kind::null:
      out << YAML::Null;
      break;
    case Node::Kind::scalar:
      if (node.text.find_first_of("?:,") != std::string::npos) out << YAML::DoubleQuoted;
      out << node.text;
      break;
    case Node::Kind::list:
      if (std::ranges::all_of(node.children, is_scalar)) out << YAML::Flow;
      out << YAML::BeginSeq;
      for (const Node& child : node.children) emit(out, child);
      out << YAML::EndSeq;
      break;
    case Node::Kind::map:
      if (node.children.empty()) out << YAML::Flow;
      out << YAML::BeginMap;
      for (const Node& child : node.children) emit(out << YAML::Key << child.key << YAML::Value, child);
      out << YAML::EndMap;
      break;
  }
}

}  // namespace

std::string write_yaml(const Node& root) {
  YAML::Emitter out;
  emit(out, root);
  return std::string(out.c_str()) + "\n";
}

}  // namespace isph
