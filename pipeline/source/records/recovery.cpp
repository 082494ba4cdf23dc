#include "pipeline/source/records/recovery.h"

#include <cassert>
#include <optional>

#include "formats/text/declaration.h"
#include "indexfmt/text/markup.h"
#include "pipeline/source/parsing/not_found.h"

namespace xylem::pipeline {
namespace {

constexpr size_t kLongestName = 1024;
constexpr uint64_t kLookAhead = uint64_t{1} << 20;

struct Tag {
  enum class Kind { start, end, declaration };
  Kind kind;
  uint64_t offset;
  std::string name;
};

std::string leading_name(std::string_view text) {
  text = text.substr(0, kLongestName);
  return std::string(text.substr(0, text.find_first_of(" \t\r\n/<>!?\"'=&")));
}

/// Where the search goes on after the `<` at `offset`. A comment or CDATA section hides the tags in it,
/// unless it seems to lack its end.
uint64_t after_section(Window& window, uint64_t offset) {
  const bool is_comment = window.text_at(offset).starts_with("<!--");
  const std::string_view opening = is_comment ? "<!--" : "<![CDATA[";
  if (!window.text_at(offset).starts_with(opening)) return offset + 1;
  const std::string_view rest = window.text_at(offset + opening.size(), kLookAhead).substr(0, kLookAhead);
  const size_t end = rest.substr(0, rest.find(opening)).find(is_comment ? "-->" : "]]>");
  return offset + (end == kNone ? 1 : opening.size() + end);
}

/// Walks the tags after the cursor. The cursor follows, so that memory stays bounded, until it is told to
/// stay.
class TagWalker {
 public:
  TagWalker(Window& window, uint64_t from) : window_(window), offset_(from) {}

  std::optional<Tag> next() {
    for (std::string_view rest; !(rest = window_.text_at(offset_, 1)).empty();) {
      const size_t at = rest.find('<');
      if (at == kNone) {
        offset_ += rest.size();
        follow(offset_);
        continue;
      }
      const uint64_t begin = offset_ + at;
      follow(begin);
      const std::string_view text = window_.text_at(begin, kLongestName);
      offset_ = begin + 1;
      if (formats::begins_with_declaration(text)) return Tag{Tag::Kind::declaration, begin};
      const bool is_end = text.starts_with("</");
      std::string name = leading_name(text.substr(is_end ? 2 : 1));
      if (!name.empty()) return Tag{is_end ? Tag::Kind::end : Tag::Kind::start, begin, std::move(name)};
      offset_ = after_section(window_, begin);
    }
    follow(window_.end());
    return std::nullopt;
  }

  void stay() { follows_ = false; }

 private:
  void follow(uint64_t offset) {
    if (follows_) window_.take(offset);
  }

  Window& window_;
  uint64_t offset_;
  bool follows_ = true;
};

/// Whether the tag at the cursor, broken or not, is that of an empty element.
bool is_at_empty_tag(Window& window) {
  const auto next = window.find("<", window.cursor() + 1, kLookAhead);
  return next && indexfmt::trim_space(window.text(window.cursor(), *next)).ends_with("/>");
}

}  // namespace

std::string start_tag_at_cursor(Window& window) {
  const std::string_view text = window.text_at(window.cursor(), kLongestName);
  return text.starts_with('<') ? leading_name(text.substr(1)) : std::string();
}

bool skip_to_declaration(Window& window) {
  TagWalker walker(window, window.cursor());
  while (const auto tag = walker.next()) {
    if (tag->kind == Tag::Kind::declaration) return true;
  }
  return false;
}

void skip_to_tag(Window& window) {
  if (formats::begins_with_declaration(window.text_at(window.cursor(), kLongestName))) return;
  TagWalker(window, after_section(window, window.cursor())).next();
}

void skip_record(Window& window, const DamagedRecord& record) {
  assert(start_tag_at_cursor(window) == record.name);
  if (is_at_empty_tag(window)) return skip_to_tag(window);
  // The cursor stays at the first place to fall back on, while the search for the end tag goes on.
  TagWalker walker(window, window.cursor() + 1);
  while (const auto tag = walker.next()) {
    const bool is_end = tag->kind == Tag::Kind::end;
    if (is_end && tag->name == record.name) {
      const uint64_t after_name = tag->offset + 2 + tag->name.size();
      const std::string_view rest = window.text_at(after_name, kLongestName).substr(0, kLongestName);
      const size_t last = rest.find_first_not_of(" \t\r\n");
      window.take(last != kNone && rest[last] == '>' ? after_name + last + 1 : after_name);
      return;
    }
    if (tag->name == record.name || tag->offset - window.cursor() > record.longest) return;
    if (tag->kind == Tag::Kind::declaration ||
        (is_end ? tag->name == record.parent : record.is_landmark(tag->name))) {
      walker.stay();
    }
  }
}

}  // namespace xylem::pipeline
