#include "pipeline/analysis/stack_builder.h"

#include <span>

namespace xylem::pipeline {

using namespace indexfmt;

namespace {

TokenKind token_kind(FragmentKind kind) {
  static_assert(static_cast<int>(FragmentKind::gap) == static_cast<int>(TokenKind::gap));
  return static_cast<TokenKind>(kind);
}

bool ends_name(char c) { return c == '>' || c == '/' || is_xml_space(c); }

}  // namespace

void StackBuilder::read(const Fragments& fragments) {
  fragments_ = &fragments;
  next_ = 0;
  source_ = fragments.source.data();
  aside_ = fragments.asides.data();
  uris_.assign(fragments.uris.size(), SymbolId::empty);
}

StackBuilder::Bytes StackBuilder::bytes_ahead(size_t count) const {
  size_t source = 0;
  size_t asides = 0;
  for (const Fragment& fragment : std::span(fragments_->list).subspan(next_, count)) {
    source += fragment.source_size;
    asides += fragment.aside_size;
  }
  return {{source_, source}, asides};
}

inline const Fragment& StackBuilder::take() {
  const Fragment& fragment = fragments_->list[next_++];
  current_.source = {source_, fragment.source_size};
  current_.aside = {aside_, fragment.aside_size};
  source_ += fragment.source_size;
  aside_ += fragment.aside_size;
  return fragment;
}

void StackBuilder::skip(size_t count) {
  while (count-- > 0) take();
}

PathId StackBuilder::element_path(SymbolId uri) {
  if (last_tag_ >= successors_.size()) successors_.resize(2 * last_tag_ + 1);
  Successor& likely = successors_[last_tag_];
  const std::string_view tag = current_.markup().substr(1);
  const size_t size = likely.name.size();
  if (size < tag.size() && ends_name(tag[size]) && likely.uri == uri && tag.starts_with(likely.name))
    return likely.path;
  const PathId path = types_.element(open_.back().path, markup_name(current_.markup()), uri);
  likely = {types_.summary()->name(path), path, uri};
  return path;
}

const RawToken& StackBuilder::next() {
  const Fragment& fragment = take();
  current_.token = {open_.back().path, token_kind(fragment.kind), fragment.from_entity};
  current_.step.whole = 0;
  if (fragment.kind == FragmentKind::start) {
    // Namespaces get their ids when they are used, so that ids do not depend on how batches were cut.
    SymbolId& uri = uris_[fragment.uri];
    if (fragment.uri != 0 && uri == SymbolId::empty) uri = types_.symbol(fragments_->uris[fragment.uri]);
    current_.token.path = element_path(uri);
    last_tag_ = 2 * size_t{raw(current_.token.path)};
    current_.step.whole = ++open_.back().children;
    open_.push_back({current_.token.path, 0});
  } else if (fragment.kind == FragmentKind::end) {
    last_tag_ = 2 * size_t{raw(current_.token.path)} + 1;
    open_.pop_back();
  }
  if (types_.has_data_types()) check_types();
  return current_;
}

void StackBuilder::check_type(PathId path, std::string_view value) {
  const PathSummary& summary = *types_.summary();
  const SymbolId type = summary.type(path).data_type;
  if (type != SymbolId::empty && !formats::is_value_of(summary.symbol(type), value)) ++mistyped_values_;
}

void StackBuilder::check_types() {
  const PathId path = current_.token.path;
  if (current_.token.kind == TokenKind::text) {
    const std::string_view value = decode_text(current_.markup(), scratch_);
    if (!trim_space(value).empty()) check_type(path, value);
  } else if (current_.token.kind == TokenKind::start) {
    for (AttributeScanner scanner(current_.markup()); scanner.next();) {
      if (is_namespace_declaration(scanner.name())) continue;
      check_type(types_.attribute(path, scanner.name()), decode_attribute(scanner.raw_value(), scratch_));
    }
  }
}

}  // namespace xylem::pipeline
