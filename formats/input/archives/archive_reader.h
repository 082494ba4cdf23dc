// One libarchive reader on one of our streams: what zip, 7z and tar have in common.
#pragma once

#include <archive.h>

#include <exception>
#include <memory>
#include <string>
#include <vector>

#include "formats/input/archives/archive.h"

namespace xylem::formats {

std::unique_ptr<Archive> open_zip(ByteStream& input, const std::string& file_name,
                                  const ArchiveOptions& options);
std::unique_ptr<Archive> open_seven_zip(ByteStream& input, const std::string& file_name,
                                        const ArchiveOptions& options);
std::unique_ptr<Archive> open_tar(ByteStream& input, const std::string& file_name);

/// Whether a block of 512 bytes is a tar header, of the oldest kind or any later one.
bool is_tar_header(std::string_view block);

/// Carries exceptions past libarchive's C frames, and turns its errors into ours.
class ArchiveReader : public Archive {
 public:
  std::optional<Member> next() override;
  size_t read(std::span<char> buffer) override;

 protected:
  /// `format` is the name for messages.
  ArchiveReader(std::string_view format, std::string file_name);

  archive* handle() const { return handle_.get(); }
  const std::string& file_name() const { return file_name_; }

  /// Call one of these once, after choosing the format on `handle`. The input must outlive all reading.
  void start(ByteStream& input);
  void start_seeking(SeekingStream& input);

  /// Called after the last member, with the number of entries. Throws unless the archive has proved whole.
  virtual void check_end(uint64_t entries) = 0;

  /// Called for each member, with what the archive says its size is.
  virtual void complete(Member& /*member*/, uint64_t /*size*/) {}

  [[noreturn]] void fail_at_end() const;

 private:
  static la_ssize_t supply(archive* handle, void* self, const void** block);
  static la_int64_t seek(archive* handle, void* self, la_int64_t offset, int whence);
  [[noreturn]] void fail() const;

  std::string_view format_;
  std::string file_name_;
  ByteStream* input_ = nullptr;
  SeekingStream* seeking_ = nullptr;  ///< the same, if it can seek
  std::vector<char> buffer_ = std::vector<char>(kStreamBufferBytes);
  std::unique_ptr<archive, decltype(&archive_read_free)> handle_{archive_read_new(), archive_read_free};
  std::exception_ptr failure_;
  uint64_t entries_ = 0;
  bool is_encrypted_ = false;
};

/// A number of `size` bytes at `offset`, least significant first. Bytes past the end count as 0.
uint64_t little_endian(std::string_view bytes, size_t offset, size_t size);

}  // namespace xylem::formats
