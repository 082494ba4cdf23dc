// The models. Every score, bound and explanation comes from here, but for what `context` adds to an element's
// own score (surroundings.h).
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "reader/search/cursors/sweep.h"
#include "reader/search/cursors/term_documents.h"
#include "xylem/search.h"

namespace xylem::reader::search {

/// All that a model needs to know of an element, but for its frequencies.
struct Basis {
  bool is_root = false;
  double half = 0;  ///< bm25: the frequency that earns half of a term's greatest score
};

/// Scores the elements of one corpus, with the statistics of all.
class Scorer {
 public:
  /// The lexicon and the plan must outlive it.
  Scorer(Lexicon& lexicon, size_t corpus, const SearchPlan& plan, const SearchOptions& options);
  Scorer(const Scorer&) = delete;

  Corpus& corpus() const { return corpus_; }
  size_t corpus_number() const { return corpus_number_; }
  Profile& profile() const { return lexicon_.profile(corpus_number_); }
  const SearchPlan& plan() const { return plan_; }
  Model model() const { return model_; }
  const PathWeights& weights() const { return weights_; }
  TermCursor& cursor(size_t term) { return cursors_[term]; }
  Sweep make_sweep() { return {cursors_, weights_, decay_}; }

  /// Whether a frequency is simply the number of scored matches.
  bool counts_suffice() const { return decay_ == 1 && weights_.all_one(); }

  /// Null if its words are so rare that it had better do without document lists (Profile::shelves).
  Shelves* shelves();

  TermDocuments documents_of(size_t term, const Shelf& shelf, Counted counted) const;

  /// Whether those are the term's very frequencies in documents' roots.
  bool lists_suffice(size_t term) const;

  double average_length(PathId path);

  static Basis basis(bool is_root, uint64_t length, double average_length, double b = kB) {
    const double relative = average_length > 0 ? static_cast<double>(length) / average_length : 0;
    return {is_root, kK1 * (1 - b + b * relative)};
  }
  Basis basis(const Element& element) {
    const bool root = is_root(element.path);
    return basis(root, element.length(), average_length(element.path), b_of(root));
  }

  Basis basis_below_root(uint64_t length, double average) const {
    return basis(false, length, average, b_of(false));
  }

  /// That of an element without words, which no other beats.
  Basis best_basis(bool root) const { return basis(root, 0, 0, b_of(root)); }

  /// Written so that, even with rounding, it never falls as the frequency rises or `half` falls.
  double term_score(size_t term, Basis basis, double frequency) const {
    if (frequency == 0) return 0;
    const double weight = term_weight(term, basis.is_root);
    if (plan_.terms[term].range) return weight;
    return model_ == Model::decay ? weight * frequency : weight / (1 + basis.half / frequency);
  }
  double term_weight(size_t term, bool is_root) const { return term_weights_[term][is_root ? 1 : 0]; }

  /// The most that `count` matches can score.
  double bound(size_t term, Basis basis, uint64_t count) const {
    return term_score(term, basis, static_cast<double>(count) * weights_.greatest());
  }

  /// The most that the term can score anywhere.
  double ceiling(size_t term, bool is_root) const;

  Frequency frequency(size_t term, DocumentView& view, const Element& element);

  /// From the frequency of each term; nothing if the element is no hit.
  std::optional<double> score(std::span<const Frequency> frequencies, Basis basis) const {
    return score(plan_.conditions, frequencies, basis);
  }

  /// One line for the element, and one for each term that adds to its score.
  std::string explain(DocumentView& view, const Element& element);

 private:
  static constexpr double kK1 = 1.2;
  static constexpr double kB = 0.75;

  /// Beside its surroundings, a passage's length counts for less: the shortest are captions and stray lines.
  static constexpr double kBInContext = 0.4;

  double b_of(bool root) const { return model_ == Model::context && !root ? kBInContext : kB; }
  bool is_root(PathId path) const { return summary_.depth(path) == 1; }
  Frequency sum_of_weights(TermCursor& cursor, DocumentView& view, const Element& element) const;
  double idf(const Term& term, bool is_root) const;
  std::optional<double> score(std::span<const Condition> conditions, std::span<const Frequency> frequencies,
                              Basis basis) const;
  void explain(std::span<const Condition> conditions, std::span<const Frequency> frequencies, Basis basis,
               std::string& out) const;

  Lexicon& lexicon_;
  Corpus& corpus_;
  const PathSummary& summary_;
  size_t corpus_number_;
  const SearchPlan& plan_;
  Model model_;
  double decay_;  // 1 for bm25
  std::optional<PathWeights> overridden_weights_;
  const PathWeights& weights_;
  std::vector<std::array<double, 2>> term_weights_;  // below a root, and of a root
  std::vector<double> average_lengths_;              // by NameId; negative until looked up
  std::vector<TermCursor> cursors_;
  std::optional<Sweep> sweep_;
  std::optional<std::shared_ptr<Shelves>> shelves_;
};

}  // namespace xylem::reader::search
