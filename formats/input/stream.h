// Bytes that are read once, front to back. Files, decompressors and archive members are stacked from these.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "formats/error.h"

namespace xylem::formats {

/// What one read asks of the stream below.
inline constexpr size_t kStreamBufferBytes = size_t{1} << 16;

/// Bytes that can be read in any order.
class SeekableBytes {
 public:
  virtual ~SeekableBytes() = default;

  virtual uint64_t size() const = 0;

  /// Fills the front of `buffer`, and returns 0 only at or past the end. Throws InputError.
  virtual size_t read_at(uint64_t offset, std::span<char> buffer) = 0;

  /// So many bytes from `offset` on, or as many as there are.
  std::string slice(uint64_t offset, size_t count);
};

class ByteStream {
 public:
  virtual ~ByteStream() = default;

  /// Fills the front of `buffer`, and returns 0 only at a clean end. Throws InputError at any other.
  /// REQUIRES: `buffer` is not empty.
  virtual size_t read(std::span<char> buffer) = 0;

  /// All of the same bytes with random access, or null. Using it does not move the stream.
  virtual SeekableBytes* seekable() { return nullptr; }
};

/// A range of seekable bytes as a stream.
class SeekingStream final : public ByteStream {
 public:
  explicit SeekingStream(SeekableBytes& bytes, uint64_t begin = 0, uint64_t end = UINT64_MAX)
      : bytes_(bytes), position_(begin), end_(std::min(end, bytes.size())) {}

  size_t read(std::span<char> buffer) override;

  uint64_t position() const { return position_; }
  uint64_t end() const { return end_; }
  void seek(uint64_t position) { position_ = position; }

 private:
  SeekableBytes& bytes_;
  uint64_t position_;
  uint64_t end_;
};

/// Thrown to unwind work that nobody waits for any more.
struct Interrupted : std::exception {};

class MemoryStream final : public ByteStream, SeekableBytes {
 public:
  explicit MemoryStream(std::string_view bytes) : all_(bytes), rest_(bytes) {}

  size_t read(std::span<char> buffer) override;
  SeekableBytes* seekable() override { return this; }

 private:
  uint64_t size() const override { return all_.size(); }
  size_t read_at(uint64_t offset, std::span<char> buffer) override;

  std::string_view all_;
  std::string_view rest_;
};

class FileStream final : public ByteStream, SeekableBytes {
 public:
  /// `-` is standard input. Once `stop` is set, a read throws Interrupted, also one that is waiting.
  FileStream(const std::filesystem::path& path, std::string name, const std::atomic<bool>& stop);
  ~FileStream() override;
  FileStream(const FileStream&) = delete;
  FileStream& operator=(const FileStream&) = delete;

  size_t read(std::span<char> buffer) override;
  SeekableBytes* seekable() override { return can_seek_ ? this : nullptr; }

  /// 0 for a pipe.
  uint64_t size() const override { return size_; }

  /// Safe to call while another thread reads.
  uint64_t bytes_read() const { return bytes_read_.load(std::memory_order_relaxed); }

 private:
  size_t read_at(uint64_t offset, std::span<char> buffer) override;
  void wait_until_readable() const;
  [[noreturn]] void fail(int error) const;

  std::string name_;
  const std::atomic<bool>& stop_;
  int descriptor_;
  bool is_regular_ = false;
  bool can_seek_ = false;
  uint64_t size_ = 0;
  std::atomic<uint64_t> bytes_read_ = 0;
};

/// Shows the first bytes of a stream without using them up.
class PeekStream final : public ByteStream {
 public:
  static constexpr size_t kHeadBytes = 512;

  explicit PeekStream(ByteStream& inner);

  /// Shorter than kHeadBytes only if the stream is.
  std::string_view head() const { return head_; }

  size_t read(std::span<char> buffer) override;
  SeekableBytes* seekable() override { return inner_.seekable(); }

 private:
  ByteStream& inner_;
  std::string head_;
  size_t given_ = 0;
};

/// Reads `inner` ahead on a thread of its own. `inner` must not block for good.
std::unique_ptr<ByteStream> read_ahead(ByteStream& inner);

/// Passes over `limit` bytes, or all that are left.
void drain(ByteStream& stream, uint64_t limit = UINT64_MAX);

}  // namespace xylem::formats
