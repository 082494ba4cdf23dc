#include "formats/input/archives/archive_reader.h"

#include <archive_entry.h>
#include <langinfo.h>

#include <cassert>
#include <cerrno>
#include <clocale>
#include <cstdio>
#include <cstdlib>

#include "formats/input/container_errors.h"

namespace xylem::formats {
namespace {

/// libarchive gives names in the thread's locale, and none that this cannot express.
class Utf8Locale {
 public:
  Utf8Locale() {
    static const locale_t utf8 = load();
    previous_ = uselocale(utf8);
  }
  ~Utf8Locale() { uselocale(previous_); }
  Utf8Locale(const Utf8Locale&) = delete;
  Utf8Locale& operator=(const Utf8Locale&) = delete;

 private:
  /// Null, which leaves the thread's locale as it is, if the system has none or the program needs none.
  static locale_t load() {
    if (std::string_view(nl_langinfo(CODESET)) == "UTF-8" && MB_CUR_MAX == 1) return nullptr;
    const locale_t neutral = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
    return neutral != nullptr ? neutral : newlocale(LC_CTYPE_MASK, "en_US.UTF-8", nullptr);
  }

  locale_t previous_;
};

std::string relative_name(const char* written) {
  std::string_view path = written == nullptr ? "" : written;
  while (path.starts_with('/') || path.starts_with("./")) path.remove_prefix(1);
  return std::string(path);
}

/// The method that a message of libarchive says it lacks, or nothing. It has no error code for that.
std::string lacking_method(std::string_view message) {
  constexpr std::pair<std::string_view, std::string_view> kNames[] = {
      {"deflation-64-bit", "Deflate64"}, {"ID: 40109", "Deflate64"}, {"ID: 4F71101", "Zstandard"},
      {"ID: 4F71102", "Brotli"},         {"ID: 4F71104", "LZ4"},     {"many filters", "several filters"},
      {"form of BCJ2", "BCJ2"}};
  const auto after = [&](std::string_view words) {
    return message.substr(message.find(words) + words.size());
  };
  const auto says = [&](std::string_view words) { return message.find(words) != std::string_view::npos; };
  for (const auto& [words, name] : kNames) {
    if (says(words)) return std::string(name);
  }
  if (says("compression method (")) return "the method " + std::string(after("compression method "));
  return says("codec ID: ") ? "the method " + std::string(after("codec ID: ")) : "";
}

}  // namespace

ArchiveReader::ArchiveReader(std::string_view format, std::string file_name)
    : format_(format), file_name_(std::move(file_name)) {
  if (!handle_) throw std::bad_alloc();
}

void ArchiveReader::start(ByteStream& input) {
  assert(input_ == nullptr);
  input_ = &input;
  if (archive_read_open(handle(), this, nullptr, supply, nullptr) != ARCHIVE_OK) fail();
}

void ArchiveReader::start_seeking(SeekingStream& input) {
  seeking_ = &input;
  archive_read_set_seek_callback(handle(), seek);
  start(input);
}

std::optional<Archive::Member> ArchiveReader::next() {
  const Utf8Locale locale;
  archive_entry* entry = nullptr;
  for (int status = 0; (status = archive_read_next_header(handle(), &entry)) != ARCHIVE_EOF;) {
    // A zip packs a link's target like content. It is not needed, so its method may be an unknown one.
    const bool is_unread_link = status == ARCHIVE_FAILED && archive_entry_filetype(entry) == AE_IFLNK;
    if (status != ARCHIVE_OK && status != ARCHIVE_WARN && !is_unread_link) fail();
    if (archive_entry_pathname(entry) == nullptr) fail();
    ++entries_;
    if (archive_entry_filetype(entry) == AE_IFDIR) continue;
    is_encrypted_ = archive_entry_is_encrypted(entry) != 0;
    Member member{.path = relative_name(archive_entry_pathname(entry)),
                  .same_as = relative_name(archive_entry_hardlink(entry))};
    member.is_file = archive_entry_filetype(entry) == AE_IFREG && member.same_as.empty();
    complete(member, static_cast<uint64_t>(archive_entry_size(entry)));
    return member;
  }
  check_end(entries_);
  return std::nullopt;
}

size_t ArchiveReader::read(std::span<char> buffer) {
  const la_ssize_t size = archive_read_data(handle(), buffer.data(), buffer.size());
  if (size < 0) fail();
  return static_cast<size_t>(size);
}

la_ssize_t ArchiveReader::supply(archive* handle, void* self, const void** block) {
  auto& reader = *static_cast<ArchiveReader*>(self);
  try {
    *block = reader.buffer_.data();
    return static_cast<la_ssize_t>(reader.input_->read(reader.buffer_));
  } catch (...) {
    reader.failure_ = std::current_exception();
    archive_set_error(handle, EIO, "cannot read");
    return ARCHIVE_FATAL;
  }
}

la_int64_t ArchiveReader::seek(archive* /*handle*/, void* self, la_int64_t offset, int whence) {
  SeekingStream& input = *static_cast<ArchiveReader*>(self)->seeking_;
  const uint64_t origin = whence == SEEK_SET ? 0 : whence == SEEK_CUR ? input.position() : input.end();
  const uint64_t position = origin + static_cast<uint64_t>(offset);
  if (position > INT64_MAX) return ARCHIVE_FATAL;
  input.seek(position);
  return static_cast<la_int64_t>(position);
}

void ArchiveReader::fail() const {
  if (failure_) std::rethrow_exception(failure_);
  if (is_encrypted_ || archive_read_has_encrypted_entries(handle()) > 0)
    throw InputError(InputError::Kind::malformed, {file_name_}, "the archive is encrypted; unpack it first");
  const char* text = archive_error_string(handle());
  std::string_view message = text == nullptr ? "" : text;
  message = message.substr(0, message.find('\n'));
  if (const std::string method = lacking_method(message); !method.empty())
    throw unknown_method(file_name_, format_, method);
  throw damaged_container(file_name_, format_, message);
}

void ArchiveReader::fail_at_end() const {
  throw damaged_container(file_name_, format_, "its end is missing, or does not match its members");
}

uint64_t little_endian(std::string_view bytes, size_t offset, size_t size) {
  assert(size <= sizeof(uint64_t));
  uint64_t value = 0;
  for (size_t at = offset + size; at-- > offset;)
    value = value << 8 | (at < bytes.size() ? static_cast<uint8_t>(bytes[at]) : 0U);
  return value;
}

}  // namespace xylem::formats
