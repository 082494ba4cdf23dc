#include "reader/inspect/statistics.h"

#include <algorithm>
#include <set>

namespace xylem::reader {

using namespace indexfmt;

namespace {

/// Returns where on the tape the whole versions of changed documents begin.
std::set<uint64_t> count_versions(Corpus& corpus, Statistics& stats) {
  Catalog& catalog = corpus.catalog();
  const Manifest& manifest = corpus.store().manifest();
  std::set<uint64_t> wholes;
  for (DocumentId id{0}; raw(id) < manifest.marks().documents; id = successor(id)) {
    if (const ViewPointer view = corpus.open(id)) {
      stats.source_bytes += view->size().bytes();
      stats.words += view->size()[Lane::words] + view->size()[Lane::attribute_words];
    }
    if (catalog.next_changed(id) != id) {
      stats.whole_versions += static_cast<uint64_t>(catalog.row(id).stretch.size.tokens() > 0);
      continue;
    }
    for (const Version& version : catalog.history(id, manifest.head)) {
      if (!version.removed) ++(version.whole ? stats.whole_versions : stats.delta_versions);
      if (version.whole) wholes.insert(version.whole->begin.tokens());
    }
  }
  return wholes;
}

void divide_cost(Corpus& corpus, const std::set<uint64_t>& wholes, Statistics& stats) {
  const Store& store = corpus.store();
  for (size_t segment = 0; segment < store.files().size(); ++segment) {
    const Table& stretches = corpus.catalog().stretches().table(segment);
    const uint64_t source = store.coverage(segment).tape().size.bytes();
    uint64_t in_deltas = 0;
    for (uint64_t row = 0; row < stretches.rows(); ++row) {
      const Extent stretch = StretchRow::read(stretches, row).stretch;
      if (!wholes.contains(stretch.begin.tokens())) in_deltas += stretch.size.bytes();
    }
    const uint64_t size = store.files()[segment]->info().size;
    const uint64_t tables = store.segment(segment).section(section::kPieces).size();
    const double share = source == 0
                             ? static_cast<double>(tables > 0)
                             : static_cast<double>(std::min(in_deltas, source)) / static_cast<double>(source);
    stats.index_bytes += size;
    stats.delta_bytes += tables + static_cast<uint64_t>(share * static_cast<double>(size - tables));
  }
  stats.whole_bytes = stats.index_bytes - stats.delta_bytes;
  stats.index_bytes += encode(store.manifest()).size();
}

}  // namespace

Statistics gather_statistics(Corpus& corpus) {
  Statistics stats;
  stats.commit = corpus.commit();
  stats.documents = corpus.catalog().commit(corpus.commit()).live_documents;
  stats.elements = static_cast<uint64_t>(corpus.dictionaries().tally(make_key(KeyKind::totals)).first);
  for (uint32_t i = 1; i < corpus.summary().size(); ++i) {
    const PathId path{i};
    if (corpus.summary().is_element(path) &&
        corpus.dictionaries().tally(path_key(KeyKind::path, path)).first > 0)
      ++stats.paths;
  }
  stats.oldest_commit = corpus.store().manifest().oldest;
  stats.segments = corpus.store().files().size();
  stats.settings = corpus.store().settings();
  divide_cost(corpus, count_versions(corpus, stats), stats);
  return stats;
}

}  // namespace xylem::reader
