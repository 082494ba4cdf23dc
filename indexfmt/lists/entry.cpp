#include "indexfmt/lists/entry.h"

#include <utility>

#include "indexfmt/codec/search.h"

namespace xylem::indexfmt {
namespace {

// A word with at least this many positions in a segment gets a document list there. Readers do not rely on
// it.
constexpr uint64_t kFrequentWord = 1024;

}  // namespace

Entry::Entry(const BTreeCursor& cursor) {
  ByteReader in = cursor.value_reader();
  const uint64_t head = in.varint();
  form_ = head & 3;
  postings_ = read_posting_list(in, head >> 3, cursor.section());
  if ((head & 4) != 0) {
    const uint64_t offset = in.varint();
    document_list_ = cursor.section().slice(offset, in.varint());
  }
  tallies_ = in;
}

void DictionaryWriter::begin(uint64_t count, std::span<const DocumentSpan> documents) {
  documents_ = count >= kFrequentWord ? documents : std::span<const DocumentSpan>();
  document_ = 0;
}

void DictionaryWriter::enter_document(uint64_t position) {
  leave_document();
  const uint64_t after = first_near_where(document_ + 1, documents_.size(),
                                          [&](uint64_t i) { return documents_[i].begin > position; });
  document_ = after - 1;
  if (position - documents_[document_].begin < documents_[document_].size) in_document_ = 1;
}

void DictionaryWriter::leave_document() {
  if (in_document_ > 0)
    document_list_.add(document_, std::exchange(in_document_, 0), documents_[document_].length);
}

void DictionaryWriter::end(std::string_view key, std::span<const TallyChange> changes) {
  Entry::Form form = changes.empty() ? Entry::kNoChange : Entry::kHistory;
  if (changes.size() == 1 && changes[0].commit == 0) {
    form = changes[0].tally == Tally{1, 1} ? Entry::kOneOfEach : Entry::kOneChange;
  }
  value_.clear();
  put_varint(value_, postings_.count() << 3 | (documents_.empty() ? 0 : 4) | form);
  postings_.finish(value_);
  if (!documents_.empty()) {
    leave_document();
    const std::string list = document_list_.finish();
    put_varint(value_, sink_.size());
    put_varint(value_, list.size());
    sink_.append(list);
  }
  CommitNumber previous = 0;
  for (const TallyChange& change : form > Entry::kOneOfEach ? changes : changes.first(0)) {
    if (form == Entry::kHistory) put_varint(value_, change.commit - std::exchange(previous, change.commit));
    put_signed(value_, change.tally.first);
    put_signed(value_, change.tally.second);
  }
  tree_.add(key, value_);
}

}  // namespace xylem::indexfmt
