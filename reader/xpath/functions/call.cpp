#include "reader/xpath/functions/call.h"

namespace xylem::reader::xpath {

std::string Call::string(size_t argument) const {
  std::string buffer;
  return std::string(evaluator.string(expr.operands[argument], context, buffer));
}

std::optional<Item> Call::value(size_t argument) const {
  return evaluator.sequences().first_value(expr.operands[argument], context);
}

ItemStream call_on_items(const Call& call) {
  const Function function = call.expr.function;
  if (function >= Function::data || function == Function::distinct_values) return call_on_sequence(call);
  if (function >= Function::deep_equal) return call_on_nodes(call);
  return function >= Function::codepoints_to_string ? call_on_text(call) : call_on_numbers(call);
}

}  // namespace xylem::reader::xpath
