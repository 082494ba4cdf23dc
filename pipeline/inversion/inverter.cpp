#include "pipeline/inversion/inverter.h"

#include <algorithm>
#include <utility>

#include "indexfmt/text/path_rules.h"
#include "xylem/error.h"

namespace xylem::pipeline {

using namespace indexfmt;

namespace {

/// A segment is full at as many positions, so that with one more token they stay below 2^31.
constexpr uint32_t kMostTokenWords = uint32_t{1} << 30;

}  // namespace

Inverter::Inverter(const Settings& settings, const PathSummary& summary, std::function<void()> make_room)
    : summary_(summary), make_room_(std::move(make_room)), listed_weights_(settings.listed_weights) {}

void Inverter::move_to(SegmentBuilder& builder) {
  if (is_in_run_) builder.words().go_on_from(builder_->words());
  builder_ = &builder;
}

void Inverter::begin_stretch(StretchKind kind) {
  kind_ = kind;
  is_in_run_ = true;
  counts_ = kind == StretchKind::document || kind == StretchKind::large_document;
  stretch_begin_ = builder_->tape_end();
  least_level_ = UINT32_MAX;
  stretch_has_words_ = false;
  builder_->set_block_size(kind == StretchKind::delta ? kDeltaBlockBytes : kSourceBlockBytes);
}

Extent Inverter::end_stretch() {
  is_in_run_ = false;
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
  token_ = token.token;
  if (!counts_) return;
  if (is_start) {
    open_.push_back({token.token.path, false});
    if (token.token.is_element()) builder_->count_nodes(token.token.path, 1);
  } else if (token.token.kind == TokenKind::end && !open_.empty()) {
    if (open_.back().has_words) {
      builder_->words().end_element();
      builder_->count_elements_with_words(1);
    }
    open_.pop_back();
  }
}

uint32_t Inverter::role_of_first_word() {
  open_.back().has_words = true;
  const uint32_t role = WordLister::kOwn | WordLister::kFirstOfElement;
  if (std::exchange(stretch_has_words_, true)) return role;
  return role | WordLister::kFirstOfDocument |
         (kind_ == StretchKind::document ? WordLister::kCountsDocuments : WordLister::kUncounted);
}

void Inverter::word(KeyKind kind, std::string_view word) {
  token_exact_ = !is_scored(kind);
  if (token_words_ == 0) token_heavy_ = !listed_weights_.empty() && has_heavy_words(token_);
  uint32_t role = WordLister::kUncounted;
  if (!token_exact_ && !open_.empty())
    role = open_.back().has_words ? WordLister::kOwn : role_of_first_word();
  const uint32_t position = next_position_ + token_words_++;
  builder_->words().add(kind, word, position, role);
  if (token_heavy_ && kind == KeyKind::word)
    builder_->words().add(KeyKind::heavy_word, word, position, WordLister::kUncounted);
}

/// After the first, the words of a text all have one role.
void Inverter::words(KeyKind kind, WordSplitter& splitter) {
  if (!splitter.next()) return;
  word(kind, splitter.word());
  if (token_heavy_) return AnalysisSink::words(kind, splitter);
  const uint32_t role = token_exact_ || open_.empty() ? WordLister::kUncounted : WordLister::kOwn;
  WordLister& lister = builder_->words();
  uint32_t position = next_position_ + token_words_;
  while (splitter.next()) lister.add(kind, splitter.word(), position++, role);
  token_words_ = position - next_position_;
}

void Inverter::value(std::string_view key) { builder_->add_value(key); }

void Inverter::attribute(PathId path) {
  if (counts_) builder_->count_nodes(path, 1);
}

void Inverter::end_token(const RawToken& token) {
  if (token_words_ >= kMostTokenWords) [[unlikely]] {
    throw Error(ErrorCode::limit, "one text has 2^30 words or more; split it with elements");
  }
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
