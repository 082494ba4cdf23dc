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

SegmentBuilder::SegmentBuilder(const Marks& begin, CommitNumber commit, Workers& workers)
    : coverage_{begin, begin, commit, commit},
      workers_(workers),
      source_(workers),
      asides_(workers),
      tokens_(token_blocks_.sink()),
      documents_(document_sink_, DocumentRow::kColumns),
      stretches_(stretch_sink_, StretchRow::kColumns) {}

Term& SegmentBuilder::add_path_term(PathId path) {
  if (raw(path) >= path_terms_.size()) path_terms_.resize(raw(path) + 1);
  used_paths_.push_back(path);
  return *(path_terms_[raw(path)] = &terms(Dictionary::structure).term(path_key(KeyKind::path, path)));
}

void SegmentBuilder::add_token(const RawToken& token, Level level, uint32_t words, bool exact) {
  TermTable& structure = terms(Dictionary::structure);
  const auto position = static_cast<uint32_t>(size().tokens());
  Token stored = token.token;
  stored.exact = exact;
  if (stored.is_element()) {
    structure.add_position(path_term(stored.path), position);
  } else if (stored.kind > TokenKind::text) {
    structure.add_position(structure.term(path_key(KeyKind::remarks, stored.path)), position);
  }
  tokens_.add(stored, level,
              {static_cast<uint32_t>(token.source.size()), static_cast<uint32_t>(token.aside.size()), words},
              token.step);
  if (source_ahead_ >= token.source.size()) {
    source_ahead_ -= token.source.size();
  } else {
    source_.append(token.source);
  }
  if (!token.aside.empty()) asides_.append(token.aside);
}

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
  size_t bytes =
      source_.memory() + asides_.memory() + token_blocks_.size() + 2 * piece_nodes_.size() + catalog_bytes_;
  for (const TermTable& table : terms_) bytes += table.memory();
  return bytes;
}

/// Turns the own words of each path into the lengths of each name: a word lengthens every element above it.
void SegmentBuilder::tally_names(const PathSummary& summary) {
  TermTable& structure = terms(Dictionary::structure);
  std::map<PathId, Tally, std::greater<>> pending;  // children before their parents
  for (const PathId path : used_paths_) {
    Tally& tally = path_term(path).tally;
    if (summary.is_element(path)) pending[path] = tally;
    tally.second = 0;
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
  Workers in_place(0);
  Workers& helpers = terms(Dictionary::words).size() < kTermsForAThread ? in_place : workers_;
  constexpr std::array kOrder = {Dictionary::words, Dictionary::values, Dictionary::structure};
  TaskQueue<void> sorting(helpers);
  for (const Dictionary dictionary : kOrder) sorting.push([&table = terms(dictionary)] { table.sort(); });

  spans_.finish();
  source_.write(segment, section::kSource, section::kSourceDirectory);
  asides_.write(segment, section::kAsides, section::kAsideDirectory);
  tokens_.finish();
  token_blocks_.write(segment, section::kTokens);
  segment.add_section(section::kTokenDirectory, tokens_.directory());
  segment.add_section(section::kLevels, tokens_.levels());
  for (const Dictionary dictionary : kOrder) {
    sorting.pop();
    segment.write_section(section::of(dictionary),
                          [&](Sink& sink) { terms(dictionary).write(sink, spans_, helpers); });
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
