#include "pipeline/inversion/retraction.h"

#include <utility>

namespace xylem::pipeline {

using namespace indexfmt;

void Retraction::retract(TokenSequence& tokens, Analyzer& analyzer, SegmentBuilder& builder) {
  constexpr uint32_t kMostMarks = uint32_t{1} << 31;
  if (!known_ || known_->memory() > memory_ || element_mark_ > kMostMarks) {
    known_.emplace();
    element_mark_ = 0;
  }
  builder_ = &builder;
  analyzer.start(*this);
  for (uint64_t i = 0, size = tokens.size(); i < size; ++i) analyzer.push(tokens.at(i));
  analyzer.finish();
  TermTable& words = builder.words().table();
  for (Term* term : in_document_)
    words.term(term->key.view()).tally += Tally{-1, -int64_t{std::exchange(term->count, 0)}};
  in_document_.clear();
}

void Retraction::begin_token(const RawToken& token) {
  if (token.token.kind == TokenKind::start) {
    open_.push_back({token.token.path, own_words_.size()});
    if (token.token.is_element()) builder_->count_nodes(token.token.path, -1);
  } else if (token.token.kind == TokenKind::end && !open_.empty()) {
    close_element();
  }
}

void Retraction::word(KeyKind kind, std::string_view word) {
  if (!is_scored(kind) || open_.empty()) return;
  builder_->count_words(open_.back().path, -1);
  const TermId id = known_->find_or_add(key_.assign(1, static_cast<char>(KeyKind::word)).append(word));
  Term& spelling = (*known_)[id];
  if (spelling.counted_as == TermId::none)
    spelling.counted_as =
        forms_.stems() ? known_->find_or_add(make_key(KeyKind::stem, forms_.term(word))) : id;
  own_words_.push_back(&(*known_)[spelling.counted_as]);
}

void Retraction::close_element() {
  const size_t first = open_.back().first_word;
  open_.pop_back();
  if (first == own_words_.size()) return;
  builder_->count_elements_with_words(-1);
  ++element_mark_;
  for (Term* term : std::span(own_words_).subspan(first)) {
    if (std::exchange(term->element_mark, element_mark_) != element_mark_ && term->count++ == 0)
      in_document_.push_back(term);
  }
  own_words_.resize(first);
}

}  // namespace xylem::pipeline
