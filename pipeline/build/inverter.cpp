#include "pipeline/build/inverter.h"

#include <algorithm>
#include <utility>

namespace xylem::pipeline {
namespace {

/// WordSplitter promises this much from the start of any word, and a copy of fixed size needs no call.
constexpr size_t kReadableWordBytes = 16;

constexpr size_t kWaitingWords = size_t{1} << 16;

}  // namespace

Inverter::Inverter(const TextSettings& settings, const PathSummary& summary, std::function<void()> make_room)
    : summary_(summary), make_room_(std::move(make_room)) {
  if (!settings.language.empty()) stemmer_.emplace(settings.language);
}

void Inverter::move_to(SegmentBuilder& builder) {
  builder_ = &builder;
  words_ = &builder.terms(Dictionary::words);
  element_mark_ = document_mark_ = 0;
  for (Term*& term : own_words_) term = &words_->find_or_add(term->key());
}

void Inverter::begin_run(RunKind kind) {
  kind_ = kind;
  counts_ = kind == RunKind::document || kind == RunKind::large_document;
  run_begin_ = builder_->tape_end();
  least_level_ = UINT32_MAX;
  ++document_mark_;
  builder_->set_block_size(kind == RunKind::delta ? kDeltaBlockBytes : kSourceBlockBytes);
}

Extent Inverter::end_run() { return {run_begin_, builder_->tape_end() - run_begin_}; }

void Inverter::begin_token(const RawToken& token) {
  const bool is_start = token.token.kind == TokenKind::start;
  next_position_ = static_cast<uint32_t>(builder_->size()[is_start ? Lane::attribute_words : Lane::words]);
  token_words_ = 0;
  token_exact_ = false;
  if (!counts_) return;
  if (is_start) {
    open_.push_back({token.token.path, own_words_.size(), own_words_.size() + kWaitingWords});
    if (token.token.is_element()) builder_->count_nodes(token.token.path, 1);
  } else if (token.token.kind == TokenKind::end && !open_.empty()) {
    close_element();
  }
}

Term& Inverter::counted_term(KeyKind kind, std::string_view word, Term& term) {
  if (!stemmer_)
    return is_scored(kind) && kind != KeyKind::word ? words_->find_or_add(KeyKind::word, word) : term;
  const std::string_view stem = stemmer_->stem(word);
  words_->find_or_add(stem_word_key(stem, word));
  return words_->find_or_add(KeyKind::stem, stem);
}

void Inverter::word(KeyKind kind, std::string_view word) {
  QueuedWord& queued = queue_[queued_++];
  queued.hash = words_->prepare(kind, word);
  queued.kind = kind;
  queued.size = static_cast<uint8_t>(word.size());
  std::memcpy(queued.bytes.data(), word.data(), kReadableWordBytes);
  if (word.size() > kReadableWordBytes) word.copy(queued.bytes.data(), queued.bytes.size());
  if (queued_ == queue_.size()) add_queued_words();
}

void Inverter::add_queued_words() {
  const std::span queued = std::span(queue_).first(std::exchange(queued_, 0));
  for (const QueuedWord& word : queued) words_->fetch(word.hash);
  for (const QueuedWord& word : queued) add_word(word);
}

void Inverter::add_word(const QueuedWord& queued) {
  const KeyKind kind = queued.kind;
  const std::string_view word(queued.bytes.data(), queued.size);
  Term& term = words_->find_or_add(kind, word, queued.hash);
  words_->add_position(term, next_position_ + token_words_++);
  if (term.counted_as == nullptr) [[unlikely]] {
    term.counted_as = &counted_term(kind, word, term);
  }
  token_exact_ = !is_scored(kind);
  if (!counts_ || token_exact_ || open_.empty()) return;
  own_words_.push_back(term.counted_as);
  if (own_words_.size() >= open_.back().compact_at) drop_repeated_words();
}

void Inverter::drop_repeated_words() {
  OpenElement& element = open_.back();
  const uint32_t mark = ++element_mark_;
  const auto repeated = [mark](Term* term) { return std::exchange(term->element_mark, mark) == mark; };
  own_words_.erase(std::remove_if(own_words_.begin() + static_cast<std::ptrdiff_t>(element.first_word),
                                  own_words_.end(), repeated),
                   own_words_.end());
  element.compact_at = 2 * own_words_.size() - element.first_word + kWaitingWords;
}

void Inverter::close_element() {
  const size_t first = open_.back().first_word;
  open_.pop_back();
  if (first == own_words_.size()) return;
  const uint32_t mark = ++element_mark_;
  const bool counts_documents = kind_ == RunKind::document;
  for (Term* term : std::span(own_words_).subspan(first)) {
    term->tally.second += static_cast<int64_t>(std::exchange(term->element_mark, mark) != mark);
    term->tally.first += static_cast<int64_t>(
        counts_documents && std::exchange(term->document_mark, document_mark_) != document_mark_);
  }
  own_words_.resize(first);
  builder_->count_elements_with_words(1);
}

void Inverter::value(std::string_view key) {
  TermTable& values = builder_->terms(Dictionary::values);
  values.add_position(values.find_or_add(key), static_cast<uint32_t>(builder_->size().tokens()));
}

void Inverter::attribute(PathId path) {
  if (counts_) builder_->count_nodes(path, 1);
}

void Inverter::end_token(const RawToken& token) {
  add_queued_words();
  const Level level = summary_.depth(token.token.path) + (token.token.is_tag() ? 0 : 1);
  least_level_ = std::min(least_level_, level);
  if (counts_ && token_words_ > 0 && !token_exact_ && !open_.empty())
    builder_->count_words(open_.back().path, token_words_);
  builder_->add_token(token, level, token_words_, token_exact_);
  constexpr uint32_t kLongToken = 1024;
  if (kind_ == RunKind::document ||
      (builder_->size().tokens() % kBlockTokens != 0 && token.source.size() < kLongToken))
    return;
  make_room_();
  // Small blocks pay only for small deltas.
  if (builder_->tape_end().bytes() - run_begin_.bytes() > kSourceBlockBytes)
    builder_->set_block_size(kSourceBlockBytes);
}

}  // namespace xylem::pipeline
