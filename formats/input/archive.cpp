#include "formats/input/archive.h"

#include <archive.h>
#include <archive_entry.h>

#include <cerrno>
#include <clocale>
#include <vector>

#include "formats/input/compression.h"

namespace xylem::formats {
namespace {

constexpr size_t kReadBytes = size_t{1} << 16;
constexpr size_t kTarBlock = 512;
constexpr std::string_view kZipEntry = "PK\3\4";
constexpr std::string_view kZipEnd = "PK\5\6";
constexpr size_t kZipEndBytes = 22;
constexpr size_t kTailBytes = kZipEndBytes + 0xFFFF;  // the end record and its longest comment

/// libarchive gives names in the thread's locale, and none that this cannot express.
class Utf8Locale {
 public:
  Utf8Locale() {
    static const locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
    previous_ = uselocale(utf8);
  }
  ~Utf8Locale() { uselocale(previous_); }
  Utf8Locale(const Utf8Locale&) = delete;
  Utf8Locale& operator=(const Utf8Locale&) = delete;

 private:
  locale_t previous_;
};

/// Remembers how a stream ends. A streaming reader stops at the last member, and would miss a lost end.
class TailStream final : public ByteStream {
 public:
  explicit TailStream(ByteStream& inner) : inner_(inner) {}

  size_t read(std::span<char> buffer) override {
    const size_t size = inner_.read(buffer);
    if (tail_.size() > 4 * kTailBytes) tail_.erase(0, tail_.size() - kTailBytes);
    tail_.append(buffer.data(), size);
    return size;
  }

  std::string_view tail() const { return tail_; }

 private:
  ByteStream& inner_;
  std::string tail_;
};

bool ends_like_tar(std::string_view tail) {
  return tail.size() >= kTarBlock && tail.find_first_not_of('\0', tail.size() - kTarBlock) == tail.npos;
}

/// The count of entries matters too: the reader passes over a damaged header without a word.
bool ends_like_zip(std::string_view tail, uint64_t entries) {
  const size_t at = tail.rfind(kZipEnd);
  if (at == tail.npos || tail.size() - at < kZipEndBytes) return false;
  const auto field = [&](size_t offset) {
    return static_cast<unsigned char>(tail[at + offset]) +
           256U * static_cast<unsigned char>(tail[at + offset + 1]);
  };
  return tail.size() - at >= kZipEndBytes + field(20) &&
         (field(10) == 0xFFFF || field(10) == entries % 0x10000);
}

std::string relative_name(std::string_view path) {
  while (path.starts_with('/') || path.starts_with("./")) path.remove_prefix(1);
  return std::string(path);
}

class LibArchive final : public Archive {
 public:
  LibArchive(ByteStream& input, bool is_zip, std::string file_name)
      : input_(input), is_zip_(is_zip), file_name_(std::move(file_name)) {
    if (!handle_) throw std::bad_alloc();
    if (is_zip) {
      archive_read_support_format_zip_streamable(handle_.get());
    } else {
      archive_read_support_format_tar(handle_.get());
      archive_read_set_format_option(handle_.get(), "tar", "read_concatenated_archives", "1");
    }
    if (archive_read_open(handle_.get(), this, nullptr, supply, nullptr) != ARCHIVE_OK) fail();
  }

  std::optional<Member> next() override {
    const Utf8Locale locale;
    for (;; ++entries_) {
      archive_entry* entry = nullptr;
      const int status = archive_read_next_header(handle_.get(), &entry);
      if (status == ARCHIVE_EOF) break;
      if ((status != ARCHIVE_OK && status != ARCHIVE_WARN) || archive_entry_pathname(entry) == nullptr)
        fail();
      if (archive_entry_filetype(entry) == AE_IFDIR) continue;
      ++entries_;
      is_encrypted_ = archive_entry_is_encrypted(entry) != 0;
      return Member{relative_name(archive_entry_pathname(entry)),
                    archive_entry_filetype(entry) == AE_IFREG && archive_entry_hardlink(entry) == nullptr};
    }
    drain(input_);
    if (is_zip_ ? !ends_like_zip(input_.tail(), entries_) : !ends_like_tar(input_.tail())) {
      throw damaged_container(file_name_, format(), "its end is missing, or does not match its members");
    }
    return std::nullopt;
  }

  size_t read(std::span<char> buffer) override {
    const la_ssize_t size = archive_read_data(handle_.get(), buffer.data(), buffer.size());
    if (size < 0) fail();
    return static_cast<size_t>(size);
  }

 private:
  static la_ssize_t supply(archive* handle, void* user_data, const void** block) {
    auto* self = static_cast<LibArchive*>(user_data);
    try {
      *block = self->buffer_.data();
      return static_cast<la_ssize_t>(self->input_.read(self->buffer_));
    } catch (...) {
      self->failure_ = std::current_exception();
      archive_set_error(handle, EIO, "cannot read");
      return ARCHIVE_FATAL;
    }
  }

  std::string_view format() const { return is_zip_ ? "zip" : "tar"; }

  [[noreturn]] void fail() const {
    if (failure_) std::rethrow_exception(failure_);
    if (is_encrypted_) {
      throw InputError(InputError::Kind::malformed, {file_name_},
                       "the archive is encrypted; unpack it first");
    }
    const char* detail = archive_error_string(handle_.get());
    const std::string_view text = detail == nullptr ? "" : detail;
    throw damaged_container(file_name_, format(), text.substr(0, text.find('\n')));
  }

  TailStream input_;
  bool is_zip_;
  std::string file_name_;
  std::vector<char> buffer_ = std::vector<char>(kReadBytes);
  std::unique_ptr<archive, decltype(&archive_read_free)> handle_{archive_read_new(), archive_read_free};
  std::exception_ptr failure_;
  uint64_t entries_ = 0;
  bool is_encrypted_ = false;
};

}  // namespace

std::unique_ptr<Archive> Archive::open(PeekStream& input, const std::string& file_name) {
  const std::string_view head = input.head();
  const bool is_zip = head.starts_with(kZipEntry) || head.starts_with(kZipEnd);
  // XML may have the word in that place too, but has no zero byte.
  const bool is_tar = head.size() == kTarBlock && head.substr(257, 5) == "ustar" && head.back() == '\0';
  if (!is_zip && !is_tar) return nullptr;
  return std::make_unique<LibArchive>(input, is_zip, file_name);
}

}  // namespace xylem::formats
