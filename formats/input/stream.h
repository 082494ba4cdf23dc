// Bytes that are read once, front to back. Files, decompressors and archive members are stacked from these.
#pragma once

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

class ByteStream {
 public:
  virtual ~ByteStream() = default;

  /// Fills the front of `buffer`, and returns 0 only at a clean end. Throws InputError at any other.
  virtual size_t read(std::span<char> buffer) = 0;
};

/// Thrown to unwind work that nobody waits for any more.
struct Interrupted : std::exception {};

class MemoryStream final : public ByteStream {
 public:
  explicit MemoryStream(std::string_view bytes) : rest_(bytes) {}

  size_t read(std::span<char> buffer) override;

 private:
  std::string_view rest_;
};

class FileStream final : public ByteStream {
 public:
  /// `-` is standard input. Once `stop` is set, a read throws Interrupted, also one that is waiting.
  FileStream(const std::filesystem::path& path, std::string name, const std::atomic<bool>& stop);
  ~FileStream() override;
  FileStream(const FileStream&) = delete;
  FileStream& operator=(const FileStream&) = delete;

  size_t read(std::span<char> buffer) override;

  /// 0 for a pipe.
  uint64_t size() const { return size_; }

  /// Safe to call while another thread reads.
  uint64_t bytes_read() const { return bytes_read_.load(std::memory_order_relaxed); }

 private:
  void wait_until_readable() const;
  [[noreturn]] void fail(int error) const;

  std::string name_;
  const std::atomic<bool>& stop_;
  int descriptor_;
  bool is_regular_ = false;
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

 private:
  ByteStream& inner_;
  std::string head_;
  size_t given_ = 0;
};

/// Reads `inner` ahead on a thread of its own. `inner` must not block for good.
std::unique_ptr<ByteStream> read_ahead(ByteStream& inner);

/// Reads on for up to `limit` bytes, for the errors that this brings out.
void drain(ByteStream& stream, uint64_t limit = UINT64_MAX);

}  // namespace xylem::formats
