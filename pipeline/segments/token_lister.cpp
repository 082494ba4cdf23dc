#include "pipeline/segments/token_lister.h"

namespace xylem::pipeline {

using namespace indexfmt;

TokenLister::TokenLister(RelayPlan plan) : relay_(plan, [this](Chunk& chunk) { return consume(chunk); }) {}

inline void TokenLister::list(Token token) {
  const auto position = static_cast<uint32_t>(store_.size().tokens());
  if (token.is_element()) {
    if (raw(token.path) >= path_terms_.size()) path_terms_.resize(raw(token.path) + 1);
    Term*& term = path_terms_[raw(token.path)];
    if (term == nullptr) term = &table_.term(path_key(KeyKind::path, token.path));
    table_.add_position(*term, position);
  } else if (token.kind > TokenKind::text) {
    table_.add_position(table_.term(path_key(KeyKind::remarks, token.path)), position);
  }
}

size_t TokenLister::consume(Chunk& chunk) {
  auto fraction = chunk.fractions.begin();
  Step step;
  for (size_t i = 0; i < chunk.items.size(); ++i) {
    const Item& item = chunk.items[i];
    step.whole = item.whole_step;
    step.fraction.clear();
    if (fraction != chunk.fractions.end() && fraction->first == i) step.fraction = (fraction++)->second;
    list(item.token);
    store_.add(item.token, item.level, item.sizes, step);
  }
  chunk.items.clear();
  chunk.fractions.clear();
  return blocks_.size() + table_.memory();
}

TermTable& TokenLister::table() {
  relay_.finish();
  return table_;
}

void TokenLister::write(SegmentWriter& segment) {
  store_.finish();
  blocks_.write(segment, section::kTokens);
  segment.add_section(section::kTokenDirectory, store_.directory());
  segment.add_section(section::kLevels, store_.levels());
}

}  // namespace xylem::pipeline
