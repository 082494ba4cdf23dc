// Checked access to the bytes of a file: each page is compared with its checksum when it is first used.
#pragma once

#include <atomic>
#include <cstdint>
#include <cstdlib>
#include <memory>
#include <string>
#include <string_view>

#include "indexfmt/codec/bytes.h"

namespace xylem::indexfmt {

inline constexpr size_t kPageSize = 4096;

uint32_t page_checksum(std::string_view page, uint64_t number);

/// Safe to use from several threads.
class CheckedBytes {
 public:
  /// `checksums` has four bytes for each page of `body`. Both must outlive this object.
  CheckedBytes(std::string name, std::string_view body, std::string_view checksums);

  const std::string& name() const { return name_; }
  uint64_t size() const { return body_.size(); }

  /// The range must lie inside the body.
  std::string_view read(uint64_t offset, uint64_t size) const {
    for (uint64_t page = offset / kPageSize; page * kPageSize < offset + size; ++page) {
      if (std::atomic_ref(checked_[page]).load(std::memory_order_relaxed) == 0) check(page);
    }
    return {body_.data() + offset, size};
  }

 private:
  void check(uint64_t page) const;

  std::string name_;
  std::string_view body_;
  std::string_view checksums_;
  // From calloc, whose untouched pages cost nothing: opening does not grow with the file.
  std::unique_ptr<uint8_t[], decltype(&std::free)> checked_;
};

/// A stretch of a file. Reading outside it is reported as damage, so offsets from the file need no other
/// check.
class Region {
 public:
  Region() = default;
  explicit Region(const CheckedBytes& file) : file_(&file), size_(file.size()) {}

  uint64_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  uint64_t file_offset() const { return offset_; }
  const char* origin() const { return file_ != nullptr ? file_->name().c_str() : "the index"; }

  void require(bool condition, const char* what) const {
    if (!condition) [[unlikely]] {
      throw_damaged(origin(), what);
    }
  }

  Region slice(uint64_t offset, uint64_t size) const {
    require(offset <= size_ && size <= size_ - offset, "an offset points outside its section");
    Region part = *this;
    part.offset_ += offset;
    part.size_ = size;
    return part;
  }

  std::string_view read(uint64_t offset, uint64_t size) const { return slice(offset, size).read(); }
  std::string_view read() const { return empty() ? std::string_view() : file_->read(offset_, size_); }
  ByteReader reader(uint64_t offset, uint64_t size) const { return {read(offset, size), origin()}; }
  ByteReader reader() const { return {read(), origin()}; }

 private:
  const CheckedBytes* file_ = nullptr;
  uint64_t offset_ = 0;
  uint64_t size_ = 0;
};

}  // namespace xylem::indexfmt
