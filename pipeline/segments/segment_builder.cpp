#include "pipeline/segments/segment_builder.h"

#include <algorithm>
#include <functional>
#include <map>

namespace xylem::pipeline {

using namespace indexfmt;

namespace {

/// A smaller dictionary is written sooner than a thread is started for it.
constexpr size_t kTermsForAThread = 10'000;

}  // namespace

BuilderStages::BuilderStages(uint64_t memory, unsigned threads) {
  // What is under way is not yet counted, so it must be a small part of the memory.
  constexpr uint64_t kMemoryForAChunk = uint64_t{4} << 20;
  constexpr uint64_t kMostChunks = 16;
  const size_t depth = std::clamp<uint64_t>(memory / kMemoryForAChunk, 1, kMostChunks);
  words = {depth, threads >= 2};
  tokens = {depth, threads >= 4};
  values = {depth, threads >= 6};
}

SegmentBuilder::SegmentBuilder(const Marks& begin, CommitNumber commit, const TextSettings& settings,
                               const BuilderStages& stages, Workers& workers)
    : coverage_{begin, begin, commit, commit},
      workers_(workers),
      source_(workers),
      asides_(workers),
      tokens_(stages.tokens),
      words_(settings, stages.words),
      value_relay_(stages.values,
                   [this](PostingChunk& chunk) {
                     chunk.move_to(values_, [](auto /*batch*/, auto /*ids*/) {});
                     return values_.memory();
                   }),
      documents_(document_sink_, DocumentRow::kColumns),
      stretches_(stretch_sink_, StretchRow::kColumns) {}

void SegmentBuilder::add_source_ahead(std::string_view bytes) {
  source_.append(bytes);
  source_ahead_ += bytes.size();
}

void SegmentBuilder::fill_token_block() {
  while (size().tokens() % kBlockTokens != 0) tokens_.add(Token{}, 1, {}, {});
}

void SegmentBuilder::set_block_size(size_t bytes) {
  source_.set_block_size(bytes);
  asides_.set_block_size(bytes);
}

DocumentId SegmentBuilder::add_document(const DocumentRow& row) {
  row.write_to(documents_);
  spans_.add(row, begin().tape);
  return DocumentId{coverage_.end.documents++};
}

void SegmentBuilder::add_stretch(const StretchRow& row) {
  row.write_to(stretches_);
  spans_.add(row, begin().tape);
}

void SegmentBuilder::put(std::string key, std::string value) {
  // With the vector's spare room, the sort's buffer, and the names that the workspace keeps beside it.
  catalog_bytes_ += 3 * sizeof(catalog_[0]) + key.size() + value.size();
  catalog_.emplace_back(std::move(key), std::move(value));
}

size_t SegmentBuilder::memory() const {
  // A growing string has up to twice its size.
  return source_.memory() + asides_.memory() + tokens_.memory() + words_.memory() + value_relay_.memory() +
         2 * piece_nodes_.size() + catalog_bytes_;
}

/// Turns the own words of each path into the lengths of each name: a word lengthens every element above it.
void SegmentBuilder::tally_names(const PathSummary& summary) {
  TermTable& structure = tokens_.table();
  std::map<PathId, Tally, std::greater<>> pending;  // children before their parents
  for (uint32_t i = 0; i < path_tallies_.size(); ++i) {
    const PathId path{i};
    if (path_tallies_[i] == Tally{}) continue;
    if (summary.is_element(path)) pending[path] = path_tallies_[i];
    structure.term(path_key(KeyKind::path, path)).tally.first = path_tallies_[i].first;
  }
  Tally& totals = structure.term(make_key(KeyKind::totals)).tally;
  totals.second = elements_with_words_;
  for (const auto& [path, tally] : pending) {
    if (path == PathId::document) break;
    structure.term(make_key(KeyKind::name, summary.name(path))).tally += tally;
    totals.first += tally.first;
    if (tally.second != 0) pending[summary.parent(path)].second += tally.second;
  }
}

const Coverage& SegmentBuilder::seal(const PathSummary& summary) {
  tally_names(summary);
  words_.table();
  value_relay_.finish();
  summary_ = summary.encode_since(begin().summary);
  coverage_.end.tape = tape_end();
  coverage_.end.piece_bytes += piece_nodes_.size();
  coverage_.end.summary = summary.marks();
  return coverage_;
}

void SegmentBuilder::write_catalog(Sink& sink) {
  std::ranges::stable_sort(catalog_, {}, &std::pair<std::string, std::string>::first);
  BTreeWriter tree(sink);
  for (size_t i = 0; i < catalog_.size(); ++i) {
    const auto& [key, value] = catalog_[i];
    if (i + 1 == catalog_.size() || catalog_[i + 1].first != key) tree.add(key, value);
  }
  tree.finish();
}

Coverage SegmentBuilder::write(SegmentWriter& segment, uint64_t first_file) {
  const std::array<std::pair<Dictionary, TermTable*>, 3> tables = {
      {{Dictionary::words, &words_.table()},
       {Dictionary::values, &values_},
       {Dictionary::structure, &tokens_.table()}}};
  Workers in_place(0);
  Workers& helpers = tables[0].second->size() < kTermsForAThread ? in_place : workers_;
  TaskQueue<void> sorting(helpers);
  for (const auto& named : tables) sorting.push([table = named.second] { table->sort(); });

  spans_.finish();
  source_.write(segment, section::kSource, section::kSourceDirectory);
  asides_.write(segment, section::kAsides, section::kAsideDirectory);
  tokens_.write(segment);
  for (const auto& named : tables) {
    sorting.pop();
    segment.write_section(section::of(named.first),
                          [&](Sink& sink) { named.second->write(sink, spans_, helpers); });
  }

  documents_.finish();
  stretches_.finish();
  segment.write_section(section::kCatalog, [&](Sink& sink) { write_catalog(sink); });
  segment.add_section(section::kPieces, piece_nodes_);
  segment.add_section(section::kStretches, stretch_sink_.bytes());
  segment.add_section(section::kDocuments, document_sink_.bytes());
  segment.add_section(section::kSummary, summary_);
  coverage_.first_file = first_file;
  return coverage_;
}

}  // namespace xylem::pipeline
