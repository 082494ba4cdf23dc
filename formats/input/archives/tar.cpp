// tar has no directory, and is read as a stream.
#include <algorithm>
#include <charconv>

#include "formats/input/archives/archive_reader.h"

namespace xylem::formats {
namespace {

constexpr size_t kTarBlock = 512;

/// Counts the zeros at the end of a stream. libarchive stops at the last member, and would miss a lost end.
class ZeroCounter final : public ByteStream {
 public:
  explicit ZeroCounter(ByteStream& inner) : inner_(inner) {}

  size_t read(std::span<char> buffer) override {
    const size_t size = inner_.read(buffer);
    const size_t last = std::string_view(buffer.data(), size).find_last_not_of('\0');
    zeros_ = last == std::string_view::npos ? zeros_ + size : size - last - 1;
    return size;
  }

  uint64_t zeros() const { return zeros_; }

 private:
  ByteStream& inner_;
  uint64_t zeros_ = 0;
};

class TarReader final : public ArchiveReader {
 public:
  TarReader(ByteStream& input, const std::string& file_name)
      : ArchiveReader("tar", file_name), counter_(input) {
    archive_read_support_format_tar(handle());
    archive_read_set_format_option(handle(), "tar", "read_concatenated_archives", "1");
    start(counter_);
  }

 private:
  void check_end(uint64_t /*entries*/) override {
    drain(counter_);
    if (counter_.zeros() < kTarBlock) fail_at_end();
  }

  ZeroCounter counter_;
};

}  // namespace

bool is_tar_header(std::string_view block) {
  // XML may have the word or the digits in those places too, but has no zero byte.
  if (block.size() != kTarBlock || block.back() != '\0') return false;
  if (block.substr(257, 5) == "ustar") return true;

  // The oldest kind has no magic word, only the sum of its bytes in octal. The sum's own field counts as
  // blanks.
  std::string_view field = block.substr(148, 8);
  size_t sum = field.size() * ' ';
  for (const char c : block) sum += static_cast<uint8_t>(c);
  for (const char c : field) sum -= static_cast<uint8_t>(c);
  field.remove_prefix(std::min(field.find_first_not_of(' '), field.size()));
  size_t written = 0;
  const char* const end = std::from_chars(field.data(), field.data() + field.size(), written, 8).ptr;
  return end != field.data() && written == sum;
}

std::unique_ptr<Archive> open_tar(ByteStream& input, const std::string& file_name) {
  return std::make_unique<TarReader>(input, file_name);
}

}  // namespace xylem::formats
