#include "pipeline/inversion/inverter.h"

#include <algorithm>
#include <utility>

#include "indexfmt/text/path_rules.h"
#include "xylem/error.h"

namespace xylem::pipeline {

using namespace indexfmt;

namespace {

constexpr size_t kWaitingWords = size_t{1} << 16;

/// A segment is full at as many positions, so that with one more token they stay below 2^31.
constexpr uint32_t kMostTokenWords = uint32_t{1} << 30;

}  // namespace

Inverter::Inverter(const Settings& settings, const PathSummary& summary, std::function<void()> make_room)
    : summary_(summary),
      make_room_(std::move(make_room)),
      forms_(settings.text),
      listed_weights_(settings.listed_weights) {}

void Inverter::move_to(SegmentBuilder& builder) {
  if (builder_ != nullptr) flush();
  builder_ = &builder;
  words_.move_to(builder.terms(Dictionary::words));
  values_.move_to(builder.terms(Dictionary::values));
  element_mark_ = document_mark_ = 0;
  for (Term*& term : own_words_) term = &words_.table().term(term->key.view());
}

void Inverter::flush() {
  flush_words();
  values_.flush();
}

void Inverter::begin_stretch(StretchKind kind) {
  kind_ = kind;
  is_in_run_ = true;
  counts_ = kind == StretchKind::document || kind == StretchKind::large_document;
  stretch_begin_ = builder_->tape_end();
  least_level_ = UINT32_MAX;
  ++document_mark_;
  builder_->set_block_size(kind == StretchKind::delta ? kDeltaBlockBytes : kSourceBlockBytes);
}

Extent Inverter::end_stretch() {
  is_in_run_ = false;
  flush();
  return {stretch_begin_, builder_->tape_end() - stretch_begin_};
}

bool Inverter::has_heavy_words(const Token& token) {
  if (raw(token.path) >= path_weights_.size())
    path_weights_ = path_weights(listed_weights_, summary_, std::move(path_weights_));
  return path_weights_[raw(token.kind == TokenKind::end ? summary_.parent(token.path) : token.path)] > 1;
}

void Inverter::begin_token(const RawToken& token) {
  const bool is_start = token.token.kind == TokenKind::start;
  next_position_ = static_cast<uint32_t>(builder_->size()[is_start ? Lane::attribute_words : Lane::words]);
  token_words_ = 0;
  token_exact_ = false;
  token_heavy_ = !listed_weights_.empty() && has_heavy_words(token.token);
  if (!counts_) return;
  if (is_start) {
    open_.push_back({token.token.path, 0, kWaitingWords});
    if (token.token.is_element()) builder_->count_nodes(token.token.path, 1);
  } else if (token.token.kind == TokenKind::end && !open_.empty()) {
    close_element();
  }
}

/// Called once for each distinct word of a segment, so it also lists the word under its other forms.
TermId Inverter::counted_term(TermId id) {
  TermTable& table = words_.table();
  const std::string_view key = table[id].key.view();
  if (kind_of(key) == KeyKind::heavy_word) return id;
  const std::string_view word = key.substr(1);
  if (!forms_.is_plain(word)) table.find_or_add(spelling_key(forms_.plain(word), word));
  if (!forms_.stems())
    return kind_of(key) == KeyKind::attribute_word ? table.find_or_add(make_key(KeyKind::word, word)) : id;
  const std::string stem = forms_.term(word);
  table.find_or_add(stem_word_key(stem, word));
  return table.find_or_add(make_key(KeyKind::stem, stem));
}

void Inverter::word(KeyKind kind, std::string_view word) {
  token_exact_ = !is_scored(kind);
  const bool is_own = counts_ && !token_exact_ && !open_.empty();
  if (is_own) ++open_.back().words;
  push_word(kind, word, is_own);
  if (token_heavy_ && kind == KeyKind::word) push_word(KeyKind::heavy_word, word, false);
  ++token_words_;
}

void Inverter::push_word(KeyKind kind, std::string_view word, bool is_own) {
  is_own_word_[words_.size()] = is_own;
  words_.push_word(kind, word, next_position_ + token_words_);
  if (words_.is_full()) flush_words();
}

void Inverter::flush_words() {
  std::array<Term*, PostingQueue::kCapacity> counted;
  const size_t queued = words_.size();
  words_.flush([&](size_t i, TermId id, Term& term) {
    if (term.counted_as == TermId::none) [[unlikely]] {
      term.counted_as = counted_term(id);
    }
    counted[i] = &words_.table()[term.counted_as];
  });

  size_t done = 0;
  const auto take_words = [&](size_t end) {
    for (; done < end; ++done) {
      if (is_own_word_[done]) own_words_.push_back(counted[done]);
    }
  };
  for (const QueuedEnd& end : queued_ends_) {
    take_words(end.words_before);
    count_element(end.words);
  }
  queued_ends_.clear();
  take_words(queued);
  if (!open_.empty() && open_.back().words >= open_.back().compact_at) drop_repeated_words();
}

void Inverter::drop_repeated_words() {
  OpenElement& element = open_.back();
  const uint32_t mark = ++element_mark_;
  const size_t first = own_words_.size() - element.words;
  const auto repeated = [mark](Term* term) { return std::exchange(term->element_mark, mark) == mark; };
  own_words_.erase(
      std::remove_if(own_words_.begin() + static_cast<std::ptrdiff_t>(first), own_words_.end(), repeated),
      own_words_.end());
  element.words = own_words_.size() - first;
  element.compact_at = 2 * element.words + kWaitingWords;
}

void Inverter::close_element() {
  const size_t words = open_.back().words;
  open_.pop_back();
  if (words == 0) return;
  queued_ends_.push_back({words_.size(), words});
  builder_->count_elements_with_words(1);
}

void Inverter::count_element(size_t words) {
  const uint32_t element = ++element_mark_;
  const uint32_t document = document_mark_;
  const auto counts_documents = static_cast<int64_t>(kind_ == StretchKind::document);
  for (Term* term : std::span(own_words_).last(words)) {
    term->tally.second += static_cast<int64_t>(std::exchange(term->element_mark, element) != element);
    term->tally.first +=
        counts_documents & static_cast<int64_t>(std::exchange(term->document_mark, document) != document);
  }
  own_words_.resize(own_words_.size() - words);
}

void Inverter::value(std::string_view key) {
  values_.push(key, static_cast<uint32_t>(builder_->size().tokens()));
  if (values_.is_full()) values_.flush();
}

void Inverter::attribute(PathId path) {
  if (counts_) builder_->count_nodes(path, 1);
}

void Inverter::end_token(const RawToken& token) {
  if (token_words_ >= kMostTokenWords) [[unlikely]] {
    throw Error(ErrorCode::limit, "one text has 2^30 words or more; split it with elements");
  }
  if (!open_.empty() && open_.back().words >= open_.back().compact_at) flush_words();
  const Level level = summary_.depth(token.token.path) + (token.token.is_tag() ? 0 : 1);
  least_level_ = std::min(least_level_, level);
  if (counts_ && token_words_ > 0 && !token_exact_ && !open_.empty())
    builder_->count_words(open_.back().path, token_words_);
  builder_->add_token(token, level, token_words_, token_exact_);
  constexpr uint32_t kLongToken = 1024;
  if (kind_ == StretchKind::document ||
      (builder_->size().tokens() % kBlockTokens != 0 && token.source.size() < kLongToken))
    return;
  make_room_();
  // Small blocks pay only for small deltas.
  if (builder_->tape_end().bytes() - stretch_begin_.bytes() > kSourceBlockBytes)
    builder_->set_block_size(kSourceBlockBytes);
}

}  // namespace xylem::pipeline
