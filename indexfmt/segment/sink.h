// The output that all writers of the format append to.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <utility>

namespace xylem::indexfmt {

/// Where a section is written: into memory, or through a buffer to `drain`.
class Sink {
 public:
  using Drain = std::function<void(std::string_view)>;

  Sink() = default;
  explicit Sink(Drain drain) : drain_(std::move(drain)) {}

  /// The offset, within the section, of the next byte.
  uint64_t size() const { return drained_ + buffer_.size(); }

  void append(std::string_view bytes) {
    if (drain_ && buffer_.size() + bytes.size() >= kBufferBytes) {
      flush();
      if (bytes.size() >= kBufferBytes) return pass_on(bytes);
    }
    buffer_.append(bytes);
  }

  /// Only with a drain.
  void flush() {
    if (!buffer_.empty()) pass_on(buffer_);
    buffer_.clear();
  }

  /// Only without a drain.
  std::string_view bytes() const { return buffer_; }

 private:
  static constexpr size_t kBufferBytes = size_t{1} << 18;

  void pass_on(std::string_view bytes) {
    drain_(bytes);
    drained_ += bytes.size();
  }

  Drain drain_;
  std::string buffer_;
  uint64_t drained_ = 0;
};

}  // namespace xylem::indexfmt
