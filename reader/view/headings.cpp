#include "reader/view/headings.h"

#include <algorithm>
#include <array>

#include "reader/view/plain_text.h"
#include "reader/view/siblings.h"

namespace xylem::reader {
namespace {

using namespace std::string_view_literals;

constexpr std::array kHeadingNames = {"title"sv, "head"sv, "heading"sv, "header"sv, "h1"sv,
                                      "h2"sv,    "h3"sv,   "h4"sv,      "h5"sv,     "h6"sv};
constexpr std::array kNumberNames = {"num"sv, "label"sv, "enum"sv};

/// These begin with the title of a work or a figure, which heads no section.
constexpr std::array kNoSections = {"titleStmt"sv, "seriesStmt"sv, "bibl"sv, "analytic"sv, "monogr"sv,
                                    "series"sv,    "meta"sv,       "head"sv, "html"sv,     "caption"sv};

/// A law's `title` is a container of chapters. Size tells the two apart.
constexpr uint64_t kMostHeadingBytes = 1000;
constexpr size_t kMostLevelsSearched = 32;

template <size_t kSize>
bool is_named(DocumentView& view, TokenIndex element, const std::array<std::string_view, kSize>& names) {
  const std::string_view name = view.corpus().summary().name(view.token(element).path);
  return std::ranges::find(names, name.substr(name.find(':') + 1)) != names.end();
}

bool is_short(DocumentView& view, TokenIndex element) {
  using indexfmt::Lane;
  return view.offset(Lane::bytes, view.end_of(element)) - view.offset(Lane::bytes, element) <=
         kMostHeadingBytes;
}

TokenIndex element_after(DocumentView& view, TokenIndex element) {
  return element_from(view, view.end_of(element) + 1);
}

bool is_numbered(DocumentView& view, TokenIndex element) {
  const TokenIndex first = element_from(view, element + 1);
  return first != kNoToken && is_named(view, first, kNumberNames);
}

}  // namespace

std::optional<std::string> heading_of(DocumentView& view, TokenIndex section) {
  if (!view.token(section).is_element() || is_named(view, section, kNoSections)) return std::nullopt;
  const TokenIndex first = element_from(view, section + 1);
  const TokenIndex heading = is_numbered(view, section) ? element_after(view, first) : first;
  if (heading == kNoToken || !is_named(view, heading, kHeadingNames) || !is_short(view, first) ||
      !is_short(view, heading) || is_numbered(view, heading) || element_after(view, heading) == kNoToken)
    return std::nullopt;
  std::string text;
  append_plain_text(view, {first}, text);
  if (heading != first) {
    std::string words;
    append_plain_text(view, {heading}, words);
    text.append(text.empty() || words.empty() ? "" : " ").append(words);
  }
  return text.empty() ? std::nullopt : std::optional(std::move(text));
}

std::vector<std::string> headings_around(DocumentView& view, TokenIndex node) {
  std::vector<std::string> headings;
  const TokenIndex root = view.root();
  for (size_t level = 0; node > root && level < kMostLevelsSearched; ++level, node = view.parent(node)) {
    if (std::optional<std::string> heading = heading_of(view, node)) headings.push_back(std::move(*heading));
  }
  std::ranges::reverse(headings);
  return headings;
}

}  // namespace xylem::reader
