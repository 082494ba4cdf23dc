#include "reader/search/query/search_plan.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "indexfmt/text/utf8.h"
#include "reader/search/query/column_field.h"
#include "reader/search/query/korean.h"
#include "reader/search/query/query_words.h"
#include "xylem/error.h"

namespace xylem::reader::search {

using namespace indexfmt;

namespace {

/// Keeps scores finite, however many boosts are nested.
constexpr double kGreatestBoost = 1e100;

/// What a lesser match counts: a plain `c` for `c#`, and a Korean word inside another.
constexpr double kWithoutSymbol = 0.1;
constexpr double kInsideWord = 0.25;

using Conditions = std::vector<Condition>;

/// What brackets hand down to their clauses.
struct Scope {
  std::shared_ptr<const Field> field;
  std::string field_name;
  double boost = 1;
  bool sought = true;
  const Column* column = nullptr;
};

bool has_only_ranges(const Clause& clause) {
  return clause.kind == Clause::Kind::range ||
         (!clause.clauses.empty() && std::ranges::all_of(clause.clauses, has_only_ranges));
}

std::string joined(const Words& words) {
  std::string text;
  for (const std::string& word : words) text.append(text.empty() ? "" : " ").append(word);
  return text;
}

enum class Reading { without_stop_words, all_words, literal };

class SearchPlanner {
 public:
  SearchPlanner(Lexicon& lexicon, Reading reading) : lexicon_(lexicon), reading_(reading) {}

  SearchPlan plan(const Clause& query) && {
    plan_.conditions = parts_of(query, {});
    return std::move(plan_);
  }

