#include "indexfmt/segment/region.h"

#include <fmt/core.h>

#include <new>
#include <utility>

#include "indexfmt/codec/hash.h"

namespace xylem::indexfmt {

uint32_t page_checksum(std::string_view page, uint64_t number) {
  // Adding the number exposes a page that was written, with its checksum, to the wrong place.
  return static_cast<uint32_t>(hash(page) + number);
}

CheckedBytes::CheckedBytes(std::string name, std::string_view body, std::string_view checksums)
    : name_(std::move(name)),
      body_(body),
      checksums_(checksums),
      checked_(static_cast<uint8_t*>(std::calloc(body.size() / kPageSize + 1, 1)), std::free) {
  if (!checked_) throw std::bad_alloc();
  if (checksums.size() != 4 * divide_up(body.size(), kPageSize))
    throw_damaged(name_, "it has the wrong size");
}

void CheckedBytes::check(uint64_t page) const {
  if (page_checksum(body_.substr(page * kPageSize, kPageSize), page) !=
      load<uint32_t>(&checksums_[4 * page])) {
    throw_damaged(name_, fmt::format("the page at byte {} fails its checksum", page * kPageSize));
  }
  std::atomic_ref(checked_[page]).store(1, std::memory_order_relaxed);
}

}  // namespace xylem::indexfmt
