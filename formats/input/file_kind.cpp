#include "formats/input/file_kind.h"

#include <fnmatch.h>

#include <algorithm>
#include <cctype>
#include <utility>

namespace xylem::formats {
namespace {

constexpr std::string_view kCompressionSuffixes[] = {".gz", ".gzip", ".bz2", ".xz", ".zst", ".zstd"};
constexpr std::string_view kArchiveSuffixes[] = {".zip",  ".tar", ".tgz",  ".tbz",  ".tbz2", ".txz",
                                                 ".tzst", ".7z",  ".docx", ".xlsx", ".pptx", ".odt",
                                                 ".ods",  ".odp", ".epub", ".kmz",  ".mxl"};

constexpr std::pair<std::string_view, std::string_view> kMagicNumbers[] = {
    {"{", "JSON"},
    {"[", "JSON"},
    {"%PDF", "a PDF file"},
    {"Rar!", "a RAR archive"},
    {"\x04\x22\x4D\x18", "LZ4 data"},
    {"\x1F\x9D", "the output of compress"},
    {"\x89PNG", "a PNG image"},
    {"\xFF\xD8\xFF", "a JPEG image"},
    {"HTTP/", "an HTTP response with its headers"},
    {"version https://git-lfs", "a Git LFS pointer"},
};

/// macOS keeps a file's metadata in `._name`, and Emacs its lock in `.#name`.
bool is_companion(std::string_view name) { return name.starts_with("._") || name.starts_with(".#"); }

}  // namespace

bool starts_with_any_case(std::string_view text, std::string_view lower_case) {
  return text.size() >= lower_case.size() &&
         std::equal(lower_case.begin(), lower_case.end(), text.begin(),
                    [](char a, char b) { return a == std::tolower(static_cast<unsigned char>(b)); });
}

bool ends_with_any_case(std::string_view text, std::string_view lower_case) {
  return text.size() >= lower_case.size() &&
         starts_with_any_case(text.substr(text.size() - lower_case.size()), lower_case);
}

std::string_view without_compression_suffix(std::string_view name) {
  for (const std::string_view suffix : kCompressionSuffixes) {
    if (name.size() > suffix.size() && ends_with_any_case(name, suffix)) {
      return name.substr(0, name.size() - suffix.size());
    }
  }
  return name;
}

bool has_archive_suffix(std::string_view name) {
  name = without_compression_suffix(name);
  return std::ranges::any_of(kArchiveSuffixes, [&](auto suffix) { return ends_with_any_case(name, suffix); });
}

NameFilter::NameFilter(std::vector<std::string> globs) : globs_(std::move(globs)) {
  if (globs_.empty()) globs_.emplace_back("*.xml");
}

NameFilter NameFilter::for_members(std::vector<std::string> globs) {
  if (std::ranges::all_of(globs, has_archive_suffix)) globs.insert(globs.begin(), "*.xml");
  return NameFilter(std::move(globs));
}

bool NameFilter::takes(std::string_view path) const {
  const std::string_view last_part = path.substr(path.rfind('/') + 1);
  if (is_companion(last_part)) return false;
  return std::ranges::any_of(globs_, [&](const std::string& glob) {
    const auto matches = [&](std::string_view name) {
      return fnmatch(glob.c_str(), std::string(name).c_str(), FNM_CASEFOLD) == 0;
    };
    const std::string_view name = glob.find('/') == std::string::npos ? last_part : path;
    return matches(without_compression_suffix(name)) || matches(name) ||
           ((ends_with_any_case(name, ".zip") || ends_with_any_case(name, ".7z")) &&
            matches(name.substr(0, name.rfind('.'))));
  });
}

std::string NameFilter::describe() const {
  std::string text;
  for (const std::string& glob : globs_) text += (text.empty() ? "" : " or ") + glob;
  return text;
}

std::string_view identify_content(std::string_view head) {
  for (const auto& [magic, what] : kMagicNumbers) {
    if (head.starts_with(magic)) return what;
  }
  const bool is_binary = std::ranges::any_of(head.substr(0, 512), [](char c) { return (c & 0xF8) == 0; });
  return is_binary ? "binary data" : "plain text";
}

}  // namespace xylem::formats
