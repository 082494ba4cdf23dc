// The dates that people give to commits, and by which they find them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "reader/storage/store.h"

namespace xylem::reader {

/// A month, a day, a minute or a second, in seconds since 1970.
struct Period {
  int64_t first = 0;
  int64_t last = 0;
};

/// `2004-06`, `2004-06-01`, or that with a time and perhaps a zone. Without a zone it is in UTC.
std::optional<Period> parse_period(std::string_view text);

/// The first second of a day or a time. Throws ErrorCode::usage, saying why the text is none.
int64_t require_time(std::string_view text);

/// As `2004-06-01T09:30:00Z`.
std::string format_time(int64_t seconds);

/// The commit that a number, a tag or a date names. A date names the last commit up to its end.
/// Throws ErrorCode::not_found unless the index has that commit.
indexfmt::CommitNumber find_commit(const Store& store, std::string_view text);
indexfmt::CommitNumber find_commit(const Store& store, uint64_t number);

}  // namespace xylem::reader
