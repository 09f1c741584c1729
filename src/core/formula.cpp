#include "isph/core/formula.hpp"

#include <fmt/format.h>
#include <muParser.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <mutex>

#include "core/formula_functions.hpp"
#include "core/formula_tokens.hpp"
#include "isph/core/curve.hpp"
#include "isph/core/errors.hpp"

namespace isph {

/// A parser holds its arguments and its stack, so only one thread at a time can use it.
class FormulaEvaluator {
 public:
  /// The tokens must outlive it.
  FormulaEvaluator(const std::vector<Token>& tokens, const std::string& expression, std::size_t measurements)
      : measurements_(measurements) {
    // The optimiser reorders sums, which moves the zero of t - a, and cuts the sides of && to whole numbers.
    parser_.EnableOptimizer(false);
    define_functions(parser_);
    parser_.DefineVar("x", &arguments_.x);
    parser_.DefineVar("y", &arguments_.y);
    parser_.DefineVar("z", &arguments_.z);
    parser_.DefineVar("t", &arguments_.t);
    for (std::size_t i = 0; i < measurements; ++i)
      parser_.DefineVar(fmt::format("m{}", i), &measurements_[i]);
    for (std::size_t i = 0; i < tokens.size(); ++i) {
      if (tokens[i].quantity.curve)
        parser_.DefineFunUserData(fmt::format("table{}", i), read_table,
                                  const_cast<Quantity*>(&tokens[i].quantity));
    }
    parser_.SetExpr(expression);
  }
  FormulaEvaluator(const FormulaEvaluator&) = delete;
  FormulaEvaluator& operator=(const FormulaEvaluator&) = delete;

  double operator()(const Formula::Arguments& arguments) {
    arguments_ = arguments;
    std::copy_n(arguments.measurements.begin(), std::min(arguments.measurements.size(), measurements_.size()),
                measurements_.begin());
    return parser_.Eval();
  }

 private:
  static double read_table(void* data, double argument) {
    const Quantity& table = *static_cast<const Quantity*>(data);
    return table.value * table.curve->at(argument);
  }

