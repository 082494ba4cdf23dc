// zstd frames. Both functions keep one context for each thread.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace xylem::indexfmt {

std::string compress(std::string_view bytes);

/// Replaces `out` by the `size` bytes that `frame` holds. Throws ErrorCode::damaged if it holds anything
/// else.
void decompress(std::string_view frame, size_t size, const char* origin, std::string& out);

}  // namespace xylem::indexfmt
