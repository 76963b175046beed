#include "core/document/quantity.h"

#include <muParser.h>

#include <mutex>

#include "core/base/text/strings.h"
#include "core/base/text/text.h"
#include "core/document/keyframes.h"

namespace headlight {
namespace {

double checked(double value, const Node& node, const Range& range, const std::string& when = "") {
  // Past this, products of a few values would leave the range of the driver's floats.
  constexpr double largestUsable = 1e30;
  if (!(std::abs(value) <= largestUsable)) {
    throw InputError(node.where,
                     "{} gives no finite number{}; keep it below 1e30 and clear of division by zero and "
                     "roots of negatives",
                     quote(node.text), when);
  }
  if (value < range.least || value > range.most) {
    throw InputError(node.where, "{:g} is out of range{}; give a number {}", value, when, range.inWords);
  }
  return value;
}

double flooredRemainder(double x, double y) {
  return x - y * std::floor(x / y);
}

void defineFunctions(mu::Parser& parser) {
  parser.ClearConst();
  parser.DefineConst("pi", pi);
  parser.DefineFun(
      "floor", +[](double x) { return std::floor(x); });
  parser.DefineFun(
      "ceil", +[](double x) { return std::ceil(x); });
  parser.DefineFun(
      "round", +[](double x) { return std::round(x); });
  parser.DefineFun(
      "pow", +[](double x, double y) { return std::pow(x, y); });
  parser.DefineFun("mod", flooredRemainder);
  parser.DefineFun(
      "clamp", +[](double x, double low, double high) { return std::min(std::max(x, low), high); });
  parser.DefineFun(
      "radians", +[](double x) { return glm::radians(x); });
  parser.DefineFun(
      "degrees", +[](double x) { return glm::degrees(x); });
  parser.DefineOprt("%", flooredRemainder, mu::prMUL_DIV);
}

/// muParser wants "sin(" and "^" where people also write "sin (" and "**".
std::string respelled(std::string_view text) {
  std::string result;
  for (const char c : replaced(replaced(text, "**", "^"), unicodeMinus, "-")) {
    while (c == '(' && !result.empty() && isSpace(result.back())) result.pop_back();
    result += c;
  }
  return result;
}

}  // namespace

class Quantity::Expression {
 public:
  Expression(Node node, const Range& range) : node_(std::move(node)), range_(range) {
    if (splitList(node_.text).size() > 1) {
      throw InputError(node_.where, "{} is not one number; write decimals with a point, as in 0.5",
                       quote(node_.text));
    }
    try {
      defineFunctions(parser_);
      parser_.DefineVar("t", &time_);
      parser_.SetExpr(respelled(node_.text));
      parser_.Eval();
      usesTime_ = !parser_.GetUsedVar().empty();
    } catch (const mu::Parser::exception_type& error) {
      std::string cause = error.GetMsg();
      if (cause.ends_with('.')) cause.pop_back();
      throw InputError(node_.where,
                       "{} is not a number or an expression ({}); write one like 1.5 or 2*sin(t)",
                       quote(node_.text), cause);
    }
  }

  bool usesTime() const { return usesTime_; }

  double at(double time) {
    const std::scoped_lock lock(mutex_);
    time_ = time;
    return checked(parser_.Eval(), node_, range_, usesTime_ ? fmt::format(" at t = {:g}", time) : "");
  }

 private:
  Node node_;
  Range range_;
  std::mutex mutex_;
  mu::Parser parser_;
  double time_ = 0;
  bool usesTime_ = false;
};

Quantity::Quantity(const Node& node, const Range& range) {
  if (hasKeyframes(node)) {
    *this = Keyframes(node).quantity([&](const Node& value) { return Quantity(value, range); });
    return;
  }
  if (!node.isScalar()) throw InputError(node.where, "expected a number here; write one like 1.5");
  if (const std::optional<double> number = parseNumber(trimmed(node.text))) {
    value_ = checked(*number, node, range);
    return;
  }
  auto expression = std::make_shared<Expression>(node, range);
  if (expression->usesTime()) {
    *this = of([expression](double time) { return expression->at(time); });
  } else {
    value_ = expression->at(0);
  }
}

Quantity Quantity::of(std::function<double(double)> function) {
  Quantity quantity;
  quantity.function_ = std::make_shared<const std::function<double(double)>>(std::move(function));
  return quantity;
}

double Quantity::at(double time) const {
  return function_ ? (*function_)(time) : value_;
}

}  // namespace headlight