  Formula::Arguments arguments_;
  std::vector<double> measurements_;
  mu::Parser parser_;
};

namespace {

std::vector<std::string> measurements_in(const std::vector<Token>& tokens) {
  std::vector<std::string> names;
  for (const Token& token : tokens) {
    if (token.kind == Token::Kind::measurement && std::ranges::find(names, token.text) == names.end()) {
      names.push_back(token.text);
    }
  }
  return names;
}

/// The text for muparser. With `doubled`, that base unit is half its size, so values in it are doubled.
std::string render(const std::vector<Token>& tokens, int Dimension::*doubled = nullptr) {
  const std::vector<std::string> measurements = measurements_in(tokens);
  std::string expression;
  for (const Token& token : tokens) {
    if (token.kind == Token::Kind::constant) {
      const auto& [value, dimension, curve, is_celsius] = token.quantity;
      expression +=
          fmt::format("({})", std::ldexp(value, doubled && dimension ? dimension->base.*doubled : 0));
    } else if (token.kind == Token::Kind::measurement) {
      expression += fmt::format("m{} ", std::ranges::find(measurements, token.text) - measurements.begin());
    } else if (token.quantity.curve) {
      expression += fmt::format("table{}", &token - tokens.data());
    } else {
      expression += token.kind == Token::Kind::function ? token.text : token.text + " ";
    }
  }
  return expression;
}

/// muparser's own messages point into the rendered text, which the user has never seen.
std::string explain(const mu::ParserError& error) {
  switch (error.GetCode()) {
    case mu::ecTOO_MANY_PARAMS:
    case mu::ecTOO_FEW_PARAMS:
      if (error.GetToken().starts_with("table")) return "a table takes one argument";
      return fmt::format("'{}' has the wrong number of arguments", error.GetToken());
    case mu::ecMISSING_ELSE_CLAUSE:
    case mu::ecMISPLACED_COLON:
    case mu::ecUNEXPECTED_CONDITIONAL:
      return "a choice is written condition ? a : b";
    case mu::ecEXPRESSION_TOO_LONG:
      return "it is too long";
    default:
      return "an operator, a value or a function's brackets are missing";
  }
}

double evaluate_once(const std::vector<Token>& tokens, int Dimension::*doubled = nullptr) {
  try {
    return FormulaEvaluator(tokens, render(tokens, doubled), measurements_in(tokens).size())({});
  } catch (const mu::ParserError& error) {  // which is not a std::exception
    throw InputError(explain(error));
  }
}

bool is_lone_value(const std::vector<Token>& tokens) {
  const bool has_sign = tokens.size() == 2 && (tokens[0].text == "-" || tokens[0].text == "+");
  return tokens.back().kind == Token::Kind::constant && (tokens.size() == 1 || has_sign);
}

bool has_units_throughout(const std::vector<Token>& tokens) {
  bool any = false;
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    if (tokens[i].quantity.curve) return false;
    if (tokens[i].kind != Token::Kind::constant || tokens[i].text == "pi") continue;
    if (i > 0 && tokens[i - 1].text == "^") continue;
    if (!tokens[i].quantity.dimension || tokens[i].quantity.dimension->angle != 0) return false;
    any = true;
  }
  return any;
}

/// Halving a base unit multiplies a sound formula's value by 2 to the power of that unit in it.
std::optional<UnitDimension> infer_dimension(const std::vector<Token>& tokens, double value) {
  if (!has_units_throughout(tokens) || !std::isnormal(value)) return std::nullopt;
  UnitDimension found;
  for (int Dimension::*base : {&Dimension::mass, &Dimension::length, &Dimension::time,
                               &Dimension::temperature, &Dimension::amount}) {
    const double power = std::log2(evaluate_once(tokens, base) / value);
    if (!(std::abs(power - std::round(power)) < 1e-9)) throw InputError("its units do not agree");
    found.base.*base = static_cast<int>(std::round(power));
  }
  return found;
}

bool varies(const Token& token) {
  return token.kind == Token::Kind::variable || token.kind == Token::Kind::measurement;
}

/// A table that is called with a variable or a value alone must be of that kind.
void check_arguments_of_tables(const std::vector<Token>& tokens) {
  for (std::size_t i = 0; i + 3 < tokens.size(); ++i) {
    const Curve* curve = tokens[i].quantity.curve.get();
    if (curve == nullptr || !curve->argument_dimension || tokens[i + 3].text != ")") continue;
    const Token& argument = tokens[i + 2];
    std::optional<UnitDimension> given = argument.quantity.dimension;
    if (argument.kind == Token::Kind::variable)
      given = {argument.text == "t" ? dimension::time : dimension::length};
    if (!given || given == curve->argument_dimension) continue;
    throw InputError(fmt::format("the table '{}' is given {}, but its argument is {}", tokens[i].text,
                                 describe(*given), describe(*curve->argument_dimension)));
  }
}

/// Adds the largest brackets, clauses and single values that depend on t and on nothing else.
void find_parts_in_time(std::span<const Token> tokens, std::vector<std::vector<Token>>& parts) {
  const auto is_time = [](const Token& token) { return varies(token) && token.text == "t"; };
  if (std::ranges::none_of(tokens, is_time)) return;
  const auto pieces = [&](std::initializer_list<std::string_view> separators) {
    std::vector<std::span<const Token>> found;
    std::size_t start = 0;
    int depth = 0;
    for (std::size_t i = 0; i <= tokens.size(); ++i) {
      if (i == tokens.size() || (depth == 0 && std::ranges::count(separators, tokens[i].text) > 0)) {
        found.push_back(tokens.subspan(start, i - start));
        start = i + 1;
      } else {
        depth += static_cast<int>(tokens[i].text == "(") - static_cast<int>(tokens[i].text == ")");
      }
    }
    return found;
  };
  std::vector<std::span<const Token>> smaller = pieces({","});
  if (smaller.size() == 1 &&
      std::ranges::count_if(tokens, varies) == std::ranges::count_if(tokens, is_time)) {
    parts.emplace_back(tokens.begin(), tokens.end());
    return;
  }
  if (smaller.size() == 1) smaller = pieces({"?", ":", "&&", "||"});
  if (smaller.size() == 1) smaller = pieces({"<", "<=", ">", ">=", "==", "!=", "+", "-", "*", "/", "^"});
  if (smaller.size() == 1) {  // a pair of brackets, which may be a function's
    const std::size_t opening = tokens.front().kind == Token::Kind::function ? 2 : 1;
    smaller = {tokens.subspan(opening, tokens.size() - opening - 1)};
  }
  for (const std::span<const Token> piece : smaller) find_parts_in_time(piece, parts);
}

int thread_number() {
  static std::atomic<int> threads = 0;
  static thread_local const int number = threads++;
  return number;
}

}  // namespace

struct Formula::Compiled {
  /// Threads share a slot only if there are more of them than slots.
  struct alignas(64) Slot {
    std::mutex mutex;
    std::unique_ptr<FormulaEvaluator> evaluator;
  };

  explicit Compiled(std::vector<Token> all_tokens);

  std::vector<Token> tokens;
  std::vector<std::string> measurements;
  std::optional<UnitDimension> dimension;
  double value = 0;
  /// Empty for a constant.
  std::vector<Slot> slots;
};

