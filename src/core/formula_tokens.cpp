#include "core/formula_tokens.hpp"

#include <fmt/format.h>

#include <array>
#include <numbers>

#include "core/characters.hpp"
#include "core/formula_functions.hpp"
#include "isph/core/errors.hpp"
#include "isph/core/spelling.hpp"

namespace isph {
namespace {

/// Signs that arrive by copying from papers and data sheets.
std::string to_ascii(std::string_view formula) {
  static constexpr auto spellings = std::to_array<std::pair<std::string_view, std::string_view>>({
      {"\u00b5", "u"},  // the micro sign
      {"\u03bc", "u"},  // Greek mu
      {"\u00b0", "deg"},
      {"\u2212", "-"},
      {"\u2013", "-"},
      {"\u00b7", "*"},
      {"\u22c5", "*"},
      {"\u00d7", "*"},
      {"\u00b2", "^2"},
      {"\u00b3", "^3"},
      {"\u03c0", "pi"},
      {"\u00a0", " "},
      {"\u2009", " "},
      {"\u202f", " "},
  });
  std::string text(formula);
  for (const auto& [from, to] : spellings) text = replace_all(text, from, to);
  return text;
}

Token take_number(std::string_view& text, const Parameters& parameters) {
  const Quantity quantity = take_quantity(text, parameters);
  std::string_view rest = text;
  take_while(rest, is_space);
  if (!rest.empty() && is_digit(rest.front())) throw InputError("two numbers follow each other");
  const std::string_view name = take_name(rest);
  if (!name.empty() && name != "and" && name != "or") {
    const bool is_value = parameters.contains(name) || is_function(name) || name == "pi" || name.size() == 1;
    throw InputError(
        fmt::format("'{}' is not a unit{}", name, is_value ? "; write * to multiply by it" : ""));
  }
  return {Token::Kind::constant, "", quantity};
}

[[noreturn]] void refuse_name(std::string_view name, const Parameters& parameters) {
  if (name.size() == 1 && std::string_view("xyzt").find(name) != std::string_view::npos) {
    throw InputError(fmt::format("this value cannot depend on {}", name));
  }
  if (is_unit(name))
    throw InputError(fmt::format("the unit '{0}' needs a number before it, as in 1 {0}", name));
  std::vector<std::string> known;
  for (const auto& parameter : parameters) known.push_back(parameter.first);
  const std::optional<std::string> nearest = nearest_word(name, known);
  throw InputError(fmt::format("'{}' is not a parameter, a function or a unit{}", name,
                               nearest ? fmt::format("; the nearest parameter is '{}'", *nearest) : ""));
}

Token resolve_name(std::string_view name, const Parameters& parameters, std::string_view variables) {
  if (name == "and") return {Token::Kind::symbol, "&&"};
  if (name == "or") return {Token::Kind::symbol, "||"};
  if (name == "pi") return {Token::Kind::constant, "pi", {std::numbers::pi}};
  if (is_function(name)) return {Token::Kind::function, std::string(name)};
  if (name.size() == 1 && variables.find(name) != std::string_view::npos) {
    return {Token::Kind::variable, std::string(name)};
  }
  const auto parameter = parameters.find(name);
  if (parameter == parameters.end()) refuse_name(name, parameters);
  return {Token::Kind::constant, parameter->first, parameter->second};
}

Token take_operator(std::string_view& text) {
  if (take(text, "**")) return {Token::Kind::symbol, "^"};
  for (const char* symbol :
       {"<=", ">=", "==", "!=", "&&", "||", "<", ">", "+", "-", "*", "/", "^", "?", ":", "(", ")", ","}) {
    if (take(text, symbol)) return {Token::Kind::symbol, symbol};
  }
  if (text.front() == '=') throw InputError("write == to compare");
  std::string_view rest = text.substr(1);
  const std::size_t continuation = take_while(rest, [](char c) { return (c & 0xc0) == 0x80; }).size();
  throw InputError(fmt::format("'{}' has no meaning in a formula", text.substr(0, 1 + continuation)));
}

/// What has been seen between a pair of brackets.
struct Bracket {
  std::string function;
  bool compared = false;
  bool has_degrees = false;
  bool has_pi = false;

  void add(const Token& token) {
    has_degrees = has_degrees || (token.quantity.dimension && token.quantity.dimension->angle != 0);
    has_pi = has_pi || token.text == "pi";
    const std::string& text = token.text;
    if (text == "," && function.empty()) throw InputError("write a decimal point, not a comma");
    if (text == "," || text == "&&" || text == "||" || text == "?" || text == ":") compared = false;
    if (text.starts_with('<') || text.starts_with('>')) {
      if (compared) throw InputError("comparisons cannot be chained; write a < b && b < c");
      compared = true;
    }
  }

  void close(Bracket& outer) const {
    if (has_degrees && !has_pi && (function == "sin" || function == "cos" || function == "tan")) {
      throw InputError(fmt::format("angles are degrees, but {0} takes radians; use {0}d", function));
    }
    outer.has_degrees = outer.has_degrees || (function.empty() && has_degrees);
    outer.has_pi = outer.has_pi || has_pi;
  }
};

void check_brackets(const std::vector<Token>& tokens) {
  std::vector<Bracket> open(1);
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    if (tokens[i].text == "(") {
      open.push_back({i > 0 && tokens[i - 1].kind == Token::Kind::function ? tokens[i - 1].text : ""});
    } else if (tokens[i].text == ")") {
      if (open.size() == 1) throw InputError("a ')' closes nothing");
      open.back().close(open[open.size() - 2]);
      open.pop_back();
    } else {
      open.back().add(tokens[i]);
    }
  }
  if (open.size() > 1) throw InputError("a '(' is not closed");
}

}  // namespace

std::vector<Token> tokenize(std::string_view formula, const Parameters& parameters,
                            std::string_view variables) {
  const std::string ascii = to_ascii(formula);
  std::string_view text = ascii;
  std::vector<Token> tokens;
  for (take_while(text, is_space); !text.empty(); take_while(text, is_space)) {
    if (is_digit(text[0]) || (text[0] == '.' && text.size() > 1 && is_digit(text[1]))) {
      tokens.push_back(take_number(text, parameters));
    } else if (is_letter(text[0])) {
      tokens.push_back(resolve_name(take_name(text), parameters, variables));
    } else {
      tokens.push_back(take_operator(text));
    }
  }
  if (tokens.empty()) throw InputError("it is empty");
  check_brackets(tokens);
  return tokens;
}

}  // namespace isph
