#include "reader/search/cursors/shelves.h"

#include <algorithm>
#include <optional>

#include "indexfmt/codec/bit_pack.h"

namespace xylem::reader::search {

using namespace indexfmt;

namespace {

/// Finds the rows of runs by their tokens. It is quickest if they are asked for in the order of the tape.
class RunFinder {
 public:
  using Place = StretchTable<StretchRow>::Place;

  explicit RunFinder(Corpus& corpus) : corpus_(corpus), segments_(corpus.store().files().size()) {}

  /// Nothing unless `stretch` is exactly a run that has document lists.
  std::optional<Place> find(const Extent& stretch) {
    const uint64_t end = stretch.begin.tokens() + stretch.size.tokens();
    const size_t segment = corpus_.store().segment_holding(end - 1, Lane::tokens);
    if (segment >= segments_.size() || !is_listed_run(stretch, corpus_.store().coverage(segment).begin.tape))
      return std::nullopt;
    Runs& runs = runs_of(segment);
    const auto is_reached = [&](uint64_t row) { return runs.ends[row] >= end; };
    const bool lies_ahead = runs.last < runs.ends.size() && !is_reached(runs.last);
    runs.last = first_near_where(lies_ahead ? runs.last + 1 : 0, runs.ends.size(), is_reached);
    const bool is_found = runs.last < runs.ends.size() && runs.ends[runs.last] == end &&
                          runs.sizes[runs.last] == stretch.size.tokens();
    return is_found ? std::optional(Place{segment, runs.last}) : std::nullopt;
  }

 private:
  struct Runs {
    std::vector<uint64_t> ends;
    std::vector<uint64_t> sizes;
    uint64_t last = 0;
  };

  Runs& runs_of(size_t segment) {
    std::optional<Runs>& runs = segments_[segment];
    if (runs) return *runs;
    const Table& table = corpus_.catalog().stretches().table(segment);
    runs = {std::vector<uint64_t>(table.rows()), std::vector<uint64_t>(table.rows())};
    table.get_rows(0, end_column(Lane::tokens), runs->ends);
    table.get_rows(0, size_column(Lane::tokens), runs->sizes);
    return *runs;
  }

