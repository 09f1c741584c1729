#include "core/formula_tokens.hpp"

#include <fmt/format.h>

#include <array>
#include <numbers>
#include <span>

#include "core/characters.hpp"
#include "core/formula_functions.hpp"
#include "isph/core/errors.hpp"
#include "isph/core/formula.hpp"
#include "isph/core/spelling.hpp"

namespace isph {
namespace {

std::string lower_superscripts(std::string_view text) {
  static constexpr auto raised =
      std::to_array<std::string_view>({"\u2070", "\u00b9", "\u00b2", "\u00b3", "\u2074", "\u2075", "\u2076",
                                       "\u2077", "\u2078", "\u2079", "\u207b"});
  std::string lowered;
  bool in_power = false;
  while (!text.empty()) {
    const auto* found =
        std::ranges::find_if(raised, [&](std::string_view sign) { return text.starts_with(sign); });
    const bool is_raised = found != raised.end();
    if (is_raised && !in_power) lowered += '^';
    lowered += is_raised ? "0123456789-"[found - raised.begin()] : text.front();
    text.remove_prefix(is_raised ? found->size() : 1);
    in_power = is_raised;
  }
  return lowered;
}

Token take_number(std::string_view& text, const Parameters& parameters) {
  const std::string_view start = text;
  const Quantity quantity = take_quantity(text, parameters);
  std::string_view rest = text;
  take_while(rest, is_space);
  if (!rest.empty() && is_digit(rest.front())) throw InputError("two numbers follow each other");
  const std::string_view name = take_name(rest);
  if (!name.empty() && name != "and" && name != "or") {
    const bool is_value = parameters.contains(name) || is_function(name) || name == "pi" || name.size() == 1;
    if (const std::optional<std::string> unit = unit_in_other_case(name);
        unit && !parameters.contains(name)) {
      throw InputError(fmt::format("'{}' is not a unit; letter case matters, as in {}", name, *unit));
    }
    throw InputError(
        fmt::format("'{}' is not a unit{}", name, is_value ? "; write * to multiply by it" : ""));
  }
  Token token{Token::Kind::constant, "", quantity};
  if (quantity.dimension) {
    // With nothing after its digits and exponent, it is the number as written.
    std::string_view bare = start.substr(0, start.find_first_not_of("0123456789.eE+-^*"));
    token.is_rescaled = take_quantity(bare).value != quantity.value;
  }
  return token;
}

[[noreturn]] void refuse_name(std::string_view name, const Parameters& parameters) {
  if (name.size() == 1 && std::string_view("xyzt").find(name) != std::string_view::npos) {
    throw InputError(fmt::format("this value cannot depend on {}", name));
  }
  if (name == "T")
    throw InputError(
        "'T' is not a parameter. It is the temperature only with heat, and only in the tension, the "
        "viscosity and the evaporation");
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
  return {parameter->second.curve ? Token::Kind::function : Token::Kind::constant, parameter->first,
          parameter->second};
}

/// An owner's name may hold spaces and hyphens, and may be a function's, as floor is.
std::optional<Token> take_measurement(std::string_view& text, const Parameters& parameters,
                                      const std::vector<std::string>& owners) {
  for (const std::string& owner : owners) {
    std::string_view rest = text;
    if (!take(rest, to_ascii(owner)) || !take(rest, ".")) continue;
    const std::string_view name = take_name(rest);
    text = rest;
    return Token{Token::Kind::measurement, fmt::format("{}.{}", owner, name)};
  }
  std::string_view rest = text;
  const std::string_view name = take_name(rest);
  if (name.empty()) return std::nullopt;
  if (rest.starts_with('.')) {
    const std::optional<std::string> nearest = nearest_word(name, owners);
    throw InputError(fmt::format("'{}' is not a wall or a probe{}", name,
                                 nearest ? fmt::format("; the nearest is '{}'", *nearest) : ""));
  }
  if (Formula::is_reserved(name) || parameters.contains(name) || is_unit(name)) return std::nullopt;
  text = rest;
  return Token{Token::Kind::measurement, std::string(name)};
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

/// A unit binds to the number before it, which is not how people read 1/2 mm or 2^-1 mm.
void check_loose_units(const std::vector<Token>& tokens) {
  const auto is_sign = [](const Token& token) { return token.text == "-" || token.text == "+"; };
  for (std::size_t i = 1; i < tokens.size(); ++i) {
    if (tokens[i].is_rescaled && tokens[i > 1 && is_sign(tokens[i - 1]) ? i - 2 : i - 1].text == "^") {
      throw InputError("the unit would be part of the power; write it apart, as in 2^-1 * 1 mm");
    }
  }
  const std::span<const Token> rest = std::span(tokens).subspan(is_sign(tokens.front()) ? 1 : 0);
  if (rest.size() == 3 && rest[0].text.empty() && !rest[0].quantity.dimension && rest[1].text == "/" &&
      rest[2].is_rescaled) {
    throw InputError("the unit could belong to the fraction or to its divisor; write 0.5 mm or 1 / (2 mm)");
  }
}

/// Takes the sign into a value below 0 degC, and refuses one that seems to stand for a difference.
void settle_celsius(std::vector<Token>& tokens) {
  const auto text_at = [&](std::size_t i) { return i < tokens.size() ? tokens[i].text : ""; };
  const auto ends_value = [&](std::size_t i) {
    return i < tokens.size() && (tokens[i].kind != Token::Kind::symbol || tokens[i].text == ")");
  };
  const auto scales = [](const std::string& text) { return text == "*" || text == "/" || text == "^"; };
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    if (!tokens[i].quantity.is_celsius) continue;
    if (text_at(i - 1) == "-" && !ends_value(i - 2)) {
      tokens[i].quantity.value = 2 * zero_celsius - tokens[i].quantity.value;
      tokens.erase(tokens.begin() + static_cast<std::ptrdiff_t>(--i));
    }
    const bool is_added = text_at(i - 1) == "+" && ends_value(i - 2);
    const bool is_taken = text_at(i - 1) == "-" && i >= 2 && tokens[i - 2].kind != Token::Kind::measurement &&
                          !tokens[i - 2].quantity.is_celsius;
    if (is_added || is_taken || scales(text_at(i - 1)) || scales(text_at(i + 1)))
      throw InputError(
          "degC is for a temperature, which comes first; write a difference in K, as in 20 degC + 5 K");
  }
}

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

std::string to_ascii(std::string_view formula) {
  static constexpr auto spellings = std::to_array<std::pair<std::string_view, std::string_view>>({
      {"\u00b5", "u"},                        // the micro sign
      {"\u03bc", "u"},                        // Greek mu
      {"\u00b0", "deg"},  {"\u00ba", "deg"},  // the ordinal sign and the ring, which keyboards offer for it
      {"\u2103", "degC"}, {"\u212a", "K"},   {"\u02da", "deg"}, {"\u2212", "-"},  {"\u2010", "-"},
      {"\u2011", "-"},    {"\u2264", "<="},  {"\u2265", ">="},  {"\u2113", "L"},  {"\u2013", "-"},
      {"\u00b7", "*"},    {"\u22c5", "*"},   {"\u00d7", "*"},   {"\u03c0", "pi"}, {"\u00a0", " "},
      {"\u2009", " "},    {"\u202f", " "},   {"\uff08", "("},   {"\uff09", ")"},  {"\uff3b", "["},
      {"\uff3d", "]"},  // of East Asian keyboards
  });
  std::string text = lower_superscripts(formula);
  for (const auto& [from, to] : spellings) text = replace_all(text, from, to);
  return text;
}

std::vector<Token> tokenize(std::string_view formula, const Parameters& parameters,
                            std::string_view variables, const std::vector<std::string>* owners,
                            std::span<const std::string> state) {
  if (formula.size() > longest_formula) {
    throw InputError(fmt::format("it is longer than {} characters", longest_formula));
  }
  const std::string ascii = to_ascii(formula);
  std::string_view text = ascii;
  std::vector<Token> tokens;
  for (take_while(text, is_space); !text.empty(); take_while(text, is_space)) {
    if (const auto measurement = owners ? take_measurement(text, parameters, *owners) : std::nullopt) {
      tokens.push_back(*measurement);
    } else if (is_digit(text[0]) || (text[0] == '.' && text.size() > 1 && is_digit(text[1]))) {
      tokens.push_back(take_number(text, parameters));
    } else if (is_letter(text[0])) {
      const std::string_view name = take_name(text);
      tokens.push_back(std::ranges::count(state, name) > 0
                           ? Token{Token::Kind::measurement, std::string(name)}
                           : resolve_name(name, parameters, variables));
    } else {
      tokens.push_back(take_operator(text));
    }
  }
  if (tokens.empty()) throw InputError("it is empty");
  check_brackets(tokens);
  check_loose_units(tokens);
  settle_celsius(tokens);
  return tokens;
}

}  // namespace isph
