#include "formats/text/transcoder.h"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cassert>
#include <cerrno>
#include <cstdint>
#include <map>
#include <mutex>

#include "formats/text/encoding.h"

namespace xylem::formats {
namespace {

constexpr size_t kScratchBytes = 8192;

class Iconv {
 public:
  Iconv(const std::string& from, const std::string& to) : handle_(iconv_open(to.c_str(), from.c_str())) {}
  ~Iconv() {
    if (is_open()) iconv_close(handle_);
  }
  Iconv(const Iconv&) = delete;
  Iconv& operator=(const Iconv&) = delete;

  bool is_open() const { return reinterpret_cast<intptr_t>(handle_) != -1; }

  /// Converts from the front of `in` until `room` bytes are appended to `out`. Returns errno, or 0.
  int convert(std::string_view& in, std::string& out, size_t room = kScratchBytes) {
    assert(is_open());
    char* next = const_cast<char*>(in.data());
    size_t left = in.size();
    const int error = call(&next, &left, out, std::min(room, kScratchBytes));
    in.remove_prefix(in.size() - left);
    return error;
  }

  /// Gives up a character that was held back in case an accent follows, and returns to the initial state.
  void flush(std::string& out) { call(nullptr, nullptr, out, kScratchBytes); }

 private:
  int call(char** in, size_t* in_left, std::string& out, size_t room) {
    std::array<char, kScratchBytes> scratch;
    char* next = scratch.data();
    const int error = iconv(handle_, in, in_left, &next, &room) == static_cast<size_t>(-1) ? errno : 0;
    out.append(scratch.data(), static_cast<size_t>(next - scratch.data()));
    return error;
  }

  iconv_t handle_;
};

bool begins_character(char c) { return (c & 0xC0) != 0x80; }

using ByteTable = std::array<std::string, 256>;

/// What each byte means, if the encoding has one byte a character.
std::optional<ByteTable> make_byte_table(const std::string& encoding) {
  Iconv iconv(encoding, "UTF-8");
  if (!iconv.is_open()) return std::nullopt;
  ByteTable table;
  for (size_t value = 0; value < table.size(); ++value) {
    const char byte = static_cast<char>(value);
    std::string_view in(&byte, 1);
    std::string& text = table[value];
    const int error = iconv.convert(in, text);
    iconv.flush(text);
    if (error == EILSEQ) {
      // Browsers read the five holes of windows-1252 as in Latin-1, for which it stands in.
      text = encoding == "CP1252" ? std::string{'\xC2', byte} : std::string{kUndecodable};
    } else if (error != 0 || std::count_if(text.begin(), text.end(), begins_character) != 1) {
      return std::nullopt;
    }
  }
  return table;
}

const ByteTable* find_byte_table(const std::string& encoding) {
  static std::mutex mutex;
  static std::map<std::string, std::optional<ByteTable>> tables;
  const std::lock_guard lock(mutex);
  const auto [entry, is_new] = tables.try_emplace(encoding);
  if (is_new) entry->second = make_byte_table(encoding);
  return entry->second ? &*entry->second : nullptr;
}

/// A table is faster than iconv, and does not merge letters with accents, which would blur the offsets.
class SingleByteDecoder final : public Decoder {
 public:
  explicit SingleByteDecoder(const ByteTable& table) : table_(table) {
    for (size_t value = 0; value < table.size(); ++value) {
      unchanged_[value] = table[value].size() == 1 && table[value][0] == static_cast<char>(value);
    }
  }

  size_t decode(std::string_view bytes, bool /*at_end*/, std::string& out) override {
    size_t copied = 0;
    for (size_t at = 0; at < bytes.size(); ++at) {
      const auto byte = static_cast<unsigned char>(bytes[at]);
      if (unchanged_[byte]) continue;
      out.append(bytes.substr(copied, at - copied)).append(table_[byte]);
      copied = at + 1;
    }
    out.append(bytes.substr(copied));
    return bytes.size();
  }

  size_t measure(std::string_view /*bytes*/, std::string_view text) override {
    if (is_ascii(text)) return text.size();
    return static_cast<size_t>(std::count_if(text.begin(), text.end(), begins_character));
  }

 private:
  const ByteTable& table_;
  std::array<bool, 256> unchanged_{};
};

class MultiByteDecoder final : public Decoder {
 public:
  explicit MultiByteDecoder(const std::string& encoding)
      : iconv_(encoding, "UTF-8"), unit_(code_unit_size(encoding)), shifts_(has_shift_state(encoding)) {}

  bool is_open() const { return iconv_.is_open(); }

