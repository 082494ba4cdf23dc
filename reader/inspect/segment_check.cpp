#include "reader/inspect/segment_check.h"

#include <algorithm>
#include <memory>

#include "indexfmt/catalog/stretches.h"
#include "indexfmt/lists/entry.h"

namespace xylem::reader {

using namespace indexfmt;

namespace {

/// Mapped pages count as memory, so they are let go after about this many bytes of reading.
constexpr uint64_t kBytesBetweenReleases = uint64_t{16} << 20;

class SegmentCheck {
 public:
  SegmentCheck(const Store& store, size_t index, Findings& findings)
      : store_(store),
        file_(*store.files()[index]),
        segment_(file_.segment()),
        body_(segment_.body()),
        coverage_(segment_.coverage()),
        size_(coverage_.tape().size),
        findings_(findings) {}

  void run() {
    findings_.passes([&] { segment_.check_digest(); });
    check_pages();
    findings_.passes([&] { check_tape(); });
    for (const Dictionary dictionary : {Dictionary::words, Dictionary::values, Dictionary::structure}) {
      findings_.passes([&] { check_dictionary(dictionary); });
    }
    findings_.passes([&] { check_tree(section::kCatalog, [](const BTreeCursor&) {}); });
    findings_.passes([&] { check_tables(); });
    file_.release_pages();
  }

 private:
  void note_read(uint64_t bytes) {
    findings_.poll();
    read_ += bytes;
    if (read_ < kBytesBetweenReleases) return;
    read_ = 0;
    file_.release_pages();
  }

  void check_pages() {
    for (uint64_t offset = 0; offset < body_.size(); offset += kPageSize) {
      findings_.passes([&] { body_.read(offset, 1); });
      note_read(kPageSize);
    }
  }

  void check_bytes(const ByteStore& bytes, uint64_t size) {
    std::string buffer;
    uint64_t offset = 0;
    for (uint64_t i = 0; i < bytes.block_count(); ++i) {
      const ByteStore::Block block = bytes.block(i);
      body_.require(block.begin == offset, "its source blocks do not join up");
      block.decompress(buffer);
      offset += block.size;
      note_read(block.frame.size());
    }
    body_.require(offset == size, "its source blocks do not add up");
  }

  void check_tape() {
    const TokenStore tokens = segment_.tokens();
    const auto block = std::make_unique<TokenBlock>();
    Offsets place = coverage_.begin.tape;
    uint64_t aside_bytes = 0;
    for (uint64_t number = 0; number < tokens.block_count(); ++number) {
      tokens.load(number, store_.summary().depths(), *block);
      body_.require(block->begin() == place && block->aside_offset(0) == aside_bytes,
                    "its token blocks do not join up");
      for (const Lane lane : kLanes) place[lane] = block->offset(lane, block->size());
      aside_bytes = block->aside_offset(block->size());
      block->step(0);
      check_least_level(tokens, number, *std::min_element(block->levels(), block->levels() + block->size()));
      note_read(kPageSize / 4);
    }
    body_.require(place == coverage_.end.tape, "its token blocks do not add up");
    check_bytes(segment_.source(), size_.bytes());
    check_bytes(segment_.asides(), aside_bytes);
  }

  /// The tree of levels must know this block's least, and lead from it to the last block that is no deeper.
  void check_least_level(const TokenStore& tokens, uint64_t block, Level least) {
    while (!shallower_.empty() && shallower_.back().least > least) shallower_.pop_back();
    const uint64_t expected = shallower_.empty() ? kEnd : shallower_.back().block;
    body_.require(tokens.next_block_reaching(block, least) == block &&
                      (least == 0 || tokens.next_block_reaching(block, least - 1) != block) &&
                      tokens.previous_block_reaching(block - 1, least).value_or(kEnd) == expected,
                  "its tree of levels disagrees with its tokens");
    if (!shallower_.empty() && shallower_.back().least == least) shallower_.pop_back();
    shallower_.push_back({block, least});
  }

