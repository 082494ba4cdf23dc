#include "pipeline/analysis/stack_builder.h"

#include <span>

namespace xylem::pipeline {
namespace {

TokenKind token_kind(FragmentKind kind) {
  static_assert(static_cast<int>(FragmentKind::gap) == static_cast<int>(TokenKind::gap));
  return static_cast<TokenKind>(kind);
}

}  // namespace

void StackBuilder::read(const Fragments& fragments) {
  fragments_ = &fragments;
  next_ = 0;
  source_ = fragments.source.data();
  aside_ = fragments.asides.data();
  uris_.assign(fragments.uris.size(), SymbolId::empty);
}

size_t StackBuilder::byte_size(size_t count) const {
  size_t size = 0;
  for (const Fragment& fragment : std::span(fragments_->list).subspan(next_, count)) {
    size += size_t{fragment.source_size} + fragment.aside_size;
  }
  return size;
}

const Fragment& StackBuilder::take() {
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

const RawToken& StackBuilder::next() {
  const Fragment& fragment = take();
  current_.token = {open_.back().path, token_kind(fragment.kind), fragment.from_entity};
  current_.step.whole = 0;
  if (fragment.kind == FragmentKind::start) {
    // Namespaces get their ids when they are used, so that ids do not depend on how batches were cut.
    SymbolId& uri = uris_[fragment.uri];
    if (fragment.uri != 0 && uri == SymbolId::empty) uri = types_.symbol(fragments_->uris[fragment.uri]);
    current_.token.path = types_.element(open_.back().path, markup_name(current_.markup()), uri);
    current_.step.whole = ++open_.back().children;
    open_.push_back({current_.token.path, 0});
  } else if (fragment.kind == FragmentKind::end) {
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
