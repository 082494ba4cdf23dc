#include "reader/xpath/planning/probe.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "indexfmt/text/path_rules.h"
#include "reader/matching/vocabulary.h"
#include "reader/xpath/planning/substring_words.h"

namespace xylem::reader::xpath {

using namespace indexfmt;

namespace {

using Sort = NodeTypes::Sort;

/// Testing the text of a node costs about as much as testing this many words of the vocabulary.
constexpr uint64_t kWordsPerNode = 4;

/// How far a step's context can be above the element that is, or that owns, a node of the step.
Rise rise_of(const LocationStep& step, const NodeTypes& types) {
  const Level least = types.sort == Sort::elements ? 1 : 0;
  switch (step.axis) {
    case Axis::child: return {least, types.sort == Sort::text ? Level{0} : 1};
    case Axis::descendant: return {least, Rise::kAny};
    case Axis::descendant_or_self: return {0, Rise::kAny};
    default: return {};
  }
}

std::optional<Probe> raised(std::optional<Probe> probe, Rise rise) {
  if (!probe) return probe;
  for (Probe::Lookup& source : probe->lookups) source.rise = source.rise + rise;
  return probe;
}

}  // namespace

uint64_t Probe::count() const {
  uint64_t positions = 0;
  for (const Lookup& source : lookups) positions += source.lists.count;
  return positions;
}

Prober::Prober(const Query& query, Evaluator& evaluator, uint64_t budget)
    : query_(query),
      evaluator_(evaluator),
      corpus_(evaluator.corpus()),
      summary_(corpus_.summary()),
      budget_(budget) {}

void Prober::keep_better(std::optional<Probe>& best, std::optional<Probe> other) {
  if (other && (!best || other->count() < best->count())) best = std::move(other);
}

std::optional<Probe> Prober::affordable(Probe probe) const {
  return probe.count() <= budget_ ? std::optional(std::move(probe)) : std::nullopt;
}

std::optional<Probe> Prober::of_conditions(std::span<const Expr> conditions, const NodeTypes& subject) {
  std::optional<Probe> best;
  const uint64_t budget = budget_;
  for (const Expr& condition : conditions) {
    keep_better(best, of_condition(condition, subject));
    if (best) budget_ = best->count();
  }
  budget_ = budget;
  return best;
}

std::optional<Probe> Prober::of_alternatives(std::span<const Expr> conditions, const NodeTypes& subject) {
  Probe all;
  for (const Expr& condition : conditions) {
    std::optional<Probe> one = of_condition(condition, subject);
    if (!one) return std::nullopt;
    std::ranges::move(one->lookups, std::back_inserter(all.lookups));
  }
  return affordable(std::move(all));
}

/// If it is `contains(path, 'text')` or the like, and so cannot hold without a node that has the text.
std::optional<std::string_view> Prober::required_substring(const Expr& condition) {
  const bool is_search = condition.is_call(Function::contains) || condition.is_call(Function::starts_with) ||
                         condition.is_call(Function::ends_with);
  if (!is_search || !condition.operands[0].is_relative_path() || !condition.operands[1].is_universal())
    return std::nullopt;
  const std::vector<Expr>* known = evaluator_.known_values(condition, condition.operands[1]);
  if (known == nullptr || known->empty() || known->front().text.empty() ||
      known->front().type != Type::string)
    return std::nullopt;
  return known->front().text;
}

/// Conditions on one path, of which a node must meet some; none if that cannot be said.
std::vector<ValueCondition> Prober::value_conditions(const Expr& condition) {
  if (const std::optional<ValueCondition> plain = ValueCondition::of(condition)) return {*plain};
  if (!condition.is_comparison()) return {};
  const Expr& value = condition.operands[condition.operands[1].is_universal() ? 1 : 0];
  const std::vector<Expr>* known =
      value.is_universal() && !value.is_constant() ? evaluator_.known_values(condition, value) : nullptr;
  if (known == nullptr) return {};
  std::vector<ValueCondition> conditions;
  for (const Expr& each : *known) {
    const std::optional<ValueCondition> one = ValueCondition::of(condition, &each);
    if (!one) return {};
    conditions.push_back(*one);
  }
  return conditions;
}

/// Whether it compares with a sequence that has turned out to be empty.
bool Prober::compares_with_nothing(const Expr& condition) {
  if (!condition.is_comparison()) return false;
  const size_t side = condition.operands[1].is_universal() ? 1 : 0;
  const Expr &value = condition.operands[side], &other = condition.operands[1 - side];
  if (!value.is_universal() || value.is_constant() || other.may_be(ItemType::boolean)) return false;
  const std::vector<Expr>* known = evaluator_.known_values(condition, value);
  return known != nullptr && known->empty();
}

std::optional<Probe> Prober::of_condition(const Expr& condition, const NodeTypes& subject) {
  if (condition.kind == Expr::Kind::all) return of_conditions(condition.operands, subject);
  if (condition.kind == Expr::Kind::any || condition.kind == Expr::Kind::union_) {
    return of_alternatives(condition.operands, subject);
  }
  if (compares_with_nothing(condition)) return Probe{};
  const Expr* path = required_substring(condition) ? &condition.operands[0] : required_path(condition);
  if (const std::vector<ValueCondition> values = value_conditions(condition); !values.empty())
    path = values[0].path;
  if (path == nullptr) return std::nullopt;
  return of_steps(path->steps, type_steps(summary_, subject, path->steps), &condition);
}

/// With a `condition`, the last step's nodes are those whose text it asks about.
std::optional<Probe> Prober::of_steps(std::span<const LocationStep> steps, std::span<const NodeTypes> types,
                                      const Expr* condition) {
  if (types.back().is_empty()) return Probe{};
  std::optional<Probe> best;
  Rise rise;
  size_t taken = 0;
  std::optional<std::pair<size_t, Rise>> deepest;
  for (; taken < steps.size() && is_downward(steps[taken].axis); ++taken) {
    const NodeTypes& reached = types[taken + 1];
    rise = rise + rise_of(steps[taken], reached);
    keep_better(best, raised(of_conditions(steps[taken].predicates, reached), rise));
    if (reached.sort == Sort::elements && !reached.paths.has(PathId::document)) deepest.emplace(taken, rise);
  }
  if (condition != nullptr && taken == steps.size())
    keep_better(best, raised(of_own_text(*condition, types.back()), rise));
  if (!deepest) return best;
  const auto [step, its_rise] = *deepest;
  if (auto lists = lists_of(corpus_, KeyKind::path, types[step + 1].paths, best ? best->count() : budget_)) {
    keep_better(best, Probe{{{std::move(*lists), its_rise,
                              fmt::format("path lists of {}", query_.spelling(steps[step].span))}}});
  }
  return best;
}

std::optional<Probe> Prober::of_own_text(const Expr& condition, const NodeTypes& subject) {
  if (subject.sort == Sort::mixed) return std::nullopt;
  if (const std::vector<ValueCondition> values = value_conditions(condition); !values.empty())
    return of_values(values, condition, subject);
  if (subject.sort == Sort::attributes) return std::nullopt;
  if (const std::optional<std::string_view> text = required_substring(condition))
    return of_substring(*text, subject);
  return condition.kind == Expr::Kind::contains_text ? of_full_text(condition, subject) : std::nullopt;
}

std::optional<Probe> Prober::of_full_text(const Expr& condition, const NodeTypes& subject) {
  const std::span computed = std::span(condition.operands).subspan(1);
  if (!std::ranges::all_of(computed, &Expr::is_universal)) return std::nullopt;
  std::optional<Lists> words;
  try {
    words = evaluator_.full_text(condition, corpus_, {}).required_words();
  } catch (const Error& error) {
    if (computed.empty() || !is_of_values(error)) throw;
  }
  if (!words) return std::nullopt;
  const Rise rise{0, subject.sort == Sort::text ? 0 : Rise::kAny};
  return affordable(
      {{{std::move(*words), rise, fmt::format("word index for {}", query_.spelling(condition.span))}}});
}

std::optional<Probe> Prober::of_values(std::span<const ValueCondition> conditions, const Expr& spelled,
                                       const NodeTypes& subject) {
  Probe probe;
  for (const ValueCondition& condition : conditions) {
    std::optional<Probe::Lookup> lookup = look_up_value(condition, spelled, subject);
    if (!lookup) return std::nullopt;
    probe.lookups.push_back(std::move(*lookup));
  }
  return subject.sort == Sort::attributes ? affordable(std::move(probe))
                                          : with_compound_elements(std::move(probe), subject);
}

std::optional<Probe::Lookup> Prober::look_up_value(const ValueCondition& condition, const Expr& spelled,
                                                   const NodeTypes& subject) {
  const bool of_attributes = subject.sort == Sort::attributes;
  const KeyKind kind = of_attributes ? KeyKind::attribute_value : KeyKind::element_value;
  if (condition.precision(corpus_, kind) == Precision::unindexed)
    return rarest_word_in(condition.text, subject);
  std::set<std::string_view> names;
  subject.paths.for_each([&](PathId path) { names.insert(summary_.name(path)); });
  Probe::Lookup source{.description = fmt::format(
                           "{} index, {} {}", of_attributes ? "attribute" : "value",
                           condition.kind == ValueCondition::Kind::range ? "range read for" : "look-up of",
                           query_.spelling(spelled.span))};
  for (const std::string_view name : names) {
    const std::optional<Lists> lists = condition.lists(corpus_, kind, name, budget_ + 1);
    if (!lists || source.lists.count + lists->count > budget_) return std::nullopt;
    source.lists.add(*lists);
  }
  return source;
}

/// Whether an element of the subject that holds just one text node has exactly the words of that text.
bool Prober::words_are_own(const NodeTypes& subject) const {
  const TextSettings& settings = corpus_.store().settings().text;
  if (settings.skip.empty() && settings.inline_elements.empty() && settings.join.empty() &&
      settings.html.empty())
    return true;
  PathRules rules(settings, summary_);
  bool own = true;
  subject.paths.for_each([&](PathId path) {
    const PathTraits traits = rules[path];
    own = own && !traits.skip && !traits.is_inline && !traits.may_join && !traits.is_html;
  });
  return own;
}

std::optional<Probe::Lookup> Prober::rarest_word_in(std::string_view text, const NodeTypes& subject) {
  if (text.empty() || !words_are_own(subject)) return std::nullopt;
  Vocabulary vocabulary(corpus_);
  std::optional<Probe::Lookup> rarest;
  for (const std::string& word : WordSplitter(WordRules::of(corpus_.store().settings().text)).split(text)) {
    Lists lists = vocabulary.lists({&word, 1}).all_text();
    if (!rarest || lists.count < rarest->lists.count)
      rarest = {std::move(lists), {}, fmt::format("word index for '{}'", without_suffix(word))};
  }
  return rarest;
}

std::optional<Probe> Prober::of_substring(std::string_view text, const NodeTypes& subject) {
  const std::optional<WordPart> part =
      longest_word_part(text, WordRules::of(corpus_.store().settings().text).diacritics);
  if (!part || !words_are_own(subject)) return std::nullopt;
  std::optional<Probe> probe = with_compound_elements(Probe{{Probe::Lookup{}}}, subject);
  std::optional<Lists> words = probe ? words_with(corpus_, *part, budget_ * kWordsPerNode) : std::nullopt;
  if (!words) return std::nullopt;
  probe->lookups.front() = {
      std::move(*words), {}, fmt::format("word index for the words that hold '{}'", part->text)};
  return affordable(std::move(*probe));
}

/// `simple` finds elements that hold one text node and nothing else. The text of others is put together from
/// parts, so they may have any value.
std::optional<Probe> Prober::with_compound_elements(Probe simple, const NodeTypes& subject) {
  std::optional<Lists> children =
      lists_of(corpus_, KeyKind::path, children_of(summary_, subject.paths), budget_);
  std::optional<Lists> remarks =
      children ? lists_of(corpus_, KeyKind::remarks, subject.paths, budget_) : std::nullopt;
  if (!remarks) return std::nullopt;
  Probe probe = std::move(simple);
  if (children->count > 0)
    probe.lookups.push_back({std::move(*children), {1, 1}, "path lists, for those with child elements"});
  if (remarks->count > 0)
    probe.lookups.push_back({std::move(*remarks), {}, "lists of comments, for those that have any"});
  return affordable(std::move(probe));
}

}  // namespace xylem::reader::xpath