  template <class Visit>
  void check_tree(std::string_view name, Visit visit) {
    BTreeCursor walk(segment_.section(name));
    BTreeCursor probe(segment_.section(name));
    std::string previous;
    for (walk.seek(""); walk.valid(); walk.next()) {
      body_.require(walk.key() > previous, "the keys of a tree do not ascend");
      previous = walk.key();
      probe.seek(previous);
      body_.require(probe.valid() && probe.key() == previous, "a tree does not lead to one of its keys");
      visit(walk);
      note_read(previous.size() + walk.value().size());
    }
  }

  void check_dictionary(Dictionary dictionary) {
    check_tree(section::of(dictionary), [&](const BTreeCursor& cursor) {
      const KeyKind kind = indexfmt::kind_of(cursor.key());
      body_.require(dictionary_of(kind) == dictionary, "a key is in the wrong dictionary");
      const Entry entry(cursor);
      const uint64_t end = size_[lane_of(kind)];
      PostingCursor(entry.postings(), 0).for_each([&](uint64_t position) {
        body_.require(position < end, "a list leaves its segment");
        note_read(2);
      });
      if (!entry.document_list().empty()) check_document_lists(entry.document_list());
      entry.for_each_change([&](const TallyChange& change) {
        body_.require(change.commit <= coverage_.last_commit - coverage_.first_commit,
                      "a statistic is of a commit outside its segment");
      });
    });
  }

  uint64_t document_count() const { return coverage_.end.documents - coverage_.begin.documents; }

  void check_document_lists(const Region& lists) {
    check_document_list(DocumentList(lists, 0), document_count());
    if (const Region of_runs = DocumentList::after(lists); !of_runs.empty()) {
      check_document_list(DocumentList(of_runs, 0),
                          Table(segment_.section(section::kStretches), StretchRow::kColumns).rows());
    }
  }

  void check_document_list(const DocumentList& list, uint64_t rows) {
    DocumentList::Block block;
    for (size_t i = 0; i < list.block_count(); ++i) {
      list.load(i, block);
      body_.require(list.last_document(i) < rows, "a document list leaves its segment");
      const uint64_t most = *std::max_element(block.counts.data(), block.counts.data() + block.size);
      body_.require(!list.bounds(i).empty() && list.bounds(i).back().count >= most,
                    "a document list passes its bounds");
    }
  }

  /// Returns the number of rows.
  template <class Row>
  uint64_t check_runs(std::string_view name) {
    const Table table(segment_.section(name), Row::kColumns);
    Offsets previous = coverage_.begin.tape;
    for (uint64_t i = 0; i < table.rows(); ++i) {
      const Extent stretch = Row::read(table, i).stretch;
      for (const Lane lane : kLanes) {
        const uint64_t end = stretch.begin[lane] + stretch.size[lane];
        body_.require(stretch.size[lane] <= end && previous[lane] <= end && end <= coverage_.end.tape[lane],
                      "its runs are out of order");
      }
      previous = stretch.end();
      note_read(Row::kColumns);
    }
    return table.rows();
  }

  void check_tables() {
    body_.require(check_runs<DocumentRow>(section::kDocuments) == document_count(),
                  "its table of documents has the wrong size");
    check_runs<StretchRow>(section::kStretches);
    body_.require(
        segment_.section(section::kPieces).size() == coverage_.end.piece_bytes - coverage_.begin.piece_bytes,
        "its piece tables have the wrong size");
  }

  struct BlockLevel {
    uint64_t block;
    Level least;
  };

  const Store& store_;
  const SegmentFile& file_;
  const Segment& segment_;
  Region body_;
  const Coverage& coverage_;
  Offsets size_;
  Findings& findings_;
  std::vector<BlockLevel> shallower_;  // the blocks so far that are less deep than all after them
  uint64_t read_ = 0;
};

}  // namespace

bool check_segment(const Store& store, size_t index, Findings& findings) {
  return findings.passes([&] { SegmentCheck(store, index, findings).run(); });
}

}  // namespace xylem::reader
