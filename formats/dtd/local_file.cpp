#include "formats/dtd/local_file.h"

#include <algorithm>
#include <cassert>
#include <cerrno>
#include <charconv>
#include <fstream>

#include "formats/error.h"
#include "formats/text/encoding.h"

namespace xylem::formats {
namespace fs = std::filesystem;
namespace {

/// `reference` without the `file:` and empty host of a local URL.
std::string_view without_file_scheme(std::string_view reference) {
  for (const std::string_view scheme : {"file://localhost/", "file:///"}) {
    if (reference.starts_with(scheme)) return reference.substr(scheme.size() - 1);
  }
  if (reference.starts_with("file:") && !reference.starts_with("file://")) reference.remove_prefix(5);
  return reference;
}

}  // namespace

bool is_remote(std::string_view reference) {
  reference = without_file_scheme(reference);
  const size_t end = reference.find_first_of(":/");
  return reference.starts_with("//") || (end != std::string_view::npos && reference[end] == ':');
}

fs::path path_of_reference(std::string_view reference) {
  if (is_remote(reference)) reference = reference.substr(0, reference.find_first_of("?#"));
  reference = without_file_scheme(reference);
  std::string path;
  for (size_t at = 0; at < reference.size(); ++at) {
    unsigned char byte = 0;
    if (reference[at] == '%' && at + 2 < reference.size()) {
      const char* digits = reference.data() + at + 1;
      if (std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2 && byte != 0) {
        path += static_cast<char>(byte);
        at += 2;
        continue;
      }
    }
    path += reference[at] == '\\' ? '/' : reference[at];
  }
  return path;
}

bool lies_in(const fs::path& path, const fs::path& folder) {
  assert(path.is_absolute() && (folder.empty() || folder.is_absolute()));
  return !folder.empty() &&
         std::mismatch(folder.begin(), folder.end(), path.begin(), path.end()).first == folder.end();
}

std::optional<fs::path> regular_file(const fs::path& path) {
  std::error_code error;
  fs::path real = fs::canonical(path, error);
  if (error || !fs::is_regular_file(real, error)) return std::nullopt;
  return real;
}

std::string read_text(std::istream& in, const std::string& file_name) {
  std::string bytes;
  for (char block[1 << 14]; in.read(block, sizeof block).gcount() > 0;) {
    bytes.append(block, static_cast<size_t>(in.gcount()));
  }
  if (!in.eof() || in.bad()) {
    throw InputError(InputError::Kind::io, {file_name},
                     "cannot be read (" + std::generic_category().message(errno) +
                         "); check the path and its permissions");
  }
  return decode_file(bytes, file_name);
}

std::string read_text_file(const fs::path& path) {
  std::ifstream in(path, std::ios::binary);
  return read_text(in, path.string());
}

}  // namespace xylem::formats
