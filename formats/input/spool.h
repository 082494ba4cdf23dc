// Gives random access to a stream that has none, by keeping a copy of it.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "formats/input/stream.h"
#include "formats/output/descriptor.h"

namespace xylem::formats {

/// The copy lies in memory while it is small, and else in a nameless file.
class Spool final : public SeekableBytes {
 public:
  /// Reads all of `stream`. An empty `folder` is the system's for temporary files. Errors are placed in
  /// `file_name`.
  Spool(ByteStream& stream, const std::filesystem::path& folder, std::string file_name);

  uint64_t size() const override { return size_; }
  size_t read_at(uint64_t offset, std::span<char> buffer) override;

 private:
  void move_to_file();
  [[noreturn]] void fail() const;

  std::filesystem::path folder_;
  std::string file_name_;
  std::string memory_;
  Descriptor file_;
  uint64_t size_ = 0;
};

/// A stream's own random access if it has that, and else a spool of it.
class RandomAccess {
 public:
  /// REQUIRES: nothing has been read from `stream`.
  RandomAccess(ByteStream& stream, const std::filesystem::path& folder, const std::string& file_name)
      : bytes_(stream.seekable() != nullptr ? *stream.seekable()
                                            : spool_.emplace(stream, folder, file_name)) {}

  SeekableBytes& operator*() const { return bytes_; }
  SeekableBytes* operator->() const { return &bytes_; }

 private:
  std::optional<Spool> spool_;
  SeekableBytes& bytes_;
};

}  // namespace xylem::formats
