#include "reader/search/query/search_plan.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <utility>

namespace xylem::reader::search {

using namespace indexfmt;

namespace {

/// Keeps scores finite, however many boosts are nested.
constexpr double kGreatestBoost = 1e100;

using Words = std::vector<std::string>;
using Conditions = std::vector<Condition>;

/// What brackets hand down to their clauses.
struct Scope {
  std::shared_ptr<const Field> field;
  std::string field_label;
  double boost = 1;
  bool sought = true;
};

/// A word, or a typed_word of characters of an unspaced script.
struct QueryWord {
  Words words;
  bool unspaced = false;
};

std::vector<QueryWord> split_query_words(WordSplitter& splitter, std::string_view text) {
  std::vector<QueryWord> typed;
  size_t last_end = 0;
  for (splitter.reset(text); splitter.next(); last_end = splitter.end()) {
    const bool continues =
        splitter.unspaced() && !typed.empty() && typed.back().unspaced && splitter.begin() <= last_end;
    if (!continues) typed.push_back({{}, splitter.unspaced()});
    typed.back().words.emplace_back(splitter.word());
  }
  return typed;
}

std::string joined(const Words& words) {
  std::string text;
  for (const std::string& word : words) text.append(text.empty() ? "" : " ").append(word);
  return text;
}

class SearchPlanner {
 public:
  SearchPlanner(Lexicon& lexicon, bool drop_stop_words)
      : lexicon_(lexicon), drop_stop_words_(drop_stop_words) {}

  SearchPlan plan(const Clause& query) && {
    plan_.conditions = parts_of(query, {});
    return std::move(plan_);
  }

 private:
  void add(const Clause& clause, Scope scope, Conditions& out) {
    if (!clause.field.empty()) {
      std::shared_ptr<const Field> field = lexicon_.field(clause.field);
      if (!field) return add_as_words(clause, scope, out);
      scope.field = std::move(field);
      scope.field_label = clause.field + ':';
    }
    scope.boost = std::min(scope.boost * clause.boost, kGreatestBoost);
    scope.sought &= clause.occur != Occur::excluded;
    Conditions parts = parts_of(clause, scope);
    const bool only_excludes =
        std::ranges::all_of(parts, [](const auto& part) { return part.occur == Occur::excluded; });
    if (parts.empty() || (only_excludes && clause.occur == Occur::required)) {
      std::ranges::move(parts, std::back_inserter(out));  // so `a AND (NOT b)` is `a NOT b`
    } else if (parts.size() == 1 && !only_excludes) {
      out.emplace_back(std::move(parts.front())).occur = clause.occur;
    } else {
      out.push_back({clause.occur, 0, std::move(parts)});
    }
  }

  /// For a clause whose field is no name in the corpus, as in `http://example.org`.
  void add_as_words(Clause clause, const Scope& scope, Conditions& out) {
    std::string name = std::exchange(clause.field, {});
    if (clause.kind == Clause::Kind::words) {
      clause.text = name + ' ' + clause.text;
    } else {
      add({Clause::Kind::words, Occur::optional, {}, std::move(name)}, scope, out);
    }
    add(clause, scope, out);
  }

  Conditions parts_of(const Clause& clause, const Scope& scope) {
    Conditions parts;
    if (clause.kind == Clause::Kind::group) {
      for (const Clause& inner : clause.clauses) add(inner, scope, parts);
      return parts;
    }
    const std::vector<QueryWord> typed = split_query_words(lexicon_.profile().splitter, clause.text);
    if (typed.empty()) return parts;
    // To require or exclude any one part of `covid-19` would be of no use.
    const bool loose =
        clause.kind == Clause::Kind::fuzzy ||
        (clause.kind == Clause::Kind::words && (clause.occur == Occur::optional || typed.size() == 1));
    if (!loose) return {whole(clause, typed, scope)};
    for (const QueryWord& typed_word : typed) {
      if (clause.kind == Clause::Kind::fuzzy && !typed_word.unspaced) {
        add_fuzzy(typed_word.words.front(), clause.distance, scope, parts);
      } else if (!is_dropped(typed_word)) {
        parts.push_back(leaf(term_of(typed_word.words), scope));
      }
    }
    return parts;
  }

