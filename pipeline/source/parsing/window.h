// The bytes of a file that parsing still needs. It ties each place in the decoded text to the original bytes
// and to a line and column.
#pragma once

#include <cassert>
#include <cstdint>
#include <exception>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "formats/error.h"
#include "formats/input/stream.h"
#include "formats/text/transcoder.h"

namespace xylem::pipeline {

/// A sliding view of a stream, both as UTF-8 ("text") and as it came ("source"). Offsets count text bytes
/// from the start of the stream. All from the cursor on stays in view; views last until more is read.
class Window {
 public:
  struct Position {
    uint64_t text = 0;
    uint64_t source = 0;
  };

  /// Starts on a stream, as UTF-8. The buffers of the one before are used again.
  void open(formats::ByteStream& stream, std::string file_name);

  /// Reads all from the cursor on in another encoding. REQUIRES: no position is held.
  void set_encoding(const std::string& encoding);
  const std::string& encoding() const { return encoding_; }

  uint64_t cursor() const { return cursor_.text; }
  Position position() const { return cursor_; }
  uint64_t begin() const { return base_.text; }
  uint64_t end() const { return base_.text + text_.size(); }

  /// REQUIRES: both lie in view.
  std::string_view text(uint64_t from, uint64_t to) const {
    assert(begin() <= from && from <= to && to <= end());
    return text_.substr(from - begin(), to - from);
  }

  /// All text in view from `offset` on, after reading until that is `size` bytes or the stream ends.
  std::string_view text_at(uint64_t offset, size_t size = 0);

  /// The same for the source, at the cursor.
  std::string_view source_ahead(size_t size);

  /// The offset of `needle`, reading on for up to `limit` bytes.
  std::optional<uint64_t> find(std::string_view needle, uint64_t from, uint64_t limit);

  /// Brings more text into view, or returns false at the end. Throws what the stream throws.
  bool read_more();

  /// The same for text that is not needed yet: an error of the stream waits until it is.
  bool read_ahead();

  /// Whether the text in view reaches the stream's clean end.
  bool is_complete() const { return ended_ && !failure_ && (!decoder_ || decoded_ == source_end()); }

  /// Whether an error of the stream has been thrown. Nothing can be read after that.
  bool is_broken() const { return broken_; }

  /// Throws an error of the stream that lies beyond the text in view, if there has been one.
  void throw_if_damaged();

  /// Moves the cursor on to `offset`, a character boundary, and returns the source that it passed.
  /// REQUIRES: `offset` lies in view, and not before the cursor.
  std::string_view take(uint64_t offset) {
    std::string_view source = text(cursor_.text, offset);
    if (decoder_) source = source_of(source);
    cursor_ = {offset, cursor_.source + source.size()};
    return source;
  }

  /// Keeps an earlier position in view, until `release` or `rewind`.
  void hold(Position position) {
    assert(begin() <= position.text && position.text <= cursor());
    held_ = position;
  }
  void release() { held_.reset(); }
  void rewind();

  /// Columns count characters. REQUIRES: `offset` lies in view.
  uint64_t line_at(uint64_t offset);
  formats::Place place_at(uint64_t offset);

  const std::string& file_name() const { return file_name_; }

 private:
  struct Column {
    uint64_t offset = 0;
    uint64_t number = 1;
  };

  uint64_t source_end() const { return base_.source + source_size_; }
  std::string_view source_from(uint64_t offset) const;
  std::string_view source_of(std::string_view text);
  bool read_source();
  void discard_before(Position position);
  void update_text();
  uint64_t count_line_ends(uint64_t from, uint64_t to) const;

  formats::ByteStream* stream_ = nullptr;
  std::string file_name_;
  std::exception_ptr failure_;  ///< thrown only once the bytes before it are used up
  bool ended_ = false;
  bool broken_ = false;

  std::string source_buffer_;  ///< its size is the capacity, which spares clearing it for each read
  size_t source_size_ = 0;
  std::string text_buffer_;  ///< unused for UTF-8, where the text is the source
  std::string_view text_;

  std::string encoding_;
  std::unique_ptr<formats::Decoder> decoder_;   ///< stands at `decoded_`
  std::unique_ptr<formats::Decoder> measurer_;  ///< stands at the cursor
  uint64_t decoded_ = 0;

  Position base_;  ///< of the buffers' first bytes
  Position cursor_;
  std::optional<Position> held_;

  Column base_column_;
  Column last_column_;    ///< the last one asked for, so that errors on one long line cost linear time
  uint64_t counted_ = 0;  ///< lines are counted only when asked for; this offset is on `line_`
  uint64_t line_ = 1;
};

}  // namespace xylem::pipeline
