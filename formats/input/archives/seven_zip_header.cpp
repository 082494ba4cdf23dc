#include "formats/input/archives/seven_zip_header.h"

#include <lzma.h>

#include <bit>
#include <cstdlib>
#include <vector>

#include "formats/input/archives/archive_reader.h"
#include "formats/input/container_errors.h"

namespace xylem::formats {
namespace {

constexpr uint64_t kSignatureBytes = 32;

/// Enough for a million members.
constexpr uint64_t kLargestHeader = uint64_t{256} << 20;

/// The bytes that introduce the parts of a header.
enum class Section : uint8_t {
  end = 0x00,
  header = 0x01,
  archive_properties = 0x02,
  streams = 0x04,
  pack_info = 0x06,
  unpack_info = 0x07,
  sizes = 0x09,
  checksums = 0x0A,
  folders = 0x0B,
  unpacked_sizes = 0x0C,
  packed_header = 0x17,
};

struct Coder {
  static constexpr std::string_view kLzma = "\3\1\1";
  static constexpr std::string_view kLzma2 = "\x21";
  static constexpr std::string_view kPpmd = "\3\4\1";

  uint64_t dictionary_bytes() const {
    if (method == kLzma || method == kPpmd) return little_endian(properties, 1, 4);
    const uint64_t code = std::min<uint64_t>(little_endian(properties, 0, 1), 40);
    return method == kLzma2 ? (2 + code % 2) << (code / 2 + 11) : 0;
  }

  std::string_view method;
  std::string_view properties;
};

/// How some streams are packed. The sizes are those of the first.
struct Packing {
  uint64_t offset = 0;
  uint64_t packed_size = 0;
  uint64_t unpacked_size = 0;
  size_t coders = 0;
  Coder greediest;  ///< the one with the largest dictionary
};

/// Past the end of its bytes it reads zeros, and every loop ends there.
class HeaderReader {
 public:
  explicit HeaderReader(std::string_view bytes) : rest_(bytes) {}

  bool enter(Section section) {
    const bool is_there = rest_.starts_with(static_cast<char>(section));
    if (is_there) take(1);
    return is_there;
  }

  void skip_archive_properties() {
    if (!enter(Section::archive_properties)) return;
    while (byte() != 0) take(number());
  }

  Packing packing() {
    Packing packing;
    if (enter(Section::pack_info)) read_pack_info(packing);
    if (!enter(Section::unpack_info) || !enter(Section::folders)) return packing;
    const uint64_t folders = number();
    take(1);
    repeat(folders, [&] { read_folder(packing); });
    if (enter(Section::unpacked_sizes)) packing.unpacked_size = number();
    return packing;
  }

 private:
  std::string_view take(uint64_t size) {
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(taken.size());
    return taken;
  }

  uint8_t byte() { return static_cast<uint8_t>(little_endian(take(1), 0, 1)); }

  /// The leading ones of the first byte count the bytes that follow; its other bits are the highest.
  uint64_t number() {
    const uint8_t first = byte();
    const auto size = static_cast<size_t>(std::countl_one(first));
    const uint64_t low = little_endian(take(size), 0, size);
    return size >= 7 ? low : uint64_t{first & (0x7FU >> size)} << (8 * size) | low;
  }

  template <class Read>
  void repeat(uint64_t count, Read read) {
    for (; count > 0 && !rest_.empty(); --count) read();
  }

  void read_pack_info(Packing& packing) {
    packing.offset = kSignatureBytes + number();
    const uint64_t streams = number();
    if (enter(Section::sizes) && streams > 0) {
      packing.packed_size = number();
      repeat(streams - 1, [&] { number(); });
    }
    if (enter(Section::checksums)) {
      uint64_t defined = byte() != 0 ? streams : 0;
      for (const char bits : take(defined == 0 ? (streams + 7) / 8 : 0))
        defined += static_cast<uint64_t>(std::popcount(static_cast<uint8_t>(bits)));
      repeat(defined, [&] { take(4); });
    }
    enter(Section::end);
  }

