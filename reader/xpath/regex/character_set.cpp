#include "reader/xpath/regex/character_set.h"

#include <fmt/core.h>
#include <utf8proc.h>

#include <initializer_list>
#include <map>
#include <utility>

namespace xylem::reader::xpath {
namespace {

constexpr int32_t kLastCharacter = 0x10FFFF;
constexpr int32_t kLastCasedCharacter = 0x1FFFF;

struct Block {
  std::string_view name;
  int32_t first;
  int32_t last;
};

constexpr Block kBlocks[] = {
#include "reader/xpath/regex/blocks.inc"
};

CharacterSet set_of(std::initializer_list<std::pair<int32_t, int32_t>> ranges) {
  CharacterSet set;
  for (const auto& [first, last] : ranges) set += characters_between(first, last);
  return set;
}

std::map<std::string_view, CharacterSet> read_categories() {
  std::map<std::string_view, CharacterSet> categories;
  for (int32_t first = 0, last = 0; first <= kLastCharacter; first = ++last) {
    const utf8proc_category_t category = utf8proc_category(first);
    while (last < kLastCharacter && utf8proc_category(last + 1) == category) ++last;
    const std::string_view name = utf8proc_category_string(first);
    categories[name] += characters_between(first, last);
    categories[name.substr(0, 1)] += characters_between(first, last);
  }
  return categories;
}

CharacterSet name_start_characters() {
  return set_of({{':', ':'},
                 {'A', 'Z'},
                 {'_', '_'},
                 {'a', 'z'},
                 {0xC0, 0xD6},
                 {0xD8, 0xF6},
                 {0xF8, 0x2FF},
                 {0x370, 0x37D},
                 {0x37F, 0x1FFF},
                 {0x200C, 0x200D},
                 {0x2070, 0x218F},
                 {0x2C00, 0x2FEF},
                 {0x3001, 0xD7FF},
                 {0xF900, 0xFDCF},
                 {0xFDF0, 0xFFFD},
                 {0x10000, 0xEFFFF}});
}

}  // namespace

CharacterSet characters_between(int32_t first, int32_t last) {
  return CharacterSet(CharacterSet::interval_type::closed(first, last));
}

CharacterSet all_characters_but(const CharacterSet& set) {
  return characters_between(0, kLastCharacter) - set;
}

std::optional<CharacterSet> characters_with_property(std::string_view name) {
  if (name.starts_with("Is")) {
    for (const Block& block : kBlocks) {
      if (block.name == name.substr(2)) return characters_between(block.first, block.last);
    }
    return std::nullopt;
  }
  static const std::map<std::string_view, CharacterSet> categories = read_categories();
  const auto found = categories.find(name);
  return found != categories.end() ? std::optional(found->second) : std::nullopt;
}

std::optional<CharacterSet> characters_of_escape(char letter) {
  switch (letter) {
    case 'd': return characters_with_property("Nd");
    case 's': return set_of({{'\t', '\n'}, {'\r', '\r'}, {' ', ' '}});
    case 'i': return name_start_characters();
    case 'c':
      return name_start_characters() +
             set_of({{'-', '.'}, {'0', '9'}, {0xB7, 0xB7}, {0x300, 0x36F}, {0x203F, 0x2040}});
    case 'w':
      return all_characters_but(*characters_with_property("P") + *characters_with_property("Z") +
                                *characters_with_property("C"));
    case 'D':
    case 'S':
    case 'I':
    case 'C':
    case 'W': return all_characters_but(*characters_of_escape(static_cast<char>(letter - 'A' + 'a')));
    default: return std::nullopt;
  }
}

CharacterSet in_either_case(const CharacterSet& set) {
  CharacterSet both = set;
  for (const auto& range : set) {
    for (int32_t c = first(range); c <= std::min(last(range), kLastCasedCharacter); ++c) {
      for (const int32_t other : {utf8proc_tolower(c), utf8proc_toupper(c)}) {
        if (other != c) both.add(other);
      }
    }
  }
  return both;
}

std::string spelled_for_re2(const CharacterSet& set) {
  std::string text;
  for (const auto& range : set) text += fmt::format(R"(\x{{{:X}}}-\x{{{:X}}})", first(range), last(range));
  return text;
}

}  // namespace xylem::reader::xpath
