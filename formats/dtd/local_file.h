// From the references in XML files to files on this disk.
#pragma once

#include <filesystem>
#include <iosfwd>
#include <optional>
#include <string>
#include <string_view>

namespace xylem::formats {

/// Whether a reference is a URL or URN that is not a local `file:` one.
bool is_remote(std::string_view reference);

/// The path part of a reference, with `%20` and the like decoded, and backslashes read as slashes.
std::filesystem::path path_of_reference(std::string_view reference);

/// Whether `path` is `folder` or lies below it. REQUIRES: both are canonical, or `folder` is empty.
bool lies_in(const std::filesystem::path& path, const std::filesystem::path& folder);

/// The canonical path of a regular file, if `path` leads to one.
std::optional<std::filesystem::path> regular_file(const std::filesystem::path& path);

/// A whole file as UTF-8. Throws InputError.
std::string read_text(std::istream& in, const std::string& file_name);
std::string read_text_file(const std::filesystem::path& path);

}  // namespace xylem::formats
