#include "formats/input/container_errors.h"

#include <fmt/core.h>

namespace xylem::formats {

InputError damaged_container(const std::string& file_name, std::string_view format, std::string_view detail) {
  return {InputError::Kind::malformed,
          {file_name},
          fmt::format("the {} data is truncated or damaged{}; download or copy the file again", format,
                      detail.empty() ? "" : fmt::format(" ({})", detail))};
}

InputError unknown_method(const std::string& file_name, std::string_view format, std::string_view method) {
  return {
      InputError::Kind::malformed,
      {file_name},
      fmt::format("the {} data is packed with {}, which Xylem cannot read; unpack it first", format, method)};
}

void check_dictionary(const std::string& file_name, std::string_view format, uint64_t bytes, uint64_t limit) {
  if (bytes <= limit) return;
  throw InputError(
      InputError::Kind::limit, {file_name},
      fmt::format("the {} data needs a dictionary of {} bytes, past the limit of {}; if you have "
                  "the memory, raise --limit-dictionary",
                  format, bytes, limit));
}

}  // namespace xylem::formats
