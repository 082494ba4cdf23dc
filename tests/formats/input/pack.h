// Makes compressed files and archives, with libarchive's writers.
#pragma once

#include <archive.h>
#include <archive_entry.h>

#include <memory>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace xylem::test {

using Members = std::vector<std::pair<std::string, std::string>>;

/// `format` is zip, 7z, tar, v7 or raw; `filter` is none, gzip, bzip2, xz or zstd. `options` are
/// libarchive's. A content of `=path` makes a hard link.
inline std::string archive_of(const std::string& format, const Members& members,
                              const std::string& filter = "none", const std::string& options = "") {
  std::string bytes;
  const std::unique_ptr<archive, decltype(&archive_write_free)> owner(archive_write_new(),
                                                                      archive_write_free);
  archive* writer = owner.get();
  if (format == "zip") archive_write_set_format_zip(writer);
  if (format == "tar") archive_write_set_format_gnutar(writer);
  if (format == "7z") archive_write_set_format_7zip(writer);
  if (format == "v7") archive_write_set_format_v7tar(writer);
  if (format == "raw") archive_write_set_format_raw(writer);
  if (filter == "gzip") archive_write_add_filter_gzip(writer);
  if (filter == "bzip2") archive_write_add_filter_bzip2(writer);
  if (filter == "xz") archive_write_add_filter_xz(writer);
  if (filter == "zstd") archive_write_add_filter_zstd(writer);
  if (filter == "xz") archive_write_set_filter_option(writer, "xz", "compression-level", "0");
  if (archive_write_set_options(writer, options.c_str()) != ARCHIVE_OK) throw std::runtime_error(options);
  archive_write_set_bytes_in_last_block(writer, 1);
  const auto append = [](archive*, void* out, const void* data, size_t size) {
    static_cast<std::string*>(out)->append(static_cast<const char*>(data), size);
    return static_cast<la_ssize_t>(size);
  };
  archive_write_open(writer, &bytes, nullptr, append, nullptr);
  for (const auto& [name, content] : members) {
    const std::unique_ptr<archive_entry, decltype(&archive_entry_free)> entry(archive_entry_new(),
                                                                              archive_entry_free);
    archive_entry_set_pathname(entry.get(), name.c_str());
    archive_entry_set_filetype(entry.get(), name.ends_with('/') ? AE_IFDIR : AE_IFREG);
    archive_entry_set_size(entry.get(), static_cast<la_int64_t>(content.size()));
    const bool is_link = content.starts_with('=');
    if (is_link) archive_entry_set_hardlink(entry.get(), content.c_str() + 1);
    archive_write_header(writer, entry.get());
    if (!is_link) archive_write_data(writer, content.data(), content.size());
  }
  if (archive_write_close(writer) != ARCHIVE_OK)
    throw std::runtime_error("cannot write " + format + " with " + filter);
  return bytes;
}

inline std::string compress(const std::string& filter, const std::string& bytes) {
  return archive_of("raw", {{"data", bytes}}, filter);
}

}  // namespace xylem::test
