// Finds lists that lead to all the nodes that can meet a condition, and to as few others as it can.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "reader/xpath/evaluation/evaluator.h"
#include "reader/xpath/planning/typing.h"

namespace xylem::reader::xpath {

/// Each element that meets the condition stands, by the source's rise, above a position of one of the
/// lookups.
struct Probe {
  struct Lookup {
    Lists lists;
    Rise rise;
    std::string description;
  };

  std::vector<Lookup> lookups;

  uint64_t count() const;
};

/// Gives the probe with the fewest positions, or nothing if that has more than the budget.
class Prober {
 public:
  Prober(const Query& query, Evaluator& evaluator, uint64_t budget);

  /// For nodes of which all the predicates hold.
  std::optional<Probe> of_conditions(std::span<const Expr> conditions, const NodeTypes& subject);

  /// For contexts from which the steps select something. `types` are those of `type_steps`.
  std::optional<Probe> of_steps(std::span<const LocationStep> steps, std::span<const NodeTypes> types) {
    return of_steps(steps, types, nullptr);
  }

  /// Replaces `best` if `other` has fewer positions.
  static void keep_better(std::optional<Probe>& best, std::optional<Probe> other);

 private:
  std::optional<Probe> of_condition(const Expr& condition, const NodeTypes& subject);
  std::optional<Probe> of_alternatives(std::span<const Expr> conditions, const NodeTypes& subject);
  std::optional<Probe> of_steps(std::span<const LocationStep> steps, std::span<const NodeTypes> types,
                                const Expr* condition);
  std::optional<Probe> of_own_text(const Expr& condition, const NodeTypes& subject);
  std::optional<std::string_view> required_substring(const Expr& condition);
  bool compares_with_nothing(const Expr& condition);
  std::vector<ValueCondition> value_conditions(const Expr& condition);
  std::optional<Probe> of_full_text(const Expr& condition, const NodeTypes& subject);
  std::optional<Probe> of_values(std::span<const ValueCondition> conditions, const Expr& spelled,
                                 const NodeTypes& subject);
  std::optional<Probe::Lookup> look_up_value(const ValueCondition& condition, const Expr& spelled,
                                             const NodeTypes& subject);
  std::optional<Probe::Lookup> rarest_word_in(std::string_view text, const NodeTypes& subject);
  std::optional<Probe> of_substring(std::string_view text, const NodeTypes& subject);
  std::optional<Probe> with_compound_elements(Probe simple, const NodeTypes& subject);
  bool words_are_own(const NodeTypes& subject) const;
  std::optional<Probe> affordable(Probe probe) const;

  const Query& query_;
  Evaluator& evaluator_;
  Corpus& corpus_;
  const PathSummary& summary_;
  uint64_t budget_;
};

}  // namespace xylem::reader::xpath
