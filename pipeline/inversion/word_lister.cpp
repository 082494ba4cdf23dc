#include "pipeline/inversion/word_lister.h"

#include <algorithm>
#include <array>
#include <cassert>

namespace xylem::pipeline {

using namespace indexfmt;

namespace {

constexpr size_t kWaitingWords = size_t{1} << 16;

}  // namespace

WordLister::WordLister(const TextSettings& settings, RelayPlan plan)
    : forms_(settings), relay_(plan, [this](PostingChunk& chunk) {
        chunk.move_to(table_, [this](auto batch, auto ids) { count(batch, ids); });
        return table_.memory();
      }) {}

TermTable& WordLister::table() {
  relay_.finish();
  close_elements(std::exchange(ends_, 0));
  return table_;
}

void WordLister::go_on_from(WordLister& before) {
  before.table();
  open_ = std::move(before.open_);
  own_words_ = std::move(before.own_words_);
  for (Term*& term : own_words_) term = &table_.term(term->key.view());
  relay_.finish();
}

/// Called once for each distinct word of a segment, so it also lists the word under its other forms.
TermId WordLister::counted_term(TermId id) {
  const std::string_view key = table_[id].key.view();
  if (kind_of(key) == KeyKind::heavy_word) return id;
  const std::string_view word = key.substr(1);
  if (!forms_.is_plain(word)) table_.find_or_add(spelling_key(forms_.plain(word), word));
  if (!forms_.stems())
    return kind_of(key) == KeyKind::attribute_word ? table_.find_or_add(make_key(KeyKind::word, word)) : id;
  const std::string stem = forms_.term(word);
  table_.find_or_add(stem_word_key(stem, word));
  return table_.find_or_add(make_key(KeyKind::stem, stem));
}

void WordLister::count(std::span<const PostingChunk::Posting> batch, std::span<const TermId> ids) {
  std::array<Term*, PostingChunk::kBatch> counted;
  for (size_t i = 0; i < batch.size(); ++i) {
    Term& term = table_[ids[i]];
    if (term.counted_as == TermId::none) [[unlikely]] {
      term.counted_as = counted_term(ids[i]);
    }
    prefetch(counted[i] = &table_[term.counted_as]);
  }
  for (size_t i = 0; i < batch.size(); ++i) {
    const uint32_t note = batch[i].note;
    if (note > kOwn) {
      close_elements(note >> kRoleBits);
      if ((note & kFirstOfElement) != 0) open_.push_back({own_words_.size(), kWaitingWords});
      if ((note & kFirstOfDocument) != 0) {
        ++document_mark_;
        counts_documents_ = (note & kCountsDocuments) != 0;
      }
    }
    if ((note & kOwn) != 0) own_words_.push_back(counted[i]);
  }
  if (!open_.empty() && own_words_.size() - open_.back().first_word >= open_.back().compact_at)
    drop_repeated_words();
}

void WordLister::close_elements(uint32_t count) {
  assert(count <= open_.size());
  const uint32_t document = document_mark_;
  const auto counts_documents = static_cast<int64_t>(counts_documents_);
  for (; count > 0; --count, open_.pop_back()) {
    const uint32_t element = ++element_mark_;
    for (Term* term : std::span(own_words_).subspan(open_.back().first_word)) {
      term->tally.second += static_cast<int64_t>(std::exchange(term->element_mark, element) != element);
      term->tally.first +=
          counts_documents & static_cast<int64_t>(std::exchange(term->document_mark, document) != document);
    }
    own_words_.resize(open_.back().first_word);
  }
}

void WordLister::drop_repeated_words() {
  OpenElement& element = open_.back();
  const uint32_t mark = ++element_mark_;
  const auto repeated = [mark](Term* term) { return std::exchange(term->element_mark, mark) == mark; };
  const auto first = own_words_.begin() + static_cast<std::ptrdiff_t>(element.first_word);
  own_words_.erase(std::remove_if(first, own_words_.end(), repeated), own_words_.end());
  element.compact_at = 2 * (own_words_.size() - element.first_word) + kWaitingWords;
}

}  // namespace xylem::pipeline
