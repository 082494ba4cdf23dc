#include "indexfmt/text/utf8.h"

#include <utf8proc.h>

namespace xylem::indexfmt {

int32_t next_wide_character(std::string_view text, size_t& at) {
  int32_t c = -1;
  const utf8proc_ssize_t size = utf8proc_iterate(reinterpret_cast<const uint8_t*>(text.data() + at),
                                                 static_cast<utf8proc_ssize_t>(text.size() - at), &c);
  at += size > 0 ? static_cast<size_t>(size) : 1;
  return c;
}

}  // namespace xylem::indexfmt
