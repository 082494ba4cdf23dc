#include "reader/search/query/profile.h"

#include <algorithm>
#include <cmath>

#include "reader/search/query/stop_words.h"

namespace xylem::reader::search {

using namespace indexfmt;

PathWeights::PathWeights(const Weights& weights, const Store& store)
    : by_path_(path_weights(weights, store.summary())) {
  const Weights& listed_by = store.settings().listed_weights;
  const std::vector<double> listed =
      listed_by == weights ? by_path_ : path_weights(listed_by, store.summary());
  for (size_t path = 0; path < by_path_.size(); ++path) {
    const double weight = by_path_[path];
    greatest_ = std::max(greatest_, weight);
    heavy_.push_back(listed[path] > 1);
    if (listed[path] <= 1) greatest_light_ = std::max(greatest_light_, weight);
    all_one_ &= weight == 1;
    add_exactly_ &= weight <= 256 && weight * 256 == std::floor(weight * 256);
  }
  for (size_t path = 0; path < by_path_.size(); ++path)
    are_two_ &= by_path_[path] == (listed[path] > 1 ? greatest_ : greatest_light_);
}

Profile::Profile(const Store& store)
    : splitter(WordRules::of(store.settings().text)),
      forms(store.settings().text),
      rules(store.settings().text, store.summary()),
      weights(store.settings().weights, store),
      greatest_depth(std::ranges::max(store.summary().depths())) {
  const auto stop = [&](std::string_view text) {
    for (const std::string& word : splitter.split(text)) stop_words_.insert(forms.unaccented(word));
  };
  if (const auto& listed = store.settings().stop_words) {
    std::ranges::for_each(*listed, stop);
  } else {
    stop(stop_words_of(store.settings().text.language));
  }
  Dictionaries dictionaries(store, store.manifest().head);
  const std::span<const Level> depths = store.summary().depths();
  for (uint32_t i = 0; i < depths.size(); ++i) {
    if (depths[i] == 1) roots.push_back({PathId{i}, dictionaries.lists(path_key(KeyKind::path, PathId{i}))});
  }
  std::ranges::sort(roots, std::greater(), [](const RootPath& root) { return root.starts.count; });
}

const Totals& Profile::totals(Corpus& corpus) {
  if (commit_ == corpus.commit()) return totals_;
  const Tally elements = corpus.dictionaries().tally(make_key(KeyKind::totals));
  totals_ = {corpus.catalog().commit(corpus.commit()).live_documents, static_cast<uint64_t>(elements.first),
             static_cast<uint64_t>(elements.second)};
  names_.clear();
  commit_ = corpus.commit();
  return totals_;
}

Tally Profile::tally_of_name(Corpus& corpus, std::string_view name) {
  totals(corpus);
  if (const auto known = names_.find(name); known != names_.end()) return known->second;
  return names_.emplace(name, corpus.dictionaries().tally(make_key(KeyKind::name, name))).first->second;
}

std::shared_ptr<Shelves> Profile::shelves(Corpus& corpus, uint64_t positions) {
  constexpr uint64_t kChangesReadInOneOpening = 32;
  if (shelves_ && shelves_->commit() == corpus.commit()) return shelves_;
  positions_without_shelves_ += positions;
  if (positions_without_shelves_ < Shelves::changes_in(corpus) / kChangesReadInOneOpening) return nullptr;
  positions_without_shelves_ = 0;
  return shelves_ = std::make_shared<Shelves>(corpus);
}

std::shared_ptr<Profile> Profile::of(const Corpus& corpus) {
  struct Entry {
    std::weak_ptr<const Store> store;
    std::shared_ptr<Profile> profile;
  };
  thread_local std::vector<Entry> known;
  std::erase_if(known, [](const Entry& entry) { return entry.store.expired(); });
  for (const Entry& entry : known) {
    if (entry.store.lock() == corpus.shared_store()) return entry.profile;
  }
  known.push_back({corpus.shared_store(), std::make_shared<Profile>(corpus.store())});
  return known.back().profile;
}

}  // namespace xylem::reader::search
