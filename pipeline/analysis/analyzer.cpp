#include "pipeline/analysis/analyzer.h"

#include <algorithm>

#include "indexfmt/text/html.h"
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
      splitter_(WordRules::of(settings)),
      running_(rules_),
      held_splitter_(WordRules::of(settings)) {}

void Analyzer::start(AnalysisSink& sink) {
  sink_ = &sink;
  after_start_ = has_value_ = false;
}

bool Analyzer::may_begin_word(const RawToken& token) {
  return token.token.kind == TokenKind::text && !is_blank(token.markup()) && !rules_[token.token.path].skip;
}

PathId Analyzer::owner_path(Token token) const {
  return token.kind == TokenKind::end ? summary_.parent(token.path) : token.path;
}

void Analyzer::push(const RawToken& token) {
  if (!rules_.lets_words_run_on()) {
    emit(token, true);
    return sink_->end_token(token);
  }
  if (breaks_before(token)) finish();
  const bool ends_words = breaks_after(token);
  if (held_.empty() && (ends_words || !may_begin_word(token))) {
    emit(token, true);
    return sink_->end_token(token);
  }
  hold(token);
  if (ends_words) finish();
}

void Analyzer::emit_words(std::string_view text, PathTraits traits, KeyKind kind) {
  if (traits.is_html) text = html_text(text, html_scratch_);
  splitter_.reset(text);
  sink_->words(kind, splitter_);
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
      emit_words(value, rules_[path],
                 rules_[element].exact ? KeyKind::exact_attribute_word : KeyKind::attribute_word);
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
    if (with_words && !traits.skip)
      emit_words(text, traits, traits.exact ? KeyKind::exact_word : KeyKind::word);
  }
}

void Analyzer::hold(const RawToken& token) {
  running_.append(token.token, token.markup());
  const size_t text_end = running_.text().size();
  for (auto held = held_.rbegin(); held != held_.rend() && held->text_end > text_end; ++held)
    held->text_end = text_end;
  held_.push_back(
      {token.token, token.step, held_bytes_.size(), token.source.size(), token.aside.size(), text_end});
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
  held_splitter_.reset(running_.text());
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
  running_.clear();
}

}  // namespace xylem::pipeline
