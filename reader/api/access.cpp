#include "reader/api/access.h"

#include <algorithm>

#include "reader/columns/filter.h"

namespace xylem::reader {

using namespace indexfmt;

namespace {

bool has_document(Corpus& corpus, std::string_view name) {
  const std::optional<DocumentId> id = corpus.catalog().find(name);
  return id && *id < corpus.end();
}

}  // namespace

std::vector<std::shared_ptr<Corpus>> Access::corpora(const Snapshot& snapshot, const QueryOptions& options) {
  std::vector corpora{std::make_shared<Corpus>(snapshot.store_, snapshot.commit_, options.cancelled)};
  for (const Snapshot& other : snapshot.others_) {
    corpora.push_back(std::make_shared<Corpus>(other.store_, other.commit_, options.cancelled));
  }
  for (const auto& corpus : corpora) corpus->limit_text(options.text_limit);
  return corpora;
}

std::shared_ptr<Corpus> Access::corpus_holding(const Snapshot& snapshot, std::string_view name,
                                               const QueryOptions& options) {
  const Corpora all = corpora(snapshot, options);
  if (all.size() == 1) return all.front();
  const auto found =
      std::ranges::find_if(all, [&](const auto& corpus) { return has_document(*corpus, name); });
  return found != all.end() ? *found : all.front();
}

std::vector<DocumentSet> document_sets(const Corpora& corpora, const QueryOptions& options) {
  const std::vector<std::string>& patterns = options.documents;
  std::vector<DocumentSet> sets;
  for (const auto& corpus : corpora) {
    std::vector<std::string> own = patterns;
    std::erase_if(own, [&](const std::string& name) {
      return corpora.size() > 1 && !has_document(*corpus, name) &&
             std::ranges::any_of(corpora, [&](const auto& other) { return has_document(*other, name); });
    });
    sets.push_back(own.empty() && !patterns.empty() ? DocumentSet(std::vector<DocumentId>())
                                                    : DocumentSet(*corpus, own));
    if (!options.filters.empty())
      sets.back() = sets.back().narrowed(passing_documents(*corpus, options.filters));
  }
  return sets;
}

}  // namespace xylem::reader
