#include "pipeline/source/parsing/scan_ahead.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "indexfmt/text/markup.h"
#include "pipeline/source/parsing/not_found.h"

namespace xylem::pipeline {
namespace {

constexpr uint64_t kPieceBytes = uint64_t{256} << 10;
constexpr uint64_t kLargestPiece = uint64_t{4} << 20;
constexpr uint64_t kMostBytesAhead = uint64_t{4} << 20;

class PieceMarkup final : public MarkupScanner::Handler {
 public:
  bool on_markup(const Markup& item) override {
    items.push_back(item);
    return true;
  }

  std::vector<Markup> items;
};

/// Empty unless `text` is well-formed content that ends with an element.
std::vector<Markup> scan_piece(std::string_view text, uint64_t offset) {
  constexpr size_t kBytesPerItem = 16;
  PieceMarkup list;
  list.items.reserve(text.size() / kBytesPerItem);
  MarkupScanner scanner;
  scanner.restart(list, offset);
  const bool is_sound = scanner.feed(text, true) == MarkupScanner::Status::finished && !list.items.empty() &&
                        list.items.back().kind == Markup::Kind::end &&
                        list.items.back().end == offset + text.size();
  return is_sound ? std::move(list.items) : std::vector<Markup>();
}

}  // namespace

void ScanAhead::restart() {
  watch_from_ = helpers_ == 0 ? UINT64_MAX : window_.cursor() + pause_;
  least_depth_ = SIZE_MAX;
  tag_.clear();
}

/// The siblings are the shallowest elements that end within the length of a piece.
bool ScanAhead::takes_over_after(std::string_view name, size_t depth) {
  if (depth > least_depth_) return false;
  const bool is_known = std::exchange(least_depth_, depth) != SIZE_MAX;
  if (!is_known || window_.cursor() - watch_from_ < kPieceBytes) return false;
  tag_.assign("<").append(name);
  return true;
}

/// The end of the last tag before a likely sibling, at least a piece's length after `begin`.
std::optional<uint64_t> ScanAhead::cut_after(uint64_t begin, std::string_view tag) {
  for (uint64_t from = begin + kPieceBytes; from < begin + kLargestPiece;) {
    const std::string_view text = window_.text(begin, window_.end());
    const size_t at = text.find(tag, from - begin);
    if (at == kNone || at + tag.size() == text.size()) {
      if (window_.end() > from + tag.size()) from = window_.end() - tag.size();
      if (!window_.read_ahead()) break;
      continue;
    }
    from = begin + at + 1;
    const char after = text[at + tag.size()];
    if (after != '>' && after != '/' && !indexfmt::is_xml_space(after)) continue;
    const size_t last = text.find_last_not_of(" \t\r\n", at - 1);
    if (last != kNone && text[last] == '>') return begin + last + 1;
  }
  return std::nullopt;
}

bool ScanAhead::run(MarkupScanner::Handler& handler) {
  if (tag_.empty()) return false;
  const uint64_t first = window_.cursor();
  watch_from_ = UINT64_MAX;
  TaskQueue<std::vector<Markup>> running(workers_);
  for (std::optional<uint64_t> next = first;;) {
    while (next && running.size() < 2 * size_t{helpers_} && *next - window_.cursor() < kMostBytesAhead) {
      const uint64_t begin = *next;
      if (next = cut_after(begin, tag_); next)
        running.push(
            [begin, text = std::string(window_.text(begin, *next))] { return scan_piece(text, begin); });
    }
    const std::vector<Markup> items = running.size() > 0 ? running.pop() : std::vector<Markup>();
    if (items.empty()) break;
    // The handler stops only after a root or a watched end, and a piece has neither.
    for (const Markup& item : items) handler.on_markup(item);
  }
  pause_ = window_.cursor() - first >= kMostBytesAhead ? kLeastPause : 2 * pause_;
  return true;
}

}  // namespace xylem::pipeline
