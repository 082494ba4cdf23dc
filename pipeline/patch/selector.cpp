#include "pipeline/patch/selector.h"

#include <algorithm>
#include <charconv>

#include "formats/xml/names.h"
#include "indexfmt/text/markup.h"

namespace xylem::pipeline {

using namespace indexfmt;

namespace {

class SelectorParser {
 public:
  SelectorParser(std::string_view text, const std::vector<std::pair<std::string, std::string>>& namespaces)
      : rest_(text), namespaces_(namespaces) {}

  std::optional<Selector> run() {
    Selector selector;
    selector.at_any_depth = take("//");
    if (!selector.at_any_depth) take("/");
    do {
      if (!read_step(selector.steps.emplace_back())) return std::nullopt;
    } while (selector.steps.back().test.kind == NodeKind::element && take("/"));
    const SelectorStep& first = selector.steps.front();
    if (selector.at_any_depth && (first.test.kind != NodeKind::element || first.predicates.empty() ||
                                  std::ranges::any_of(first.predicates, &SelectorPredicate::position)))
      return std::nullopt;
    return rest_.empty() ? std::optional(std::move(selector)) : std::nullopt;
  }

 private:
  bool take(std::string_view symbol) {
    rest_ = trim_space(rest_);
    if (!rest_.starts_with(symbol)) return false;
    rest_.remove_prefix(symbol.size());
    return true;
  }

  bool read_name(SelectorTest& test) {
    if (take("@")) test.kind = NodeKind::attribute;
    const std::string_view name = rest_.substr(0, rest_.find_first_of("/[]= \t\r\n"));
    rest_.remove_prefix(name.size());
    if (!formats::is_xml_name(name) || name.front() == ':' || name.back() == ':' ||
        std::ranges::count(name, ':') > 1)
      return false;
    test.name = name;
    const std::string_view prefix = prefix_of(name);
    if (prefix == "xml" || (prefix.empty() && test.kind == NodeKind::attribute)) return true;
    for (const auto& [bound, uri] : namespaces_) {
      if (bound == prefix) test.uri = uri;
    }
    return true;
  }

  bool read_step(SelectorStep& step) {
    if (take("text()")) {
      step.test.kind = NodeKind::text;
    } else if (take("comment()")) {
      step.test.kind = NodeKind::comment;
    } else if (take("processing-instruction()")) {
      step.test.kind = NodeKind::processing_instruction;
    } else if (!take("*") && !read_name(step.test)) {
      return false;
    }
    while (step.test.kind != NodeKind::attribute && take("[")) {
      if (!read_predicate(step.predicates.emplace_back()) || !take("]")) return false;
    }
    return true;
  }

  bool read_predicate(SelectorPredicate& predicate) {
    if (!take(".")) {
      const auto [end, error] = std::from_chars(rest_.begin(), rest_.end(), predicate.position);
      rest_ = {end, rest_.end()};
      if (error != std::errc::invalid_argument) return predicate.position > 0;
      if (!read_name(predicate.operand.emplace())) return false;
    }
    if (!take("=")) return false;
    const char quote = take("'") ? '\'' : take("\"") ? '"' : '\0';
    const size_t size = rest_.find(quote);
    if (quote == '\0' || size == std::string_view::npos) return false;
    predicate.value = rest_.substr(0, size);
    rest_.remove_prefix(size + 1);
    return true;
  }

  std::string_view rest_;
  const std::vector<std::pair<std::string, std::string>>& namespaces_;
};

}  // namespace

std::optional<Selector> parse_selector(std::string_view text,
                                       const std::vector<std::pair<std::string, std::string>>& namespaces) {
  return SelectorParser(text, namespaces).run();
}

}  // namespace xylem::pipeline
