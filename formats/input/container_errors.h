// What is said of a compressed file or an archive that cannot be read. Only one that is broken is called so.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "formats/error.h"

namespace xylem::formats {

InputError damaged_container(const std::string& file_name, std::string_view format, std::string_view detail);

/// For a sound container that uses `method`, which the libraries lack.
InputError unknown_method(const std::string& file_name, std::string_view format, std::string_view method);

/// Throws if a decoder would keep more than `limit` bytes of past output to refer to.
void check_dictionary(const std::string& file_name, std::string_view format, uint64_t bytes, uint64_t limit);

}  // namespace xylem::formats
