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
#include "isph/core/errors.hpp"

namespace isph {

/// A parser holds its arguments and its stack, so only one thread at a time can use it.
class FormulaEvaluator {
 public:
  explicit FormulaEvaluator(const std::string& expression) {
    define_functions(parser_);
    parser_.DefineVar("x", &arguments_.x);
    parser_.DefineVar("y", &arguments_.y);
    parser_.DefineVar("z", &arguments_.z);
    parser_.DefineVar("t", &arguments_.t);
    parser_.SetExpr(expression);
  }
  FormulaEvaluator(const FormulaEvaluator&) = delete;
  FormulaEvaluator& operator=(const FormulaEvaluator&) = delete;

  double operator()(const Formula::Arguments& arguments) {
    arguments_ = arguments;
    return parser_.Eval();
  }

 private:
  Formula::Arguments arguments_;
  mu::Parser parser_;
};

namespace {

constexpr std::size_t longest_formula = 4000;

/// The text for muparser. With `doubled`, that base unit is half its size, so values in it are doubled.
std::string render(const std::vector<Token>& tokens, int Dimension::*doubled = nullptr) {
  std::string expression;
  for (const Token& token : tokens) {
    if (token.kind == Token::Kind::constant) {
      const auto& [value, dimension] = token.quantity;
      expression +=
          fmt::format("({})", std::ldexp(value, doubled && dimension ? dimension->base.*doubled : 0));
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

double evaluate_once(const std::string& expression) {
  try {
    return FormulaEvaluator(expression)({});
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
  for (int Dimension::*base : {&Dimension::mass, &Dimension::length, &Dimension::time}) {
    const double power = std::log2(evaluate_once(render(tokens, base)) / value);
    if (!(std::abs(power - std::round(power)) < 1e-9)) throw InputError("its units do not agree");
    found.base.*base = static_cast<int>(std::round(power));
  }
  return found;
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

  std::vector<Token> tokens;
  std::optional<UnitDimension> dimension;
  double value = 0;
  /// Empty for a constant.
  std::vector<Slot> slots;
};

Formula::Formula(std::string_view text, const Parameters& parameters, std::string_view variables)
    : compiled_(std::make_shared<Compiled>()) {
  if (text.size() > longest_formula) {
    throw InputError(fmt::format("it is longer than {} characters", longest_formula));
  }
  const std::vector<Token>& tokens = compiled_->tokens = tokenize(text, parameters, variables);
  if (is_lone_value(tokens)) {
    compiled_->value = (tokens.front().text == "-" ? -1 : 1) * tokens.back().quantity.value;
    compiled_->dimension = tokens.back().quantity.dimension;
    return;
  }
  compiled_->value = evaluate_once(render(tokens));
  if (std::ranges::any_of(tokens, [](const Token& token) { return token.kind == Token::Kind::variable; })) {
    compiled_->slots = std::vector<Compiled::Slot>(256);
  } else {
    compiled_->dimension = infer_dimension(tokens, compiled_->value);
  }
}

double Formula::operator()(const Arguments& arguments) const {
  if (is_constant()) return compiled_->value;
  Compiled::Slot& slot = compiled_->slots[thread_number() % compiled_->slots.size()];
  const std::lock_guard lock(slot.mutex);
  if (!slot.evaluator) slot.evaluator = std::make_unique<FormulaEvaluator>(render(compiled_->tokens));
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
  }
  return values;
}

bool Formula::is_reserved(std::string_view name) {
  const auto words = {"x", "y", "z", "t", "pi", "and", "or"};
  return is_function(name) || std::ranges::find(words, name) != words.end();
}

}  // namespace isph
