#include "reader/search/ranking/scorer.h"

#include <fmt/core.h>

#include <cmath>

namespace xylem::reader::search {

using namespace indexfmt;

namespace {

std::optional<PathWeights> laid_over(Corpus& corpus, const Weights& overrides) {
  if (overrides.empty()) return std::nullopt;
  Weights all = corpus.store().settings().weights;
  all.insert(all.end(), overrides.begin(), overrides.end());
  return PathWeights(all, corpus.store());
}

}  // namespace

Scorer::Scorer(Lexicon& lexicon, size_t corpus, const SearchPlan& plan, const SearchOptions& options)
    : lexicon_(lexicon),
      corpus_(*lexicon.corpora()[corpus]),
      summary_(corpus_.summary()),
      corpus_number_(corpus),
      plan_(plan),
      model_(options.model),
      decay_(model_ == Model::decay ? options.decay.value_or(corpus_.store().settings().decay) : 1),
      overridden_weights_(laid_over(corpus_, options.weights)),
      weights_(overridden_weights_ ? *overridden_weights_ : profile().weights),
      average_lengths_(summary_.marks().names, -1) {
  cursors_.reserve(plan.terms.size());
  for (const Term& term : plan.terms) {
    const double factor =
        term.sought ? term.boost * (model_ != Model::decay && !term.range ? kK1 + 1 : 1) : 0;
    term_weights_.push_back({factor * idf(term, false), factor * idf(term, true)});
    cursors_.emplace_back(lexicon, corpus, term);
  }
}

/// A phrase has the sum of its words', and a range has 1.
double Scorer::idf(const Term& term, bool is_root) const {
  if (term.range) return 1;
  const Totals& totals = lexicon_.totals();
  const bool by_documents = is_root && model_ != Model::decay;
  double sum = 0;
  for (const WordGroupPointer& group : term.groups) {
    const auto holders =
        static_cast<double>(by_documents ? group->statistics.documents : group->statistics.elements);
    if (holders == 0) continue;
    if (model_ == Model::decay) {
      sum += std::log((static_cast<double>(totals.elements) + 1) / holders);
    } else {
      const auto all = static_cast<double>(by_documents ? totals.documents : totals.elements_with_words);
      sum += std::log(1 + (all - holders + 0.5) / (holders + 0.5));
    }
  }
  return sum > 0 ? sum : 0;
}

double Scorer::average_length(PathId path) {
  double& average = average_lengths_[summary_.type(path).name];
  if (average < 0) average = lexicon_.average_length(summary_.name(path));
  return average;
}

double Scorer::ceiling(size_t term, bool is_root) const {
  const WordLists& lists = plan_.terms[term].rarest(corpus_number_).lists[corpus_number_];
  const uint64_t most =
      (lists.text.count + lists.attributes.count + lists.values.count) * cursors_[term].matches_per_word();
  return bound(term, best_basis(is_root), most);
}

Shelves* Scorer::shelves() {
  if (shelves_) return shelves_->get();
  uint64_t positions = 0;
  for (const Term& term : plan_.terms) positions += term.rarest(corpus_number_).size(corpus_number_);
  return shelves_.emplace(profile().shelves(corpus_, positions)).get();
}

TermDocuments Scorer::documents_of(size_t term, const Shelf& shelf, Counted counted) const {
  const Term& own = plan_.terms[term];
  return {corpus_,
          own.rarest(corpus_number_).lists[corpus_number_],
          shelf,
          own.sought ? counted : Counted::nothing,
          weights_,
          own,
          cursors_[term].matches_per_word()};
}

bool Scorer::lists_suffice(size_t term) const {
  if (!cursors_[term].is_plain() || cursors_[term].matches_per_word() != 1 || decay_ != 1) return false;
  const WordLists& lists = plan_.terms[term].groups.front()->lists[corpus_number_];
  return weights_.all_one() || (weights_.are_two() && weights_.add_exactly() && lists.attributes.count == 0);
}

/// What a sweep would give, without looking for any ancestor.
Frequency Scorer::sum_of_weights(TermCursor& cursor, DocumentView& view, const Element& element) const {
  Frequency sum;
  for (const Lane lane : cursor.lanes()) {
    for (uint64_t from = element.begin[lane];
         const auto match = cursor.next(view, lane, from, element.end[lane]);) {
      sum = {sum.weighted + (match->scored ? weights_[owner_of(view, lane, *match)] : 0), true};
      from = match->first + 1;
    }
  }
  return sum;
}

Frequency Scorer::frequency(size_t term, DocumentView& view, const Element& element) {
  if (counts_suffice()) {
    const TermCursor::Count count = cursors_[term].count(view, element);
    return {static_cast<double>(count.scored), count.any};
  }
  if (decay_ == 1 && weights_.add_exactly()) return sum_of_weights(cursors_[term], view, element);
  if (!sweep_) sweep_.emplace(make_sweep());
  sweep_->begin(view, element, {&term, 1});
  Frequency outermost;
  while (const Sweep::Visit* visit = sweep_->next()) outermost = visit->frequencies[term];
  return outermost;
}

std::optional<double> Scorer::score(std::span<const Condition> conditions,
                                    std::span<const Frequency> frequencies, Basis basis) const {
  std::optional<double> sum;
  for (const Condition& condition : conditions) {
    std::optional<double> part;
    if (!condition.parts.empty()) {
      part = score(condition.parts, frequencies, basis);
    } else if (frequencies[condition.term].present) {
      part = term_score(condition.term, basis, frequencies[condition.term].weighted);
    }
    if (condition.occur == (part ? Occur::excluded : Occur::required)) return std::nullopt;
    if (part) sum = sum.value_or(0) + *part;
  }
  return sum;
}

void Scorer::explain(std::span<const Condition> conditions, std::span<const Frequency> frequencies,
                     Basis basis, std::string& out) const {
  for (const Condition& condition : conditions) {
    if (!condition.parts.empty()) {
      if (score(condition.parts, frequencies, basis)) explain(condition.parts, frequencies, basis, out);
    } else if (const Frequency& frequency = frequencies[condition.term]; frequency.present) {
      const Term& term = plan_.terms[condition.term];
      out += fmt::format("\n  {:.4f} {}: frequency {:.6g}, idf {:.4f}",
                         term_score(condition.term, basis, frequency.weighted), term.label,
                         frequency.weighted, idf(term, basis.is_root));
      if (term.boost != 1) out += fmt::format(", boost {:.4g}", term.boost);
    }
  }
}

std::string Scorer::explain(DocumentView& view, const Element& element) {
  std::vector<Frequency> frequencies(plan_.terms.size());
  for (size_t term = 0; term < frequencies.size(); ++term) frequencies[term] = frequency(term, view, element);
  std::string text = fmt::format("{:.4f} ", score(frequencies, basis(element)).value_or(0));
  const Totals& totals = lexicon_.totals();
  if (model_ == Model::decay) {
    text += fmt::format("decay {} a level, among {} elements", decay_, totals.elements);
  } else {
    const bool root = is_root(element.path);
    text += fmt::format("bm25 among {} {}; length {}, average {:.1f} for {}",
                        root ? totals.documents : totals.elements_with_words,
                        root ? "documents" : "elements with words", element.length(),
                        average_length(element.path), summary_.name(element.path));
  }
  explain(plan_.conditions, frequencies, basis(element), text);
  return text;
}

}  // namespace xylem::reader::search