 private:
  void add(const Clause& clause, Scope scope, Conditions& out) {
    if (!clause.field.empty()) {
      std::shared_ptr<const Field> field = lexicon_.field(clause.field);
      const bool is_column = lexicon_.names_column(clause.field);
      if (!field && !is_column && (!has_only_ranges(clause) || lexicon_.named_paths(clause.field).empty()))
        return add_as_words(clause, scope, out);
      scope.field = field || !is_column ? std::move(field) : nowhere();
      scope.field_name = clause.field;
      scope.column = is_column ? find_column(*lexicon_.corpora().front(), clause.field) : nullptr;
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
    if (!clause.text.starts_with("//")) plan_.unknown_fields.push_back(name);
    if (clause.kind == Clause::Kind::range) clause.kind = Clause::Kind::words;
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
    if (clause.kind == Clause::Kind::range && !scope.field_name.empty()) return {range(clause, scope)};
    if (scope.column != nullptr && !has_indexed_words(*scope.column)) return {equal_value(clause, scope)};
    std::vector<QueryWord> typed = split_query_words(lexicon_.profile().splitter, clause.text);
    const bool is_words = clause.kind == Clause::Kind::words || clause.kind == Clause::Kind::range;
    if (is_words && drops_particles() && !clause.has_wildcards)
      std::erase_if(typed, [](const QueryWord& word) { return word.attached && is_particle(word.words); });
    if (typed.empty()) return parts;
    if (scope.sought && !clause.has_wildcards && (is_words || clause.kind == Clause::Kind::phrase))
      note_unscored_words(typed);
    // To require or exclude any one part of `covid-19` would be of no use.
    const bool loose =
        clause.kind == Clause::Kind::fuzzy ||
        (is_words && !clause.has_wildcards && (clause.occur == Occur::optional || typed.size() == 1));
    if (!loose) return {whole(clause, typed, scope)};
    for (const QueryWord& typed_word : typed) {
      if (clause.kind == Clause::Kind::fuzzy && !typed_word.unspaced) {
        add_fuzzy(typed_word.words.front(), clause.distance, scope, parts);
      } else if (!is_dropped(typed_word)) {
        add_word(typed_word, clause.occur == Occur::optional && scope.sought, scope, parts);
      }
    }
    return parts;
  }

  std::shared_ptr<const Field> nowhere() const {
    Field field;
    for (const auto& corpus : lexicon_.corpora()) field.emplace_back(corpus->summary().size());
    return std::make_shared<Field>(std::move(field));
  }

  /// Whether the words of the column's values are in the index, at places that can be told.
  bool has_indexed_words(const Column& column) {
    if (source_of(column) == ColumnSource::other || is_computed_quantity(column)) return false;
    const Field named = lexicon_.named_paths(column.name);
    for (size_t corpus = 0; corpus < named.size(); ++corpus) {
      const PathSummary& summary = lexicon_.corpora()[corpus]->summary();
      for (uint32_t i = 1; i < summary.size(); ++i) {
        if (!named[corpus][i]) continue;
        const PathTraits traits = lexicon_.profile(corpus).rules[PathId{i}];
        if (summary.is_element(PathId{i}) ? traits.skip : !traits.is_text) return false;
      }
    }
    return true;
  }

  [[noreturn]] static void refuse(const Column& column) {
    throw Error(ErrorCode::syntax,
                fmt::format("the values of the column '{0}' are not among the indexed words, so it cannot be "
                            "searched like this; use --filter {0}=VALUE",
                            column.name));
  }

  /// `year:2021` is `year:[2021 TO 2021]`.
  Condition equal_value(Clause clause, const Scope& scope) {
    const bool is_value = clause.kind == Clause::Kind::words || clause.kind == Clause::Kind::phrase;
    const std::optional<ValueRange> only = ValueRange::between({clause.text}, {clause.text});
    if (!is_ordered(*scope.column) || !is_value || !only) refuse(*scope.column);
    clause.range = *only;
    return range(clause, scope);
  }

  void note_unscored_words(const std::vector<QueryWord>& typed) {
    for (const QueryWord& word : typed) {
      if (!word.unspaced && !is_dropped(word) && lexicon_.word(word.words.front())->statistics.elements == 0)
        plan_.unscored_words.push_back(word.words.front());
    }
  }

  bool is_korean() const { return lexicon_.settings().language == kKorean; }
  bool drops_particles() const { return is_korean() && lexicon_.stemming(); }

  void add_word(const QueryWord& typed, bool is_optional, const Scope& scope, Conditions& out) {
    if (typed.unspaced && is_korean()) return add_korean(typed.words, scope, out);
    out.push_back(leaf(term_of(typed.words), scope));
    const std::string_view bare = without_suffix(typed.words.front());
    if (is_optional && reading_ != Reading::literal && bare != typed.words.front())
      out.push_back(leaf(term_of({std::string(bare)}, kWithoutSymbol), scope));
  }

  /// The word counts most at the start of a word of the text, with or without its particle.
  void add_korean(const Words& characters, const Scope& scope, Conditions& out) {
    Words bare = characters;
    if (drops_particles()) bare.resize(bare.size() - particle_length(bare));
    const bool is_hangul = is_hangul_syllable(first_char(bare.front()));
    const bool had_particle = bare.size() < characters.size();
    // What seemed a particle may be part of the word, and one syllable alone is inside too many others.
    if (had_particle) out.push_back(leaf(term_of(characters, kInsideWord), scope));
    if (is_hangul && (!had_particle || bare.size() > 1))
      out.push_back(leaf(term_of(bare, kInsideWord), scope));
    if (is_hangul) bare.front() += kWordStart;
    out.push_back(leaf(term_of(bare), scope));
  }

  Condition range(const Clause& clause, const Scope& scope) {
    const auto range = std::make_shared<FieldRange>(FieldRange{clause.range});
    const auto group = std::make_shared<WordGroup>();
    const bool is_computed = scope.column != nullptr && is_computed_quantity(*scope.column);
    if (scope.column != nullptr && !is_computed && source_of(*scope.column) != ColumnSource::nodes)
      refuse(*scope.column);
    for (std::vector<bool>& named : lexicon_.named_paths(scope.field_name)) {
      if (is_computed) named.assign(named.size(), false);
      Corpus& corpus = *lexicon_.corpora()[range->lists.size()];
      const RangeLists& lists = range->lists.emplace_back(corpus, std::move(named), clause.range);
      Lists& all = group->lists.emplace_back().values;
      for (const Lists* some : {&lists.element_ends, &lists.attribute_owners, &lists.unread}) all.add(*some);
      // Any document may have the value.
      corpus.summary().for_each_child(PathId::document, [&](PathId root) {
        if (is_computed) all.add(corpus.dictionaries().lists(path_key(KeyKind::path, root)));
      });
    }
    return leaf({.label = clause.text, .groups = {group}, .range = range}, scope);
  }

  bool is_dropped(const QueryWord& typed_word) const {
    return reading_ == Reading::without_stop_words && typed_word.words.size() == 1 &&
           lexicon_.profile().is_stop_word(typed_word.words.front());
  }

  Term term_of(const Words& words, double boost = 1) {
    Term term{.label = words.size() == 1 ? words.front() : '"' + joined(words) + '"', .boost = boost};
    for (const std::string& word : words) term.groups.push_back(lexicon_.word(word));
    return term;
  }

  /// The words that fit a word with wildcards, or that begin so.
  WordGroupPointer completions(const std::string& word, bool has_wildcards, bool open_end) {
    const std::string pattern = lexicon_.profile().forms.plain(word);
    const std::string_view prefix =
        std::string_view(pattern).substr(0, has_wildcards ? pattern.find(kAnyCharacter) : pattern.size());
    const Words words = lexicon_.with_prefix(
        prefix, [&](std::string_view plain) { return fits_wildcards(plain, pattern, open_end); });
    return lexicon_.any_of(words, lexicon_.commonest(words));
  }

  /// All words of a clause in a row.
  Condition whole(const Clause& clause, const std::vector<QueryWord>& typed, const Scope& scope) {
    Words words;
    for (const QueryWord& typed_word : typed)
      words.insert(words.end(), typed_word.words.begin(), typed_word.words.end());
    Term term = term_of(words);
    for (size_t i = 0; i < words.size(); ++i) {
      const bool has_wildcards = clause.has_wildcards && words[i].find(kAnyCharacter) != std::string::npos;
      const bool open_end = clause.kind == Clause::Kind::prefix && i + 1 == words.size();
      if (has_wildcards || open_end) term.groups[i] = completions(words[i], has_wildcards, open_end);
    }
    for (size_t at = 0;
         clause.has_wildcards && (at = term.label.find(kAnyCharacter, at)) != std::string::npos;)
      term.label.replace(at, kAnyCharacter.size(), "?");
    if (clause.kind == Clause::Kind::prefix) {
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
    for (const auto& [near, edits] : lexicon_.near(lexicon_.profile().forms.plain(word), most_edits))
      by_edits[edits].push_back(all.emplace_back(near));
    const TermStatistics statistics = lexicon_.commonest(all);
    for (uint32_t edits = 0; edits <= most_edits; ++edits) {
      Term term{fmt::format("{}~{}", word, edits), {lexicon_.any_of(by_edits[edits], statistics)}};
      term.boost = 1.0 / (1 + edits);
      out.push_back(leaf(std::move(term), scope));
    }
  }

  Condition leaf(Term term, const Scope& scope) {
    if (!scope.field_name.empty()) term.label.insert(0, scope.field_name + ':');
    term.field = scope.field;
    if (scope.column != nullptr) term.column = scope.field_name;
    term.boost *= scope.boost;
    term.sought = scope.sought;
    plan_.terms.push_back(std::move(term));
    return {Occur::optional, plan_.terms.size() - 1};
  }

  Lexicon& lexicon_;
  Reading reading_;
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
  SearchPlan plan = SearchPlanner(lexicon, Reading::without_stop_words).plan(query);
  return std::ranges::any_of(plan.terms, &Term::sought)
             ? std::move(plan)
             : SearchPlanner(lexicon, Reading::all_words).plan(query);
}

SearchPlan make_literal_plan(const Clause& query, Lexicon& lexicon) {
  return SearchPlanner(lexicon, Reading::literal).plan(query);
}

}  // namespace xylem::reader::search
