#include "reader/lists/dictionaries.h"

namespace xylem::reader {

using namespace indexfmt;

void Lists::add(const MergedCursor& cursor) {
  for (const size_t segment : cursor.holders()) {
    const Entry entry(cursor.tree(segment));
    if (entry.postings().count == 0) continue;
    parts.push_back({segment, entry.postings(), entry.document_list()});
    count += entry.postings().count;
  }
}

void Lists::add(const Lists& other) {
  parts.insert(parts.end(), other.parts.begin(), other.parts.end());
  count += other.count;
}

MergedCursor& Dictionaries::seek(std::string_view key) {
  const Dictionary dictionary = dictionary_of(kind_of(key));
  std::optional<MergedCursor>& slot = cursors_[static_cast<size_t>(dictionary)];
  if (!slot) slot.emplace(cursor(dictionary));
  slot->seek(key);
  return *slot;
}

Lists Dictionaries::lists(std::string_view key) {
  Lists found{lane_of(kind_of(key))};
  if (const MergedCursor& at = seek(key); at.valid() && at.key() == key) found.add(at);
  return found;
}

std::optional<Lists> Dictionaries::lists(const KeyRange& range, size_t most_keys) {
  Lists found{lane_of(kind_of(range.begin))};
  for (MergedCursor& at = seek(range.begin); at.valid() && at.key() < range.end; at.next()) {
    if (most_keys-- == 0) return std::nullopt;
    found.add(at);
  }
  return found;
}

Tally Dictionaries::tally(std::string_view key) {
  const MergedCursor& at = seek(key);
  return at.valid() && at.key() == key ? tally(at) : Tally{};
}

Tally Dictionaries::tally(const MergedCursor& cursor) const {
  Tally sum;
  for (const size_t segment : cursor.holders()) {
    const CommitNumber first = store_.coverage(segment).first_commit;
    Entry(cursor.tree(segment)).for_each_change([&](const TallyChange& change) {
      if (first + change.commit <= commit_) sum += change.tally;
    });
  }
  return sum;
}

}  // namespace xylem::reader