  Corpus& corpus_;
  std::vector<std::optional<Runs>> segments_;
};

/// Calls `visit(document, version)` for each document that the corpus sees in a later version than its first.
template <class Visit>
void for_each_changed(Corpus& corpus, Visit visit) {
  MergedCursor records = corpus.catalog().cursor();
  records.seek(catalog_key::kVersions);
  for (DocumentId wanted{0}; records.within(catalog_key::kVersions); corpus.poll()) {
    const DocumentId id{catalog_key::number_at(records.key(), catalog_key::kVersions.size())};
    if (id >= corpus.end()) return;
    if (id < wanted) {
      records.seek(catalog_key::versions(wanted));
    } else if (const Version version = read_version(records.key(), records.newest_value());
               version.commit > corpus.commit()) {
      records.seek(catalog_key::version(id, corpus.commit()));
    } else {
      visit(id, version);
      wanted = successor(id);
      records.next();
    }
  }
}

}  // namespace

uint64_t Shelves::Page::among(const DocumentSet& set, uint64_t rows) const {
  if (set.is_everything()) return rows;
  if (documents.empty()) {
    const uint64_t word = first_document / kPageRows;
    const uint64_t shift = first_document % kPageRows;
    return rows & (set.word(word) >> shift | (shift == 0 ? 0 : set.word(word + 1) << (kPageRows - shift)));
  }
  uint64_t kept = 0;
  for_each_bit(rows, [&](unsigned i) { kept |= uint64_t{set.contains(documents[i])} << i; });
  return kept;
}

void Shelves::Bits::add(uint64_t row) {
  if (row / kPageRows >= words.size()) words.resize(row / kPageRows + 1);
  words[row / kPageRows] |= uint64_t{1} << row % kPageRows;
}

Shelves::Shelves(Corpus& corpus)
    : commit_(corpus.commit()), end_(corpus.end()), current_runs_(corpus.store().files().size()) {
  read_changes(corpus);
  uint64_t pages = 0;
  const auto add = [&](const Shelf& shelf) {
    if (next_current(shelf, shelf.begin) >= shelf.end) return;
    shelves_.push_back(shelf);
    pages += divide_up(shelf.end, kPageRows) - shelf.begin / kPageRows;
  };
  for (size_t segment = 0; segment < current_runs_.size(); ++segment) {
    const Coverage& coverage = corpus.store().coverage(segment);
    add({segment, false, coverage.begin.documents, std::min(coverage.end.documents, raw(end_)), pages});
    if (!current_runs_[segment].words.empty())
      add({segment, true, 0, corpus.catalog().stretches().table(segment).rows(), pages});
  }
}

uint64_t Shelves::changes_in(Corpus& corpus) {
  const CommitRecord record = corpus.catalog().commit(corpus.commit());
  uint64_t changes = record.documents - record.live_documents;
  for (size_t segment = 0; segment < corpus.store().files().size(); ++segment)
    changes += corpus.catalog().stretches().table(segment).rows();
  return changes;
}

void Shelves::read_changes(Corpus& corpus) {
  RunFinder runs(corpus);
  for_each_changed(corpus, [&](DocumentId id, const Version& version) {
    if (const auto run = version.whole ? runs.find(*version.whole) : std::nullopt) {
      current_runs_[run->segment].add(run->row);
    } else if (version.whole && *version.whole == corpus.catalog().row(id).stretch) {
      return;
    } else if (!version.removed) {
      unlisted_.push_back(id);
    }
    stale_first_versions_.add(raw(id));
  });
  const auto changed = static_cast<std::ptrdiff_t>(unlisted_.size());
  for (const DocumentId id : corpus.large_documents()) {
    if ((stale_first_versions_.word(raw(id) / kPageRows) >> raw(id) % kPageRows & 1) != 0) continue;
    stale_first_versions_.add(raw(id));
    unlisted_.push_back(id);
  }
  std::inplace_merge(unlisted_.begin(), unlisted_.begin() + changed, unlisted_.end());
}

uint64_t Shelves::next_current(const Shelf& shelf, uint64_t from) const {
  for (; from < shelf.end; from += kPageRows - from % kPageRows) {
    if (const uint64_t bits = current_in(shelf, from / kPageRows) >> from % kPageRows; bits != 0)
      return std::min(shelf.end, from + std::countr_zero(bits));
  }
  return shelf.end;
}

const Shelves::Page& Shelves::load(Corpus& corpus, const Shelf& shelf, uint64_t number, uint64_t id) {
  const uint64_t begin = std::max(shelf.begin, number * kPageRows);
  const uint64_t count = std::min(shelf.end, (number + 1) * kPageRows) - begin;
  const auto column = [&, &table = shelf.table(corpus)](size_t which) {
    std::array<uint64_t, kPageRows> values{};
    table.get_rows(begin - shelf.begin, which, std::span(values).subspan(begin % kPageRows, count));
    return values;
  };
  const uint64_t own_rows = low_bits(UINT64_MAX, static_cast<unsigned>(count)) << begin % kPageRows;
  Page page{.id = id, .current = current_in(shelf, number) & own_rows, .first_document = number * kPageRows};
  const auto words = column(size_column(Lane::words));
  const auto attribute_words = column(size_column(Lane::attribute_words));
  const auto exact_words = column(size_column(Lane::exact_words));
  for (size_t i = 0; i < kPageRows; ++i) {
    page.lengths[i] = static_cast<uint16_t>(
        std::min<uint64_t>(words[i] + attribute_words[i] - exact_words[i], Page::kLong));
  }
  if (shelf.has_runs) {
    const auto documents = column(StretchRow::kDocumentColumn);
    page.first_document = documents[0];
    bool are_consecutive = true;
    for_each_bit(page.current, [&](unsigned i) {
      corpus.store().require(documents[i] < raw(end_), "a run is of an unknown document");
      are_consecutive &= documents[i] == documents[0] + i;
    });
    for (size_t i = 0; !are_consecutive && i < kPageRows; ++i)
      page.documents.push_back(DocumentId{documents[i]});
  }
  const size_t slot = id % kMostPages;
  if (slot >= pages_.size()) pages_.resize(slot + 1);
  return *(pages_[slot] = std::make_unique<Page>(std::move(page)));
}

}  // namespace xylem::reader::search
