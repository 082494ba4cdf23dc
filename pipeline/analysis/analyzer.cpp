#include "pipeline/analysis/analyzer.h"

#include <algorithm>

#include "indexfmt/text/markup.h"

namespace xylem::pipeline {

using namespace indexfmt;

namespace {

/// Most text nodes are indentation.
bool is_blank(std::string_view text) { return std::ranges::all_of(text, is_xml_space); }

}  // namespace

Analyzer::Analyzer(const TextSettings& settings, TypeTable& types)
    : types_(types),
      summary_(*types.summary()),
      rules_(settings, summary_),
      format_version_(settings.format_version),
      has_inline_(!settings.inline_elements.empty()),
      splitter_(settings.keep_accents),
      held_splitter_(settings.keep_accents) {}

void Analyzer::start(AnalysisSink& sink) {
  sink_ = &sink;
  after_start_ = has_value_ = false;
}

bool Analyzer::joins_words(Token token) {
  if (!has_inline_) return false;
  const PathTraits traits = rules_[token.path];
  return token.is_tag() ? traits.is_inline
                        : !traits.skip && (token.kind == TokenKind::text || token.kind == TokenKind::gap);
}

bool Analyzer::breaks_before(const RawToken& token) {
  const bool blank =
      token.token.kind == TokenKind::text && !token.markup().empty() && is_xml_space(token.markup()[0]);
  return blank || !joins_words(token.token);
}

bool Analyzer::breaks_after(const RawToken& token) {
  const bool blank =
      token.token.kind == TokenKind::text && !token.markup().empty() && is_xml_space(token.markup().back());
  return blank || !joins_words(token.token);
}

PathId Analyzer::owner_path(Token token) const {
  return token.kind == TokenKind::end ? summary_.parent(token.path) : token.path;
}

void Analyzer::push(const RawToken& token) {
  if (!has_inline_) {
    emit(token, true);
    return sink_->end_token(token);
  }
  if (breaks_before(token)) finish();
  const bool ends_words = breaks_after(token);
  if (held_.empty() && (ends_words || token.token.kind != TokenKind::text)) {
    emit(token, true);
    return sink_->end_token(token);
  }
  hold(token);
  if (ends_words) finish();
}

void Analyzer::emit_words(std::string_view text, KeyKind kind) {
  for (splitter_.reset(text); splitter_.next();) sink_->word(kind, splitter_.word());
}

void Analyzer::emit_start(const RawToken& token) {
  const PathId element = token.token.path;
  for (AttributeScanner scanner(token.markup()); scanner.next();) {
    if (is_namespace_declaration(scanner.name())) continue;
    const PathId path = types_.attribute(element, scanner.name());
    const std::string_view value = decode_attribute(scanner.raw_value(), scratch_);
    sink_->attribute(path);
    value_key(KeyKind::attribute_value, scanner.name(), value, format_version_, key_);
    sink_->value(key_);
    if (rules_[path].is_text) {
      emit_words(value, rules_[element].exact ? KeyKind::exact_attribute_word : KeyKind::attribute_word);
    }
  }
}

void Analyzer::emit(const RawToken& token, bool with_words) {
  sink_->begin_token(token);
  const auto [path, kind, from_entity, exact] = token.token;
  const bool had_value = std::exchange(has_value_, false);
  const bool first_inside = std::exchange(after_start_, kind == TokenKind::start);
  if (token.token.is_element()) {
    emit_start(token);
  } else if (kind == TokenKind::end && had_value) {
    sink_->value(value_key_);
  } else if (kind == TokenKind::text && !is_blank(token.markup())) {
    const std::string_view text = decode_text(token.markup(), scratch_);
    has_value_ = first_inside && value_key(KeyKind::element_value, summary_.name(path), text, format_version_,
                                           value_key_) != Precision::unindexed;
    const PathTraits traits = rules_[path];
    if (with_words && !traits.skip) emit_words(text, traits.exact ? KeyKind::exact_word : KeyKind::word);
  }
}

void Analyzer::hold(const RawToken& token) {
  if (token.token.kind == TokenKind::text) held_text_.append(decode_text(token.markup(), scratch_));
  held_.push_back({token.token, token.step, held_bytes_.size(), token.source.size(), token.aside.size(),
                   held_text_.size()});
  held_bytes_.append(token.source).append(token.aside);
}

/// A word belongs to the deepest element that holds all of it, so it goes with the first of its tokens after
/// which the fewest elements are open: a text of that element, or the end of a child.
size_t Analyzer::carrier_of_word(size_t first) const {
  size_t carrier = first;
  for (size_t i = first + 1; i < held_.size() && held_[i - 1].text_end < held_splitter_.end(); ++i) {
    const Token token = held_[i].token;
    if (token.kind != TokenKind::start &&
        summary_.depth(owner_path(token)) < summary_.depth(owner_path(held_[carrier].token))) {
      carrier = i;
    }
  }
  return carrier;
}

void Analyzer::finish() {
  if (held_.empty()) return;
  size_t first = 0;
  size_t carrier = 0;
  const auto next_word = [&] {
    if (!held_splitter_.next()) return false;
    while (held_[first].text_end <= held_splitter_.begin()) ++first;
    carrier = std::max(carrier, carrier_of_word(first));
    return true;
  };
  held_splitter_.reset(held_text_);
  bool has_word = next_word();
  for (size_t i = 0; i < held_.size(); ++i) {
    const Held& held = held_[i];
    const std::string_view bytes = std::string_view(held_bytes_).substr(held.offset);
    const RawToken token{held.token, bytes.substr(0, held.source_size),
                         bytes.substr(held.source_size, held.aside_size), held.step};
    emit(token, false);
    const KeyKind kind = rules_[owner_path(held.token)].exact ? KeyKind::exact_word : KeyKind::word;
    for (; has_word && carrier == i; has_word = next_word()) sink_->word(kind, held_splitter_.word());
    sink_->end_token(token);
  }
  held_.clear();
  held_bytes_.clear();
  held_text_.clear();
}

}  // namespace xylem::pipeline
