#include "reader/xpath/full_text/query_words.h"

#include "xylem/error.h"

namespace xylem::reader::xpath {
namespace {

/// Puts words together from the literal text and the wildcards of a query.
class WordAssembler {
 public:
  explicit WordAssembler(indexfmt::WordSplitter& splitter) : splitter_(splitter) {}

  void add_text(std::string_view text) {
    size_t last_end = 0;
    for (splitter_.reset(text); splitter_.next(); last_end = splitter_.end()) {
      if (splitter_.begin() > last_end) separate();
      if (last_end > 0 || splitter_.unspaced()) close();
      if (!has_wildcard_) word_.text += splitter_.word();
      pattern_ += splitter_.word();  // letters, marks and digits need no escapes
      if (splitter_.unspaced()) close();
    }
    if (last_end < text.size()) separate();
  }

  void add_wildcard(std::string_view wildcard) {
    has_wildcard_ = true;
    pattern_ += wildcard;
  }

  std::vector<QueryWord> finish() {
    close();
    return std::move(words_);
  }

 private:
  void close() {
    if (pattern_.empty()) return;
    if (has_wildcard_) word_.pattern = std::make_shared<Regex>('^' + pattern_ + '$', "");
    words_.push_back(std::move(word_));
    word_ = {.continues = true};
    pattern_.clear();
    has_wildcard_ = false;
  }

  void separate() {
    close();
    word_.continues = false;
  }

  indexfmt::WordSplitter& splitter_;
  std::vector<QueryWord> words_;
  QueryWord word_;
  std::string pattern_;
  bool has_wildcard_ = false;
};

/// Of the wildcard that `text` begins with.
size_t wildcard_size(std::string_view text) {
  if (!text.starts_with(".{")) return text.find_first_of("?*+", 1) == 1 ? 2 : 1;
  const size_t comma = text.find_first_not_of("0123456789", 2);
  const size_t close = text.find_first_not_of("0123456789", comma + 1);
  if (comma == std::string_view::npos || close == std::string_view::npos || comma == 2 ||
      close == comma + 1 || text[comma] != ',' || text[close] != '}') {
    throw Error(ErrorCode::syntax, "a wildcard is one of . .? .* .+ and .{2,5}");
  }
  return close + 1;
}

}  // namespace

std::vector<QueryWord> split_query(std::string_view text, bool wildcards, indexfmt::WordSplitter& splitter) {
  WordAssembler words(splitter);
  std::string literal;
  while (!text.empty()) {
    if (wildcards && text[0] == '.') {
      words.add_text(literal);
      literal.clear();
      words.add_wildcard(text.substr(0, wildcard_size(text)));
      text.remove_prefix(wildcard_size(text));
      continue;
    }
    if (wildcards && text[0] == '\\' && text.size() > 1) text.remove_prefix(1);
    literal.push_back(text[0]);
    text.remove_prefix(1);
  }
  words.add_text(literal);
  return words.finish();
}

}  // namespace xylem::reader::xpath