Formula::Compiled::Compiled(std::vector<Token> all_tokens)
    : tokens(std::move(all_tokens)), measurements(measurements_in(tokens)) {
  if (is_lone_value(tokens)) {
    value = (tokens.front().text == "-" ? -1 : 1) * tokens.back().quantity.value;
    dimension = tokens.back().quantity.dimension;
    return;
  }
  value = evaluate_once(tokens);
  if (std::ranges::any_of(tokens, varies)) {
    slots = std::vector<Slot>(256);
  } else {
    dimension = infer_dimension(tokens, value);
  }
  check_arguments_of_tables(tokens);
  if (tokens.size() == 4 && tokens[0].quantity.curve) dimension = tokens[0].quantity.dimension;
}

Formula::Formula(std::string_view text, const Parameters& parameters, std::string_view variables,
                 std::span<const std::string> state)
    : compiled_(std::make_shared<Compiled>(tokenize(text, parameters, variables, nullptr, state))) {}

Formula Formula::of_measurements(std::string_view text, const Parameters& parameters,
                                 const std::vector<std::string>& owners) {
  return Formula(std::make_shared<Compiled>(tokenize(text, parameters, "t", &owners)));
}

double Formula::operator()(const Arguments& arguments) const {
  if (is_constant()) return compiled_->value;
  Compiled::Slot& slot = compiled_->slots[thread_number() % compiled_->slots.size()];
  const std::lock_guard lock(slot.mutex);
  if (!slot.evaluator)
    slot.evaluator = std::make_unique<FormulaEvaluator>(compiled_->tokens, render(compiled_->tokens),
                                                        compiled_->measurements.size());
  return (*slot.evaluator)(arguments);
}

bool Formula::is_constant() const { return compiled_->slots.empty(); }

bool Formula::uses(std::string_view name) const {
  return std::ranges::any_of(compiled_->tokens, [&](const Token& token) { return token.text == name; });
}

std::optional<UnitDimension> Formula::dimension() const { return compiled_->dimension; }

std::vector<double> Formula::constants() const {
  std::vector<double> values;
  for (const Token& token : compiled_->tokens) {
    if (token.kind == Token::Kind::constant) values.push_back(token.quantity.value);
    if (token.quantity.curve)
      std::ranges::copy(token.quantity.curve->landmarks(), std::back_inserter(values));
  }
  return values;
}

const std::vector<std::string>& Formula::measurements() const { return compiled_->measurements; }

std::vector<Formula> Formula::parts_in_time() const {
  std::vector<std::vector<Token>> found;
  find_parts_in_time(compiled_->tokens, found);
  std::vector<Formula> parts;
  parts.reserve(found.size());
  for (std::vector<Token>& tokens : found)
    parts.push_back(Formula(std::make_shared<Compiled>(std::move(tokens))));
  return parts;
}

Formula Formula::with_angles_doubled(const std::set<std::string>& also) const {
  std::vector<Token> tokens = compiled_->tokens;
  int phase_depth = 0;  // of the brackets of a sine, cosine or tangent, and those within them
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    Token& token = tokens[i];
    const bool opens_phase =
        i > 0 && tokens[i - 1].kind == Token::Kind::function &&
        std::set<std::string>{"sin", "cos", "tan"}.contains(tokens[i - 1].text.substr(0, 3));
    if (token.text == "(" && (phase_depth > 0 || opens_phase)) ++phase_depth;
    if (token.text == ")" && phase_depth > 0) --phase_depth;
    if ((token.kind != Token::Kind::constant && !token.quantity.curve) || phase_depth > 0) continue;
    const int power = token.quantity.dimension ? token.quantity.dimension->angle : also.contains(token.text);
    token.quantity.value = std::ldexp(token.quantity.value, power);
  }
  for (Token& token : tokens) token.quantity.dimension.reset();
  return Formula(std::make_shared<Compiled>(std::move(tokens)));
}

bool Formula::means_the_same(const Formula& other) const {
  const auto close = [](double a, double b) { return a == b || std::abs(a - b) < 1e-13 * std::abs(a); };
  if (is_constant() && other.is_constant()) return close(value(), other.value());
  return std::ranges::equal(compiled_->tokens, other.compiled_->tokens, [&](const Token& a, const Token& b) {
    return a.kind == b.kind &&
           (a.kind == Token::Kind::constant ? close(a.quantity.value, b.quantity.value) : a.text == b.text);
  });
}

bool Formula::is_reserved(std::string_view name) {
  const auto words = {"x", "y", "z", "t", "pi", "and", "or"};
  return is_function(name) || std::ranges::find(words, name) != words.end();
}

}  // namespace isph
