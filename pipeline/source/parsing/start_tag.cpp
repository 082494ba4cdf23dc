#include "pipeline/source/parsing/start_tag.h"

#include <algorithm>
#include <cassert>

#include "indexfmt/text/markup.h"

namespace xylem::pipeline {
namespace {

/// Whether normalising as a list of tokens could change the value.
bool may_have_loose_blanks(std::string_view raw) {
  bool after_space = true;
  for (const char c : raw) {
    const bool is_space = indexfmt::is_xml_space(c);
    if (c == '&' || (is_space && after_space)) return true;
    after_space = is_space;
  }
  return after_space && !raw.empty();
}

/// One blank stands before each attribute. With no more than those, and no reference, no value can change.
bool has_plain_values(std::string_view tag, size_t attributes) {
  size_t suspects = 0;
  for (const char c : tag)
    suspects += static_cast<size_t>(static_cast<uint8_t>(c) <= ' ') + static_cast<size_t>(c == '&');
  return suspects == attributes;
}

void collapse_blanks(std::string& value) {
  value.erase(std::unique(value.begin(), value.end(), [](char a, char b) { return a == ' ' && b == ' '; }),
              value.end());
  if (value.ends_with(' ')) value.pop_back();
  if (value.starts_with(' ')) value.erase(0, 1);
}

}  // namespace

std::string_view StartTagCompleter::complete(std::string_view tag, size_t attributes,
                                             const AttributeRules* rules) {
  assert(tag.starts_with('<') && tag.ends_with('>'));
  if (rules != nullptr && rules->defaults.empty() && has_plain_values(tag, attributes)) return tag;
  const bool has_entities = has_entity_reference(tag);
  if (!has_entities && rules == nullptr) return tag;

  uncopied_ = tag;
  result_.clear();
  written_.clear();
  for (indexfmt::AttributeScanner attribute(tag); attribute.next();) {
    const std::string_view raw = attribute.raw_value();
    const bool is_tokenised =
        rules && may_have_loose_blanks(raw) && rules->tokenised.contains(attribute.name());
    if (is_tokenised || (has_entities && has_entity_reference(raw))) rewrite_value(raw, is_tokenised);
    written_.push_back(attribute.name());
  }
  if (rules != nullptr && !rules->defaults.empty()) add_defaults(*rules);
  return result_.empty() ? tag : std::string_view(result_.append(uncopied_));
}

void StartTagCompleter::rewrite_value(std::string_view raw, bool is_tokenised) {
  value_.clear();
  entities_.append_attribute(raw, value_);
  if (is_tokenised) collapse_blanks(value_);
  copy_up_to(raw.data());
  indexfmt::append_escaped_attribute(value_, result_, result_.back());
  uncopied_.remove_prefix(raw.size());
}

void StartTagCompleter::add_defaults(const AttributeRules& rules) {
  const char* const closing =
      uncopied_.data() + uncopied_.size() - (indexfmt::is_empty_tag(uncopied_) ? 2 : 1);
  std::ranges::sort(written_);
  for (const AttributeRules::Default& attribute : rules.defaults) {
    if (std::ranges::binary_search(written_, attribute.name)) continue;
    entities_.charge(attribute.markup.size());
    copy_up_to(closing);
    result_ += attribute.markup;
  }
}

void StartTagCompleter::copy_up_to(const char* position) {
  assert(uncopied_.data() <= position && position <= uncopied_.data() + uncopied_.size());
  const auto size = static_cast<size_t>(position - uncopied_.data());
  result_.append(uncopied_.substr(0, size));
  uncopied_.remove_prefix(size);
}

}  // namespace xylem::pipeline