  size_t decode(std::string_view bytes, bool at_end, std::string& out) override {
    std::string_view rest = bytes;
    while (!rest.empty()) {
      if (!step(rest, kScratchBytes / 4, kScratchBytes, at_end, out)) break;
    }
    return bytes.size() - rest.size();
  }

  size_t measure(std::string_view bytes, std::string_view text) override {
    if (unit_ > 1) return std::min(bytes.size(), count_units(text) * unit_);
    if (!shifts_ && is_ascii(text) && bytes.starts_with(text)) return text.size();
    // Decode again, into exactly the room that `text` takes.
    std::string_view rest = bytes;
    for (size_t room = text.size(); room > 0; room -= scratch_.size()) {
      const size_t before = rest.size();
      scratch_.clear();
      step(rest, std::min(room, kScratchBytes / 4) + kLongestSequence, room, true, scratch_);
      if (rest.size() == before && scratch_.empty()) break;
    }
    return bytes.size() - rest.size();
  }

 private:
  static constexpr size_t kLongestSequence = 16;

  /// Converts at most `take` bytes, as glibc works through all that it is given, whatever the room. Returns
  /// false if `rest` is an incomplete character that may yet be completed.
  bool step(std::string_view& rest, size_t take, size_t room, bool at_end, std::string& out) {
    std::string_view in = rest.substr(0, take);
    const size_t offered = in.size();
    const size_t written = out.size();
    const int error = iconv_.convert(in, out, room);
    const bool is_cut_short = error == EINVAL && offered == rest.size();
    rest.remove_prefix(offered - in.size());
    if (is_cut_short && !at_end) return false;
    if ((error == EILSEQ || is_cut_short) && out.size() - written < room) {
      out.push_back(kUndecodable);
      rest.remove_prefix(std::min(unit_, rest.size()));
    }
    return true;
  }

  size_t count_units(std::string_view text) const {
    size_t units = 0;
    for (const char c : text) {
      const bool is_surrogate_pair = unit_ == 2 && (c & 0xF8) == 0xF0;
      units += is_surrogate_pair ? 2 : begins_character(c) ? 1 : 0;
    }
    return units;
  }

  Iconv iconv_;
  size_t unit_;
  bool shifts_;
  std::string scratch_;
};

}  // namespace

std::unique_ptr<Decoder> Decoder::open(const std::string& encoding) {
  if (const ByteTable* table = find_byte_table(encoding)) return std::make_unique<SingleByteDecoder>(*table);
  auto decoder = std::make_unique<MultiByteDecoder>(encoding);
  if (!decoder->is_open()) return nullptr;
  return decoder;
}

InputError missing_encoding(const std::string& encoding, const Place& place) {
  return {InputError::Kind::io, place,
          "this system's iconv lacks the character set " + encoding +
              "; install glibc's conversion modules, which some systems call glibc-gconv-extra"};
}

std::string decode_all(std::string_view bytes, const std::string& encoding) {
  if (encoding.empty()) return std::string(bytes);
  const auto decoder = Decoder::open(encoding);
  if (!decoder) throw missing_encoding(encoding);
  std::string text;
  decoder->decode(bytes, true, text);
  return text;
}

bool has_shift_state(std::string_view encoding) {
  const auto names = {"2022", "UTF-7", "UTF7", "IBM93", "IBM-93", "CP93", "IBM13", "IBM-13", "CP139"};
  const bool is_stateless_ibm = encoding.ends_with("932");
  return !is_stateless_ibm && std::any_of(names.begin(), names.end(), [&](std::string_view name) {
    return encoding.find(name) != std::string_view::npos;
  });
}

struct Encoder::State {
  explicit State(const std::string& encoding) : iconv("UTF-8", encoding), decoder(Decoder::open(encoding)) {}

  Iconv iconv;
  std::unique_ptr<Decoder> decoder;
};

Encoder::Encoder(const std::string& encoding) : state_(std::make_unique<State>(encoding)) {
  if (!state_->iconv.is_open() || !state_->decoder) {
    throw missing_encoding(encoding);
  }
}

Encoder::~Encoder() = default;

std::optional<std::string> Encoder::encode(std::string_view text) {
  assert(find_invalid_utf8(text) == std::string_view::npos);
  std::string bytes;
  std::string_view rest = text;
  while (!rest.empty() && state_->iconv.convert(rest, bytes) == E2BIG) continue;
  state_->iconv.flush(bytes);
  std::string again;
  state_->decoder->decode(bytes, true, again);
  if (again != text) return std::nullopt;
  return bytes;
}

}  // namespace xylem::formats
