// What a file is, going by its name or its first bytes.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace xylem::formats {

/// `a.xml` for `a.xml.gz`.
std::string_view without_compression_suffix(std::string_view name);

bool has_archive_suffix(std::string_view name);

bool starts_with_any_case(std::string_view text, std::string_view lower_case);
bool ends_with_any_case(std::string_view text, std::string_view lower_case);

/// Chooses among the files of a folder or an archive.
class NameFilter {
 public:
  /// No globs means `*.xml`. Letter case and a compression suffix do not count. A glob with a slash is held
  /// against the whole path, any other against the last part.
  explicit NameFilter(std::vector<std::string> globs);

  /// The filter for what lies inside the archives that these globs choose: the same, and `*.xml` if they
  /// name nothing but archives.
  static NameFilter for_members(std::vector<std::string> globs);

  bool takes(std::string_view path) const;

  /// The globs, for a message.
  std::string describe() const;

 private:
  std::vector<std::string> globs_;
};

/// For a file that does not begin with markup: what it is instead, such as "JSON" or "a PDF file".
std::string_view identify_content(std::string_view head);

}  // namespace xylem::formats