  bool is_dropped(const QueryWord& typed_word) const {
    return drop_stop_words_ && typed_word.words.size() == 1 &&
           lexicon_.profile().stop_words.contains(typed_word.words.front());
  }

  Term term_of(const Words& words) {
    Term term{words.size() == 1 ? words.front() : '"' + joined(words) + '"'};
    for (const std::string& word : words) term.groups.push_back(lexicon_.word(word));
    return term;
  }

  /// All words of a clause in a row.
  Condition whole(const Clause& clause, const std::vector<QueryWord>& typed, const Scope& scope) {
    Words words;
    for (const QueryWord& typed_word : typed)
      words.insert(words.end(), typed_word.words.begin(), typed_word.words.end());
    Term term = term_of(words);
    if (clause.kind == Clause::Kind::prefix) {
      const Words completions = lexicon_.with_prefix(words.back());
      term.groups.back() = lexicon_.any_of(completions, lexicon_.commonest(completions));
      term.label += '*';
    } else if (clause.distance > 0 && words.size() > 1) {
      term.slop = clause.distance;
      term.label += fmt::format("~{}", term.slop);
    }
    return leaf(std::move(term), scope);
  }

  /// One term for each distance. They share their statistics, or a rare misspelling would outrank the word
  /// itself.
  void add_fuzzy(const std::string& word, uint32_t most_edits, const Scope& scope, Conditions& out) {
    Words all;
    std::vector<Words> by_edits(most_edits + 1);
    for (const auto& [near, edits] : lexicon_.near(word, most_edits))
      by_edits[edits].push_back(all.emplace_back(near));
    const TermStatistics statistics = lexicon_.commonest(all);
    for (uint32_t edits = 0; edits <= most_edits; ++edits) {
      Term term{fmt::format("{}~{}", word, edits), {lexicon_.any_of(by_edits[edits], statistics)}};
      term.boost = 1.0 / (1 + edits);
      out.push_back(leaf(std::move(term), scope));
    }
  }

  Condition leaf(Term term, const Scope& scope) {
    term.label.insert(0, scope.field_label);
    term.field = scope.field;
    term.boost *= scope.boost;
    term.sought = scope.sought;
    plan_.terms.push_back(std::move(term));
    return {Occur::optional, plan_.terms.size() - 1};
  }

  Lexicon& lexicon_;
  bool drop_stop_words_;
  SearchPlan plan_;
};

struct Cover {
  std::vector<size_t> terms;
  uint64_t size = 0;
};

Cover cover_of(const SearchPlan& plan, const Conditions& conditions, size_t corpus) {
  std::optional<Cover> rarest_required;
  Cover all_optional;
  for (const Condition& condition : conditions) {
    if (condition.occur == Occur::excluded) continue;
    Cover own = condition.parts.empty()
                    ? Cover{{condition.term}, plan.terms[condition.term].rarest(corpus).size(corpus)}
                    : cover_of(plan, condition.parts, corpus);
    if (condition.occur == Occur::optional) {
      all_optional.terms.insert(all_optional.terms.end(), own.terms.begin(), own.terms.end());
      all_optional.size += own.size;
    } else if (!rarest_required || own.size < rarest_required->size) {
      rarest_required = std::move(own);
    }
  }
  return rarest_required.value_or(std::move(all_optional));
}

}  // namespace

const WordGroup& Term::rarest(size_t corpus) const {
  return **std::ranges::min_element(groups, {},
                                    [&](const WordGroupPointer& group) { return group->size(corpus); });
}

std::vector<bool> SearchPlan::cover(size_t corpus) const {
  std::vector<bool> covering(terms.size());
  for (const size_t term : cover_of(*this, conditions, corpus).terms) covering[term] = true;
  return covering;
}

SearchPlan make_plan(const Clause& query, Lexicon& lexicon) {
  SearchPlan plan = SearchPlanner(lexicon, true).plan(query);
  return std::ranges::any_of(plan.terms, &Term::sought) ? std::move(plan)
                                                        : SearchPlanner(lexicon, false).plan(query);
}

}  // namespace xylem::reader::search