  /// A folder is a graph of coders, with the pairs that bind outputs to inputs.
  void read_folder(Packing& packing) {
    constexpr uint8_t kMethodSize = 0x0F, kHasSeveralStreams = 0x10, kHasProperties = 0x20;
    uint64_t inputs = 0;
    uint64_t outputs = 0;
    repeat(number(), [&] {
      const uint8_t flags = byte();
      Coder coder{take(flags & kMethodSize)};
      inputs += (flags & kHasSeveralStreams) != 0 ? number() : 1;
      outputs += (flags & kHasSeveralStreams) != 0 ? number() : 1;
      if ((flags & kHasProperties) != 0) coder.properties = take(number());
      if (packing.coders++ == 0 || coder.dictionary_bytes() > packing.greediest.dictionary_bytes())
        packing.greediest = coder;
    });
    const uint64_t pairs = outputs - 1;
    repeat(2 * pairs + (inputs - pairs > 1 ? inputs - pairs : 0), [&] { number(); });
  }

  std::string_view rest_;
};

/// Archivers pack a header with LZMA or LZMA2. Of any other this gives nothing.
std::string unpack_header(SeekableBytes& file, const Packing& packing) {
  const Coder& coder = packing.greediest;
  if (packing.coders != 1 || (coder.method != Coder::kLzma && coder.method != Coder::kLzma2)) return {};
  lzma_filter filters[] = {{coder.method == Coder::kLzma ? LZMA_FILTER_LZMA1 : LZMA_FILTER_LZMA2, nullptr},
                           {LZMA_VLI_UNKNOWN, nullptr}};
  const auto bytes_of = [](std::string_view text) { return reinterpret_cast<const uint8_t*>(text.data()); };
  if (lzma_properties_decode(filters, nullptr, bytes_of(coder.properties), coder.properties.size()) !=
      LZMA_OK)
    return {};
  const std::unique_ptr<void, decltype(&std::free)> options(filters[0].options, std::free);
  lzma_stream stream{};
  const std::unique_ptr<lzma_stream, decltype(&lzma_end)> closer(&stream, lzma_end);
  if (lzma_raw_decoder(&stream, filters) != LZMA_OK) return {};

  const std::string packed = file.slice(packing.offset, packing.packed_size);
  std::string header(packing.unpacked_size, '\0');
  stream.next_in = bytes_of(packed);
  stream.avail_in = packed.size();
  stream.next_out = reinterpret_cast<uint8_t*>(header.data());
  stream.avail_out = header.size();
  const lzma_ret result = lzma_code(&stream, LZMA_RUN);
  return result == LZMA_OK || result == LZMA_STREAM_END ? header : std::string();
}

}  // namespace

void check_seven_zip_header(SeekableBytes& file, const std::string& file_name, uint64_t dictionary_bytes) {
  const auto check_size = [&](uint64_t size) {
    if (size <= kLargestHeader) return;
    throw InputError(InputError::Kind::limit, {file_name},
                     "the list of the archive's members is past the limit of 256 MiB; unpack it first");
  };
  const auto checked = [&](const Packing& packing) {
    check_dictionary(file_name, "7z", packing.greediest.dictionary_bytes(), dictionary_bytes);
    return packing;
  };

  const std::string signature = file.slice(0, kSignatureBytes);
  const uint64_t offset = little_endian(signature, 12, 8);
  const uint64_t size = little_endian(signature, 20, 8);
  if (offset > file.size() || size > file.size() || kSignatureBytes + offset + size > file.size())
    throw damaged_container(file_name, "7z",
                            "its end is missing; the parts of a split archive must be joined");
  check_size(size);
  std::string header = file.slice(kSignatureBytes + offset, size);
  if (HeaderReader outer(header); outer.enter(Section::packed_header)) {
    const Packing packing = checked(outer.packing());
    check_size(std::max(packing.packed_size, packing.unpacked_size));
    header = unpack_header(file, packing);
  }
  HeaderReader reader(header);
  if (!reader.enter(Section::header)) return;
  reader.skip_archive_properties();
  if (reader.enter(Section::streams)) checked(reader.packing());
}

}  // namespace xylem::formats
