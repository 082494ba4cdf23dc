#include "pipeline/inversion/term_table.h"

#include <algorithm>
#include <memory>
#include <utility>

namespace xylem::pipeline {

using namespace indexfmt;

namespace {

constexpr size_t kFirstSlots = 256;

/// A slice begins with a pointer to the one before it.
constexpr size_t kLink = sizeof(const char*);
constexpr uint16_t next_slice_size(uint16_t size) {
  return size == 0 ? 24 : std::min<uint16_t>(2 * size, 1536);
}

const char* last_slice(const Term& term) {
  return term.tail == nullptr ? nullptr : term.tail + term.room - term.slice_size;
}

/// `slices` is scratch space.
void copy_positions(const Term& term, std::vector<const char*>& slices, ListWriter& writer) {
  if (term.count == 1) return writer.add(term.last);
  slices.clear();
  for (const char* slice = last_slice(term); slice != nullptr; slice = load<const char*>(slice))
    slices.push_back(slice);
  uint32_t position = 0;
  uint32_t left = term.count;
  for (uint16_t size = 0; !slices.empty(); slices.pop_back()) {
    size = next_slice_size(size);
    const char* const end = slices.back() + size;
    for (size_t at = 0; slices.size() > 1 && at < next_slice_size(size); at += alignof(Term))
      prefetch(slices[slices.size() - 2] + at);
    for (const char* at = slices.back() + kLink; left > 0 && at + sizeof position <= end; --left) {
      const auto code = load<uint32_t>(at);
      const uint32_t is_long = code & 1;
      position += (code & (0xFFFF | (0 - is_long))) >> 1;
      at += 2 + 2 * is_long;
      writer.add(position);
    }
  }
}

struct SortItem {
  uint64_t digits;  // eight bytes of the key, big-endian
  const Term* term;
};

/// Sorts by eight bytes at a time, so that a key is fetched from the arena once for each round, not for each
/// comparison. All keys agree up to `offset`.
void sort_keys(std::span<SortItem> items, size_t offset) {
  constexpr size_t kAhead = 8;
  constexpr size_t kDeepest = 256;
  if (items.size() < 8 || offset >= kDeepest) {
    return std::sort(items.begin(), items.end(), [](const SortItem& a, const SortItem& b) {
      return a.term->key.view() < b.term->key.view();
    });
  }
  for (size_t i = 0; i < items.size(); ++i) {
    if (i + kAhead < items.size()) prefetch(items[i + kAhead].term);
    const std::string_view key = items[i].term->key.view();
    const std::string_view rest = key.substr(std::min(offset, key.size()), 8);
    items[i].digits = __builtin_bswap64(rest.size() == 8 ? load<uint64_t>(rest.data()) : load_short(rest));
  }
  std::sort(items.begin(), items.end(),
            [](const SortItem& a, const SortItem& b) { return a.digits < b.digits; });
  for (size_t begin = 0, end = 1; begin < items.size(); begin = end++) {
    while (end < items.size() && items[end].digits == items[begin].digits) ++end;
    if (end - begin > 1) sort_keys(items.subspan(begin, end - begin), offset + 8);
  }
}

/// The lists of some consecutive terms.
struct Portion {
  std::span<const SortItem> items;
  Sink bytes;
  std::vector<WrittenLists> lists;
};

/// Takes about a millisecond's work off the front of `items`.
std::span<const SortItem> take_portion(std::span<const SortItem>& items) {
  constexpr size_t kPositionsPerTerm = 16;
  constexpr size_t kPositions = size_t{1} << 17;
  size_t count = 0;
  for (size_t work = 0; count < items.size() && work < kPositions; ++count)
    work += kPositionsPerTerm + items[count].term->count;
  return std::exchange(items, items.subspan(count)).first(count);
}

Portion write_lists(std::span<const SortItem> items, const DocumentSpans& documents) {
  constexpr size_t kAhead = 4;
  Portion portion{items};
  portion.lists.reserve(items.size());
  ListWriter writer(portion.bytes);
  std::vector<const char*> slices;
  for (size_t i = 0; i < items.size(); ++i) {
    if (i + 2 * kAhead < items.size()) {
      prefetch(items[i + 2 * kAhead].term);
      prefetch(last_slice(*items[i + kAhead].term));
      prefetch(items[i + kAhead].term->key.view().data());
    }
    const Term& term = *items[i].term;
    const KeyKind kind = kind_of(term.key.view());
    writer.begin(term.count, kind, documents.of(kind));
    copy_positions(term, slices, writer);
    portion.lists.push_back(writer.end());
  }
  return portion;
}

void write_entries(const Portion& portion, Sink& sink, DictionaryWriter& writer) {
  constexpr size_t kAhead = 8;
  const uint64_t base = sink.size();
  sink.append(portion.bytes.bytes());
  for (size_t i = 0; i < portion.items.size(); ++i) {
    if (i + 2 * kAhead < portion.items.size()) {
      prefetch(portion.items[i + 2 * kAhead].term);
      prefetch(portion.items[i + kAhead].term->key.view().data());
    }
    const Term& term = *portion.items[i].term;
    const TallyChange change{0, term.tally};
    const bool changes = term.tally != Tally{};
    if (term.count == 0 && !changes && !is_pointer(kind_of(term.key.view()))) continue;
    writer.add(term.key.view(), portion.lists[i], base, std::span(&change, changes ? 1 : 0));
  }
}

}  // namespace

TermTable::TermTable() : slots_(kFirstSlots * sizeof(Slot)), mask_(kFirstSlots - 1) { add_group(); }

void TermTable::add_group() {
  size_t size = (kGroupTerms + 1) * sizeof(Term);
  void* memory = arena_.allocate(size);
  groups_.push_back(static_cast<Term*>(std::align(alignof(Term), kGroupTerms * sizeof(Term), memory, size)));
}

TermId TermTable::add(Slot& slot, const TermKey& key, uint32_t hash) {
  const TermId id{static_cast<uint32_t>(++size_)};
  if (size_ % kGroupTerms == 0) add_group();
  Term* term = std::construct_at(&(*this)[id], Term{key});
  if (!key.is_short()) {
    char* copy = arena_.allocate(key.view().size());
    term->key = TermKey({copy, key.view().copy(copy, key.view().size())});
  }
  slot = {hash, id};
  if (size_ > mask_ / 2) grow();
  return id;
}

void TermTable::grow() {
  const size_t old_count = mask_ + 1;
  const Pages old = std::exchange(slots_, Pages(2 * old_count * sizeof(Slot)));
  mask_ = 2 * old_count - 1;
  for (const Slot& slot : std::span(reinterpret_cast<const Slot*>(old.data()), old_count)) {
    if (slot.term == TermId::none) continue;
    size_t i = slot.hash & mask_;
    while (slots()[i].term != TermId::none) i = (i + 1) & mask_;
    slots()[i] = slot;
  }
}

void TermTable::add_slice(Term& term) {
  const char* const previous = last_slice(term);
  term.slice_size = next_slice_size(term.slice_size);
  char* const slice = arena_.allocate(term.slice_size);
  std::memcpy(slice, &previous, kLink);
  term.tail = slice + kLink;
  term.room = static_cast<uint16_t>(term.slice_size - kLink);
  if (previous == nullptr) put_gap(term, term.last);
}

void TermTable::sort() {
  static_assert(sizeof(SortItem) <= 2 * sizeof(Slot), "at most half of the slots are in use");
  const std::span items(reinterpret_cast<SortItem*>(slots_.data()), size_);
  for (uint32_t i = 0; i < size_; ++i) std::construct_at(&items[i], SortItem{0, &(*this)[TermId{i + 1}]});
  sort_keys(items, 0);
}

void TermTable::write(Sink& sink, const DocumentSpans& documents, Workers& workers) const {
  constexpr size_t kMostRunning = 8;
  std::span items(reinterpret_cast<const SortItem*>(slots_.data()), size_);
  DictionaryWriter writer(sink);
  TaskQueue<Portion> running(workers);
  while (!items.empty() || running.size() > 0) {
    while (!items.empty() && running.size() < kMostRunning)
      running.push([some = take_portion(items), &documents] { return write_lists(some, documents); });
    write_entries(running.pop(), sink, writer);
  }
  writer.finish();
}

}  // namespace xylem::pipeline
