#include "formats/input/spool.h"

#include <fcntl.h>
#include <fmt/core.h>

#include <cstdlib>
#include <system_error>
#include <vector>

namespace xylem::formats {
namespace {

constexpr size_t kSpooledInMemory = size_t{2} << 20;

}  // namespace

Spool::Spool(ByteStream& stream, const std::filesystem::path& folder, std::string file_name)
    : folder_(folder), file_name_(std::move(file_name)) {
  std::vector<char> buffer(kStreamBufferBytes);
  while (const size_t size = stream.read(buffer)) {
    memory_.append(buffer.data(), size);
    size_ += size;
    if (size_ > kSpooledInMemory) move_to_file();
  }
}

void Spool::move_to_file() {
  if (!file_.valid()) {
    std::error_code error;
    if (folder_.empty()) folder_ = std::filesystem::temp_directory_path(error);
    file_ = open_nameless_file(folder_);
  }
  if (!file_.valid() || !write_all(file_.get(), memory_)) fail();
  memory_.clear();
}

size_t Spool::read_at(uint64_t offset, std::span<char> buffer) {
  if (offset >= size_) return 0;
  if (!file_.valid()) return memory_.copy(buffer.data(), buffer.size(), offset);
  const ssize_t size = pread(file_.get(), buffer.data(), buffer.size(), static_cast<off_t>(offset));
  if (size < 0) fail();
  return static_cast<size_t>(size);
}

void Spool::fail() const {
  const std::string cause = std::generic_category().message(errno);
  throw InputError(InputError::Kind::io, {file_name_},
                   fmt::format("cannot keep a temporary copy in {}: {}; free some space, or unpack it first",
                               folder_.native(), cause));
}

}  // namespace xylem::formats
