// The regular expressions of matches(), replace() and tokenize(). Finding one match takes linear time.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>

namespace re2 {
class RE2;
}

namespace xylem::reader::xpath {

class Regex {
 public:
  /// Throws ErrorCode::syntax.
  Regex(std::string_view pattern, std::string_view flags);
  Regex(Regex&&) noexcept;
  ~Regex();

  bool is(std::string_view pattern, std::string_view flags) const {
    return pattern == pattern_ && flags == flags_;
  }
  bool is_literal() const { return flags_.find('q') != std::string::npos; }
  bool matches_empty_string() const { return matches_empty_; }
  size_t group_count() const;

  bool found_in(std::string_view text) const;

  /// Finds the first match from byte `from` on, and fills `groups`, of which the first is the whole match.
  bool find(std::string_view text, size_t from, std::span<std::string_view> groups) const;

 private:
  std::string pattern_;
  std::string flags_;
  std::unique_ptr<re2::RE2> compiled_;
  bool matches_empty_ = false;
};

}  // namespace xylem::reader::xpath
