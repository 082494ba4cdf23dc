#include "pipeline/source/parsing/fragmenter.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>

#include "indexfmt/text/markup.h"

namespace xylem::pipeline {
namespace {

// Expat copies what it is fed, so a short item is best fed little. But it counts lines, slowly, in every
// slice except the last, so a whole document is best fed at once.
constexpr size_t kSmallestSlice = size_t{2} << 10;
constexpr size_t kLargestSlice = size_t{1} << 20;

/// What fits a fragment's 32-bit sizes and Expat's buffer.
constexpr uint64_t kLargestNode = uint64_t{1} << 30;

bool has_empty_value(std::string_view text) {
  constexpr std::string_view kEmptySection = "<![CDATA[]]>";
  while (text.starts_with(kEmptySection)) text.remove_prefix(kEmptySection.size());
  return text.empty();
}

std::string bytes(uint64_t count) { return fmt::format("{} bytes", count); }

}  // namespace

Fragmenter::Fragmenter(Window& window, MarkupScanner& scanner, Diagnostics& diagnostics,
                       formats::Resolver& resolver, const ParseLimits& limits, FragmentSink& sink,
                       unsigned helpers)
    : window_(window),
      scanner_(scanner),
      diagnostics_(diagnostics),
      limits_(limits),
      sink_(sink),
      ahead_(window, diagnostics.repairs() ? 0 : helpers),
      entities_(resolver, diagnostics, limits.entity_expansion),
      namespaces_(diagnostics) {
  limits_.node_bytes = std::min(limits_.node_bytes, kLargestNode);
}

void Fragmenter::use(std::shared_ptr<const Doctype> doctype, bool standalone) {
  entities_.use(doctype->dtd(), standalone);
  doctype_ = std::move(doctype);
}

void Fragmenter::read_item(bool may_be_all) {
  stops_at_top_ = true;
  scan(may_be_all ? kLargestSlice : kSmallestSlice);
}

void Fragmenter::read_content() {
  stops_at_top_ = false;
  scan(kLargestSlice);
  add_text(window_.end());
}

void Fragmenter::scan(size_t first_slice) {
  for (scan_alone(first_slice); ahead_.run(*this);) scan_alone(kLargestSlice);
}

void Fragmenter::scan_alone(size_t first_slice) {
  ahead_.restart();
  std::string open_tags;
  for (size_t level = 1; level <= depth(); ++level)
    open_tags.append("<").append(open_name(level)).append(">");
  uint64_t fed = window_.cursor();
  scanner_.restart(*this, fed, open_tags, depth());

  auto status = MarkupScanner::Status::hungry;
  for (size_t size = first_slice; status == MarkupScanner::Status::hungry;
       size = std::min(2 * size, kLargestSlice)) {
    // Expat may wait for a long tag's bytes to double before it looks at them again.
    check_node_size((fed - window_.cursor()) / 3);
    const std::string_view slice = slice_at(fed, size);
    fed += slice.size();
    status = scanner_.feed(slice, fed == window_.end() && window_.is_complete());
  }
  if (status == MarkupScanner::Status::failed) {
    diagnostics_.fail_syntax(scanner_.failure(), open_name(depth()),
                             open_.empty() ? fed : open_.back().offset);
  }
}

/// What Expat is fed next. It is empty only at the end.
std::string_view Fragmenter::slice_at(uint64_t offset, size_t size) {
  if (!diagnostics_.repairs()) return window_.text_at(offset, 1).substr(0, size);
  const std::string_view text = window_.text_at(offset, 2 * kLongestReference);
  const bool is_rest = text.size() < 2 * kLongestReference || window_.is_complete();
  return mask_.apply(text, is_rest ? size : std::min(size, text.size() - kLongestReference));
}

/// Markup or character data that Expat has passed, as well-formed text. It lasts until the next call.
std::string_view Fragmenter::text_between(uint64_t from, uint64_t to) {
  const std::string_view text = window_.text(from, to);
  if (!diagnostics_.repairs()) return text;
  const std::string_view repaired = repairer_.repair(text, limits_.node_bytes);
  check_node_size(repaired.size());
  return repaired;
}

bool Fragmenter::on_markup(const Markup& item) {
  diagnostics_.point_at(item.begin);
  if (item.kind == Markup::Kind::reference) {
    expand(item);
    return true;
  }
  if (item.begin > window_.cursor() || gathering_) add_text(item.begin);
  if (ahead_.is_watching(item.begin) && item.kind == Markup::Kind::end && depth() > 1) [[unlikely]] {
    return add_watched_end(item);
  }
  add_markup(item, text_between(item.begin, item.end), item.end, false);
  return !open_.empty() || !stops_at_top_;
}

bool Fragmenter::add_watched_end(const Markup& item) {
  const std::string name(open_name(depth()));
  add_markup(item, text_between(item.begin, item.end), item.end, false);
  return !ahead_.takes_over_after(name, depth());
}

void Fragmenter::expand(const Markup& reference) {
  value_ += indexfmt::decode_text(text_between(gathering_ ? gathered_to_ : window_.cursor(), reference.begin),
                                  scratch_);
  gathering_ = true;
  gathered_to_ = reference.end;
  reference_ = reference;
  value_before_entity_ = value_.size();
  expanding_ = true;
  entities_.expand(window_.text(reference.begin + 1, reference.end - 1), *this);
  expanding_ = false;
  gathering_ = true;
  const bool held_markup = window_.cursor() == reference.end;
  if (held_markup) gathered_from_markup_ = !value_.empty();
}

void Fragmenter::on_entity_text(std::string_view value) {
  check_node_size(value_.size() + value.size());
  value_ += value;
  gathering_ = true;
}

void Fragmenter::on_entity_markup(const Markup& item, std::string_view markup) {
  if (value_.size() > value_before_entity_) gathered_from_markup_ = true;
  value_before_entity_ = 0;
  add_text(std::max(reference_.begin, window_.cursor()));
  add_markup(item, markup, reference_.end, true);
}

void Fragmenter::add_text(uint64_t end) {
  FragmentView fragment{FragmentKind::text};
  if (gathering_) {
    if (gathered_to_ < end) value_ += indexfmt::decode_text(text_between(gathered_to_, end), scratch_);
    scratch_.clear();
    indexfmt::append_escaped_text(value_, scratch_);
    fragment.markup = scratch_;
    fragment.from_entity = gathered_from_markup_;
    value_.clear();
    gathering_ = gathered_from_markup_ = false;
  } else {
    fragment.markup = text_between(window_.cursor(), end);
  }
  if (has_empty_value(fragment.markup)) {
    if (end == window_.cursor()) return;
    fragment.kind = FragmentKind::gap;
  }
  emit(fragment, end);
}

void Fragmenter::add_markup(const Markup& item, std::string_view markup, uint64_t end, bool from_entity) {
  FragmentView fragment{.kind = FragmentKind::comment, .from_entity = from_entity, .markup = markup};
  if (markup.size() > limits_.name_bytes && item.kind != Markup::Kind::comment) check_names(markup);
  if (item.kind == Markup::Kind::start) {
    open_element(item, fragment);
  } else if (item.kind == Markup::Kind::end) {
    fragment.kind = FragmentKind::end;
    close_to(depth() - 1);
  } else if (item.kind == Markup::Kind::instruction) {
    fragment.kind = FragmentKind::instruction;
    if (indexfmt::markup_name(markup).find(':') != std::string_view::npos) {
      diagnostics_.near_miss("target", "a processing instruction has a colon in its target", "it is kept");
    }
  }
  emit(fragment, end);
}

void Fragmenter::open_element(const Markup& item, FragmentView& fragment) {
  if (depth() >= limits_.depth) {
    diagnostics_.fail_limit("elements nest", fmt::format("{} levels of depth", limits_.depth),
                            "--limit-depth");
  }
  const std::string_view written = fragment.markup;
  fragment.kind = FragmentKind::start;
  fragment.name = indexfmt::markup_name(written);
  const AttributeRules* rules = doctype_->rules_for(fragment.name);
  const bool is_bare = written.size() <= fragment.name.size() + 3;
  if (!is_bare || (rules != nullptr && !rules->defaults.empty()))
    fragment.markup = completer_.complete(written, item.attributes, rules);
  if (item.has_qualified_attribute || fragment.markup.data() != written.data()) {
    namespaces_.read_attributes(fragment.markup, depth() + 1);
  }
  fragment.uri = namespaces_.uri_of_element(fragment.name);
  open_.push_back({diagnostics_.offset(), open_names_.size()});
  open_names_ += fragment.name;
}

void Fragmenter::close_to(size_t depth) {
  assert(depth <= open_.size());
  if (depth < open_.size()) open_names_.erase(open_[depth].name_begin);
  open_.resize(depth);
  namespaces_.leave_to(depth);
}

void Fragmenter::check_names(std::string_view tag) const {
  size_t longest = indexfmt::markup_name(tag).size();
  if (!tag.starts_with("<?") && !tag.starts_with("</")) {
    for (indexfmt::AttributeScanner attribute(tag); attribute.next();) {
      longest = std::max(longest, attribute.name().size());
    }
  }
  if (longest > limits_.name_bytes)
    diagnostics_.fail_limit("a name is", bytes(limits_.name_bytes), "--limit-name");
}

void Fragmenter::check_node_size(uint64_t size) {
  if (size <= limits_.node_bytes) return;
  diagnostics_.point_at(window_.cursor());
  diagnostics_.fail_limit("a tag, text or comment is", bytes(limits_.node_bytes), "--limit-node");
}

void Fragmenter::emit(FragmentView& fragment, uint64_t end) {
  const uint64_t size = std::max<uint64_t>(end - window_.cursor(), fragment.markup.size());
  if (size > limits_.node_bytes) check_node_size(size);
  fragment.position = window_.position();
  fragment.source = window_.take(end);
  sink_.add(fragment);
}

void Fragmenter::add_gap(size_t size) {
  FragmentView fragment;
  emit(fragment, window_.cursor() + size);
}

std::string_view Fragmenter::open_name(size_t depth) const {
  assert(depth <= open_.size());
  if (depth == 0) return {};
  const size_t end = depth < open_.size() ? open_[depth].name_begin : open_names_.size();
  return std::string_view(open_names_).substr(0, end).substr(open_[depth - 1].name_begin);
}

void Fragmenter::unwind(size_t depth) {
  close_to(depth);
  value_.clear();
  gathering_ = gathered_from_markup_ = expanding_ = false;
}

}  // namespace xylem::pipeline
