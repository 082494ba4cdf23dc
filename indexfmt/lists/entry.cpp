#include "indexfmt/lists/entry.h"

#include <algorithm>
#include <cassert>
#include <utility>

#include "indexfmt/codec/prefetch.h"

namespace xylem::indexfmt {
namespace {

/// A word with at least so many positions in a segment gets a document list there. Readers do not rely on it,
/// and derive one from the positions where there is none, which takes longer the more documents there are.
uint64_t least_positions_for_list(KeyKind kind, size_t documents) {
  constexpr size_t kManyDocuments = size_t{1} << 14;
  if (kind == KeyKind::heavy_word) return 64;  // these are few, and are read beside a list that is far longer
  return documents >= kManyDocuments ? 256 : 1024;
}

/// A rare word is seldom twice in one element, or even in one document, so its count foretells its tally.
int64_t likely_tally(uint64_t count) { return static_cast<int64_t>(std::max<uint64_t>(count, 1)); }

}  // namespace

Entry::Entry(const BTreeCursor& cursor) {
  ByteReader in = cursor.value_reader();
  const uint64_t head = in.varint();
  form_ = head & 3;
  postings_ = read_posting_list(in, head >> 3, cursor.section());
  if ((head & 4) != 0) {
    const uint64_t offset =
        postings_.blocks.file_offset() + postings_.blocks.size() - cursor.section().file_offset();
    document_list_ = cursor.section().slice(offset, in.varint());
  }
  tallies_ = in;
}

Tally Entry::only_change() const {
  const int64_t likely = likely_tally(postings_.count);
  if (form_ == kOnceEach) return {likely, likely};
  ByteReader in = tallies_;
  const int64_t head = in.signed_varint();
  return {head >> 1, (head & 1) != 0 ? in.signed_varint() : likely};
}

void DocumentCounter::add(std::span<const uint64_t> positions, const DocumentMap& documents) {
  constexpr size_t kDocumentsInCache = 4096;
  if (documents.size() == 0) return;
  if (documents.size() > kDocumentsInCache) {
    for (const uint64_t position : positions) prefetch(&documents[documents.near(position)]);
  }
  for (const uint64_t position : positions) {
    if (!span_.holds(position)) {
      leave_document();
      document_ = documents.find(position);
      span_ = documents[document_];
    }
    in_document_ += static_cast<uint64_t>(span_.holds(position));
  }
}

void DocumentCounter::leave_document() {
  if (in_document_ > 0) list_.add(document_, std::exchange(in_document_, 0), span_.length);
}

std::string DocumentCounter::finish() {
  leave_document();
  span_ = {};
  return list_.finish();
}

void ListWriter::begin(uint64_t count, KeyKind kind, const DocumentMaps* documents) {
  assert(uncounted_size_ == 0);
  const size_t rows = documents != nullptr ? documents->first_versions.size() + documents->runs.size() : 0;
  documents_ = rows > 0 && count >= least_positions_for_list(kind, rows) ? documents : nullptr;
}

void ListWriter::count_in_documents() {
  const std::span positions = std::span(uncounted_).first(std::exchange(uncounted_size_, 0));
  in_first_versions_.add(positions, documents_->first_versions);
  in_runs_.add(positions, documents_->runs);
}

WrittenLists ListWriter::end() {
  WrittenLists lists{postings_.finish()};
  if (documents_ == nullptr) return lists;
  count_in_documents();
  std::string list = in_first_versions_.finish();
  if (documents_->runs.size() > 0) list += in_runs_.finish();
  lists.document_list_size = list.size();
  sink_.append(list);
  return lists;
}

void DictionaryWriter::add(std::string_view key, const WrittenLists& lists, uint64_t base,
                           std::span<const TallyChange> changes) {
  Entry::Form form = changes.empty() ? Entry::kNoChange : Entry::kHistory;
  const int64_t likely = likely_tally(lists.postings.count);
  if (changes.size() == 1 && changes[0].commit == 0) {
    form = changes[0].tally == Tally{likely, likely} ? Entry::kOnceEach : Entry::kOneChange;
  }
  value_.clear();
  put_varint(value_, lists.postings.count << 3 | (lists.document_list_size == 0 ? 0 : 4) | form);
  lists.postings.put_reference(value_, base);
  if (lists.document_list_size != 0) put_varint(value_, lists.document_list_size);
  if (form == Entry::kOneChange) {
    const auto [first, second] = changes[0].tally;
    put_signed(value_, first << 1 | static_cast<int64_t>(second != likely));
    if (second != likely) put_signed(value_, second);
  } else if (form == Entry::kHistory) {
    CommitNumber previous = 0;
    for (const TallyChange& change : changes) {
      put_varint(value_, change.commit - std::exchange(previous, change.commit));
      put_signed(value_, change.tally.first);
      put_signed(value_, change.tally.second);
    }
  }
  tree_.add(key, value_);
}

}  // namespace xylem::indexfmt
