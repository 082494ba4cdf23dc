#include "reader/storage/segment_file.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <boost/interprocess/mapped_region.hpp>
#include <cerrno>
#include <cstring>
#include <utility>

#include "xylem/error.h"

namespace xylem::reader {

using namespace indexfmt;

namespace {

namespace ipc = boost::interprocess;

struct Descriptor {
  int number;
  ipc::mapping_handle_t get_mapping_handle() const { return {number, false}; }
};

[[noreturn]] void throw_unreadable(std::string_view name, std::string_view cause) {
  throw Error(ErrorCode::io, fmt::format("cannot read {}: {}", name, cause));
}

Mapping map(int descriptor, uint64_t offset, uint64_t size, std::string_view name) {
  struct stat status {};
  if (fstat(descriptor, &status) != 0) throw_unreadable(name, std::strerror(errno));
  if (!S_ISREG(status.st_mode)) {
    throw Error(ErrorCode::not_an_index, fmt::format("{} is not an index: it is no regular file", name));
  }
  const auto file_size = static_cast<uint64_t>(status.st_size);
  if (offset > file_size || size > file_size - offset) throw_damaged(name, "it is cut short");
  if (size == 0) size = file_size - offset;
  if (size == 0) return {};
  try {
    auto region = std::make_shared<const ipc::mapped_region>(Descriptor{descriptor}, ipc::read_only,
                                                             static_cast<ipc::offset_t>(offset), size);
    return {{static_cast<const char*>(region->get_address()), size}, region, true};
  } catch (const ipc::interprocess_exception& error) {
    throw_unreadable(name, error.what());
  }
}

}  // namespace

std::optional<Mapping> map_file(const std::filesystem::path& path) {
  // Without O_NONBLOCK, opening a named pipe would wait for a writer.
  int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (descriptor < 0 && (errno == ENOENT || errno == ENOTDIR)) return std::nullopt;
  if (descriptor < 0) throw_unreadable(path.native(), std::strerror(errno));
  const std::unique_ptr<int, void (*)(const int*)> closer(&descriptor,
                                                          [](const int* number) { close(*number); });
  return map(descriptor, 0, 0, path.native());
}

Mapping map_descriptor(int descriptor, uint64_t offset, uint64_t size) {
  return map(descriptor, offset, size, fmt::format("descriptor {}", descriptor));
}

SegmentFile::SegmentFile(std::string name, const SegmentInfo& info, std::optional<Mapping> mapping)
    : name_(std::move(name)), info_(info), mapping_(std::move(mapping)) {}

const Segment& SegmentFile::segment() const {
  if (is_open_) return *segment_;
  const std::lock_guard lock(mutex_);
  if (is_open_) return *segment_;
  if (!mapping_) throw_damaged(name_, "it is missing");
  if (bytes().size() != info_.size) {
    throw_damaged(name_, fmt::format("it has {} bytes instead of {}", bytes().size(), info_.size));
  }
  Segment segment(name_, bytes());
  if (segment.digest() != info_.digest || segment.coverage() != info_.coverage) {
    throw_damaged(name_, "it is not the file that the manifest describes");
  }
  segment_.emplace(std::move(segment));
  is_open_ = true;
  return *segment_;
}

void SegmentFile::release_pages() const {
  if (!mapping_ || !mapping_->is_file) return;
  const size_t into_page = reinterpret_cast<uintptr_t>(bytes().data()) % ipc::mapped_region::get_page_size();
  // Boost's `advise` calls posix_madvise, for which glibc ignores this advice.
  madvise(const_cast<char*>(bytes().data()) - into_page, bytes().size() + into_page, MADV_DONTNEED);
}

}  // namespace xylem::reader
