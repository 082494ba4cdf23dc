#include "pipeline/build/term_table.h"

#include <algorithm>
#include <new>

#include "pipeline/analysis/quick_hash.h"

namespace xylem::pipeline {
namespace {

constexpr size_t kFirstSlots = 256;

/// A slice ends in a pointer to the next.
constexpr size_t kLink = sizeof(uint8_t*);
constexpr uint16_t next_slice_size(uint16_t size) {
  return size == 0 ? 24 : std::min<uint16_t>(2 * size, 768);
}

template <class Visit>
void for_each_position(const Term& term, Visit visit) {
  if (term.count == 1) return visit(term.last);
  const uint8_t* at = term.first_slice;
  uint16_t slice_size = next_slice_size(0);
  size_t room = slice_size - kLink;
  uint32_t position = 0;
  for (uint32_t i = 0; i < term.count; ++i) {
    for (unsigned shift = 0;; shift += 7) {
      if (room == 0) {
        at = load<const uint8_t*>(reinterpret_cast<const char*>(at));
        slice_size = next_slice_size(slice_size);
        room = slice_size - kLink;
      }
      --room;
      position += uint32_t{*at & 0x7FU} << shift;
      if (*at++ < 0x80) break;
    }
    visit(position);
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
    return std::sort(items.begin(), items.end(),
                     [](const SortItem& a, const SortItem& b) { return a.term->key() < b.term->key(); });
  }
  for (size_t i = 0; i < items.size(); ++i) {
    if (i + kAhead < items.size()) __builtin_prefetch(&items[i + kAhead].term->key_size);
    const std::string_view key = items[i].term->key();
    items[i].digits = __builtin_bswap64(load_short(key.substr(std::min(offset, key.size()), 8)));
  }
  std::sort(items.begin(), items.end(),
            [](const SortItem& a, const SortItem& b) { return a.digits < b.digits; });
  for (size_t begin = 0, end = 1; begin < items.size(); begin = end++) {
    while (end < items.size() && items[end].digits == items[begin].digits) ++end;
    if (end - begin > 1) sort_keys(items.subspan(begin, end - begin), offset + 8);
  }
}

}  // namespace

void DocumentSpans::add(const DocumentRow& row, const Offsets& begin) {
  for (const Lane lane : {Lane::words, Lane::attribute_words}) {
    std::vector<DocumentSpan>& spans = lane == Lane::words ? words : attribute_words;
    DocumentSpan span{std::max(row.run.begin[lane], begin[lane]) - begin[lane]};
    if (!row.is_large) {
      span.size = static_cast<uint32_t>(row.run.size[lane]);
      span.length = static_cast<uint32_t>(row.run.size.scored_words());
    }
    // Most indexes have no words in attributes, and need no memory for them.
    if (lane == Lane::attribute_words && spans.empty()) {
      if (span.size == 0) return;
      spans.resize(words.size() - 1);
    }
    spans.push_back(span);
  }
}

std::span<const DocumentSpan> DocumentSpans::of(KeyKind kind) const {
  if (!is_scored(kind)) return {};
  return kind == KeyKind::word ? words : attribute_words;
}

TermTable::TermTable() : slots_(kFirstSlots * sizeof(Slot)), mask_(kFirstSlots - 1) {}

uint64_t TermTable::prepare(KeyKind kind, std::string_view rest) const {
  const uint64_t hash = quick_hash(rest, static_cast<uint64_t>(kind));
  __builtin_prefetch(&slots()[hash & mask_]);
  return hash;
}

Term& TermTable::find_or_add(KeyKind kind, std::string_view rest, uint64_t hash) {
  for (size_t i = hash & mask_;; i = (i + 1) & mask_) {
    Slot& slot = slots()[i];
    if (slot.term == nullptr) return add(slot, hash, kind, rest);
    if (slot.hash != hash) continue;
    const std::string_view key = slot.term->key();
    if (kind_of(key) == kind && key.substr(1) == rest) return *slot.term;
  }
}

Term& TermTable::add(Slot& slot, uint64_t hash, KeyKind kind, std::string_view rest) {
  char* memory = arena_.allocate(sizeof(Term) + 1 + rest.size());
  Term* term = new (memory) Term{};
  term->key_size = static_cast<uint32_t>(1 + rest.size());
  memory[sizeof(Term)] = static_cast<char>(kind);
  std::ranges::copy(rest, memory + sizeof(Term) + 1);
  slot = {hash, term};
  if (++size_ > mask_ - mask_ / 3) grow();
  return *term;
}

void TermTable::grow() {
  const size_t old_count = mask_ + 1;
  const Pages old = std::exchange(slots_, Pages(2 * old_count * sizeof(Slot)));
  mask_ = 2 * old_count - 1;
  for (const Slot& slot : std::span(reinterpret_cast<const Slot*>(old.data()), old_count)) {
    if (slot.term == nullptr) continue;
    size_t i = slot.hash & mask_;
    while (slots()[i].term != nullptr) i = (i + 1) & mask_;
    slots()[i] = slot;
  }
}

void TermTable::add_slice(Term& term) {
  term.slice_size = next_slice_size(term.slice_size);
  auto* slice = reinterpret_cast<uint8_t*>(arena_.allocate(term.slice_size));
  if (term.first_slice == nullptr) {
    term.first_slice = slice;
  } else {
    std::memcpy(term.tail, &slice, kLink);
  }
  term.tail = slice;
  term.room = static_cast<uint16_t>(term.slice_size - kLink);
}

void TermTable::write(Sink& sink, const DocumentSpans& documents) const {
  if (size_ == 0) return;
  const Pages memory(size_ * sizeof(SortItem));
  const std::span items(reinterpret_cast<SortItem*>(memory.data()), size_);
  size_t filled = 0;
  for (const Slot& slot : std::span(slots(), mask_ + 1)) {
    if (slot.term != nullptr) items[filled++] = {0, slot.term};
  }
  sort_keys(items, 0);

  DictionaryWriter writer(sink);
  for (size_t i = 0; i < items.size(); ++i) {
    if (i + 8 < items.size()) {
      __builtin_prefetch(items[i + 8].term);
      __builtin_prefetch(items[i + 8].term + 1);
      __builtin_prefetch(items[i + 4].term->first_slice);
    }
    const Term& term = *items[i].term;
    const KeyKind kind = kind_of(term.key());
    const TallyChange change{0, term.tally};
    const bool changes = term.tally != Tally{};
    if (term.count == 0 && !changes && kind != KeyKind::stem_word) continue;
    writer.begin(term.count, documents.of(kind));
    for_each_position(term, [&](uint32_t position) { writer.add(position); });
    writer.end(term.key(), std::span(&change, changes ? 1 : 0));
  }
  writer.finish();
}

}  // namespace xylem::pipeline
