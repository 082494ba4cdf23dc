// The evaluator's functions: those of XPath 1.0, and the later ones that take and give the same kinds of
// value.
#include <algorithm>
#include <cassert>
#include <cmath>

#include "indexfmt/text/typed_value.h"
#include "reader/xpath/evaluation/evaluator.h"
#include "reader/xpath/functions/call.h"

namespace xylem::reader::xpath {

using namespace indexfmt;

bool Evaluator::call_boolean(const Expr& call, const Context& context) {
  switch (call.function) {
    case Function::true_: return true;
    case Function::false_: return false;
    case Function::boolean: return boolean(call.operands[0], context);
    case Function::not_: return !boolean(call.operands[0], context);
    case Function::exists:
    case Function::empty: {
      const auto [home, operand, its_context] = locate(call.operands[0], context);
      const bool exists =
          operand.is_set() ? home.boolean(operand, its_context) : items(operand, context).next() != nullptr;
      return exists == (call.function == Function::exists);
    }
    case Function::lang: return has_language(call, context);
    default: return test_strings(call, context);
  }
}

bool Evaluator::has_language(const Expr& call, const Context& context) {
  std::optional<std::string> language;
  const auto read = [&](DocumentView& view, NodeRef node) {
    language = inherited_attribute(view, node.token, "xml:lang");
    return false;
  };
  if (call.operands.size() > 1) {
    visit_nodes(call.operands[1], context, Order::document, read);
  } else if (context.view != nullptr) {
    read(*context.view, context.node);
  }
  return language && is_language(*language, string(call.operands[0], context, *strings_.lend()));
}

bool Evaluator::test_strings(const Expr& call, const Context& context) {
  auto first = strings_.lend(), second = strings_.lend();
  const std::string_view sought = kept_string(call.operands[1], context, *second);
  if (call.function == Function::matches) {
    const std::string_view flags = call.operands.size() > 2 ? string(call.operands[2], context, *first) : "";
    const Regex& pattern = regex(call, sought, flags);
    return pattern.found_in(string(call.operands[0], context, *first));
  }
  const std::string_view text = string(call.operands[0], context, *first);
  if (call.function == Function::contains) return text.find(sought) != std::string_view::npos;
  return call.function == Function::starts_with ? text.starts_with(sought) : text.ends_with(sought);
}

double Evaluator::call_number(const Expr& call, const Context& context) {
  switch (call.function) {
    case Function::position: return static_cast<double>(context.position);
    case Function::last: return static_cast<double>(context.size);
    case Function::count: return static_cast<double>(count(call.operands[0], context));
    case Function::number: return number(call.operands[0], context);
    case Function::floor: return std::floor(number(call.operands[0], context));
    case Function::ceiling: return std::ceil(number(call.operands[0], context));
    case Function::round: return round_number(number(call.operands[0], context));
    case Function::string_length:
      return static_cast<double>(character_count(string(call.operands[0], context, *strings_.lend())));
    default: return aggregate(call, context);
  }
}

double Evaluator::aggregate(const Expr& call, const Context& context) {
  if (!call.operands[0].is_set()) {
    assert(call.function == Function::sum);
    return sum_of({*this, call, context});
  }
  const bool adds = call.function == Function::sum || call.function == Function::avg;
  double result = 0;
  double items = 0;
  visit_strings(call.operands[0], context, [&](std::string_view text) {
    const double item = parse_number(text);
    if (adds) {
      result += item;
    } else if (items == 0 || std::isnan(item) ||
               (call.function == Function::min ? item < result : item > result)) {
      result = item;
    }
    ++items;
    return !std::isnan(result);
  });
  if (call.function == Function::sum) return result;
  if (items == 0) return NAN;
  return adds ? result / items : result;
}

std::string_view Evaluator::call_string(const Expr& call, const Context& context, std::string& buffer) {
  const std::vector<Expr>& arguments = call.operands;
  switch (call.function) {
    case Function::string: return string(arguments[0], context, buffer);
    case Function::date: {
      const std::string_view text = trim_space(string(arguments[0], context, buffer));
      return parse_date(text) ? text : "";
    }
    case Function::substring: {
      const double first = round_number(number(arguments[1], context));
      const double end =
          arguments.size() > 2 ? first + round_number(number(arguments[2], context)) : HUGE_VAL;
      return substring(string(arguments[0], context, buffer), first, end);
    }
    case Function::substring_before:
    case Function::substring_after: {
      auto second = strings_.lend();
      const std::string_view mark = kept_string(arguments[1], context, *second);
      const std::string_view text = string(arguments[0], context, buffer);
      const size_t at = text.find(mark);
      if (at == std::string_view::npos) return {};
      return call.function == Function::substring_before ? text.substr(0, at) : text.substr(at + mark.size());
    }
    case Function::name:
    case Function::local_name:
    case Function::namespace_uri: name_of_first(call, context, buffer); break;
    case Function::concat:
    case Function::string_join: join(call, context, buffer); break;
    default: transform(call, context, buffer);
  }
  return buffer;
}

void Evaluator::name_of_first(const Expr& call, const Context& context, std::string& out) {
  out.clear();
  visit_nodes(call.operands[0], context, Order::document, [&](DocumentView& view, NodeRef node) {
    out = call.function == Function::namespace_uri ? namespace_uri_of(view, node) : name_of(view, node);
    if (call.function == Function::local_name) out.erase(0, out.size() - local_part_of(out).size());
    return false;
  });
}

void Evaluator::join(const Expr& call, const Context& context, std::string& out) {
  auto part = strings_.lend();
  out.clear();
  // Without variables or sequences, a result grows only in step with the query and the documents.
  const bool may_run_away = !call.variables.empty() || call.uses_item || call.operands[0].type == Type::items;
  if (call.function == Function::concat) {
    for (const Expr& argument : call.operands) {
      out += string(argument, context, *part);
      if (may_run_away) check_built_string(out.size());
    }
    return;
  }
  const std::string_view separator =
      call.operands.size() > 1 ? kept_string(call.operands[1], context, *part) : "";
  bool first = true;
  visit_strings(call.operands[0], context, [&](std::string_view text) {
    out.append(std::exchange(first, false) ? "" : separator).append(text);
    if (may_run_away) check_built_string(out.size());
    return true;
  });
}

void Evaluator::transform(const Expr& call, const Context& context, std::string& out) {
  auto source = strings_.lend();
  if (call.function == Function::translate) {
    auto second = strings_.lend(), third = strings_.lend();
    const std::string_view from = kept_string(call.operands[1], context, *second);
    const std::string_view to = kept_string(call.operands[2], context, *third);
    return translate(string(call.operands[0], context, *source), from, to, out);
  }
  const std::string_view text = string(call.operands[0], context, *source);
  if (call.function == Function::normalize_space) return normalize_space(text, out);
  return call.function == Function::lower_case ? lower_case(text, out) : upper_case(text, out);
}

/// The attributes that the DTD declares as ID, and `xml:id`. Of two elements with one ID, the first has it.
void Evaluator::read_ids(DocumentView& view) {
  ids_view_serial_ = 0;
  ids_.clear();
  const PathSummary& summary = corpus_->summary();
  std::unordered_map<std::string_view, std::string_view> declared;
  for (const auto& [element, attribute] : corpus_->context(view).id_attributes)
    declared.emplace(element, attribute);
  std::string scratch;
  for (TokenIndex element = 1; element < view.token_count(); ++element) {
    if (!view.token(element).is_element()) continue;
    const auto own = declared.find(summary.name(view.token(element).path));
    for_each_attribute(view, element, [&](NodeRef, std::string_view name, std::string_view raw_value) {
      if (name == "xml:id" || (own != declared.end() && name == own->second)) {
        ids_.emplace(trim_space(decode_attribute(raw_value, scratch)), element);
      }
      return true;
    });
  }
  ids_view_serial_ = view.serial();
}

void Evaluator::select_by_id(const Expr& call, const Context& context, NodeSet& out) {
  // The names come first, as finding them may use the table for another document.
  std::unordered_set<std::string> names;
  MemoryBudget::Share share(call.operands[0].type == Type::items ? &environment_->budget() : nullptr);
  visit_strings(call.operands[0], context, [&](std::string_view text) {
    for (std::string_view name; !(name = take_token(text)).empty();) {
      if (names.emplace(name).second) share.add(kHashEntryBytes + name.size());
    }
    return true;
  });
  if (ids_view_serial_ != context.view->serial()) read_ids(*context.view);
  for (const std::string& name : names) {
    if (const auto found = ids_.find(name); found != ids_.end()) out.push_back({found->second});
  }
  normalize(out);
}

}  // namespace xylem::reader::xpath
