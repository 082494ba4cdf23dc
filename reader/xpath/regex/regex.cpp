#include "reader/xpath/regex/regex.h"

#include <fmt/core.h>
#include <re2/re2.h>

#include <boost/container/small_vector.hpp>

#include "reader/xpath/regex/dialect.h"
#include "xylem/error.h"

namespace xylem::reader::xpath {

Regex::Regex(std::string_view pattern, std::string_view flags) : pattern_(pattern), flags_(flags) {
  if (flags.find_first_not_of("smixq") != std::string_view::npos)
    throw Error(ErrorCode::syntax, "the flags of a regular expression are s, m, i, x and q [FORX0001]");
  const auto has = [&](char flag) { return flags.find(flag) != std::string_view::npos; };
  RE2::Options options;
  options.set_log_errors(false);
  options.set_case_sensitive(!has('i'));
  options.set_dot_nl(has('s'));
  options.set_literal(has('q'));
  compiled_ =
      std::make_unique<RE2>(has('q') ? pattern_ : (has('m') ? "(?m)" : "") + to_re2(pattern, flags), options);
  if (!compiled_->ok()) refuse_pattern(fmt::format("RE2 finds a fault: {:.200}", compiled_->error()));
  matches_empty_ = found_in("");
}

Regex::Regex(Regex&&) noexcept = default;
Regex::~Regex() = default;

size_t Regex::group_count() const { return static_cast<size_t>(compiled_->NumberOfCapturingGroups()); }

bool Regex::found_in(std::string_view text) const {
  return compiled_->Match({text.data(), text.size()}, 0, text.size(), RE2::UNANCHORED, nullptr, 0);
}

bool Regex::find(std::string_view text, size_t from, std::span<std::string_view> groups) const {
  boost::container::small_vector<re2::StringPiece, 10> found(groups.size());
  if (!compiled_->Match({text.data(), text.size()}, from, text.size(), RE2::UNANCHORED, found.data(),
                        static_cast<int>(found.size()))) {
    return false;
  }
  for (size_t i = 0; i < groups.size(); ++i) groups[i] = {found[i].data(), found[i].size()};
  return true;
}

}  // namespace xylem::reader::xpath
