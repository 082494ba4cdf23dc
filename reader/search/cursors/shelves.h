// Which rows of the document lists a commit sees, and how long they are. These are Lucene's live documents
// and norms.
//
// A segment has document lists for its first versions, and others for its runs. A row of either is *current*
// if it is all of the version that the commit sees. A document that is there but has no such row is
// *unlisted*: it is large, or lies in pieces, and must be opened.
#pragma once

#include <array>
#include <memory>
#include <span>
#include <vector>

#include "reader/view/corpus.h"
#include "reader/view/document_set.h"

namespace xylem::reader::search {

/// One table of one segment. First versions have the numbers of their documents, and runs count from 0.
struct Shelf {
  size_t segment = 0;
  bool has_runs = false;
  uint64_t begin = 0;
  uint64_t end = 0;
  uint64_t first_page = 0;  ///< among the pages of all shelves

  const indexfmt::Table& table(Corpus& corpus) const {
    return has_runs ? corpus.catalog().stretches().table(segment)
                    : corpus.catalog().documents().table(segment);
  }

  Extent stretch(Corpus& corpus, uint64_t row) const {
    return has_runs ? indexfmt::StretchRow::read(table(corpus), row).stretch
                    : indexfmt::DocumentRow::read(table(corpus), row - begin).stretch;
  }
};

/// For the corpora of one store, one commit and one thread.
class Shelves {
 public:
  static constexpr uint64_t kPageRows = DocumentBits::kWordBits;

  /// The rows of a shelf from a multiple of kPageRows on.
  struct Page {
    static constexpr uint16_t kLong = UINT16_MAX;

    uint64_t id = 0;
    uint64_t current = 0;                       ///< a bit for each row
    std::array<uint16_t, kPageRows> lengths{};  ///< in scored words; kLong stands for that or more
    uint64_t first_document = 0;
    std::vector<DocumentId> documents;  ///< empty if they are consecutive

    DocumentId document(unsigned i) const {
      return documents.empty() ? DocumentId{first_document + i} : documents[i];
    }

    /// Those of `rows` whose documents are in a set.
    uint64_t among(const DocumentSet& set, uint64_t rows) const;
  };

  /// Reads a record of the catalog for each document that has changed.
  explicit Shelves(Corpus& corpus);

  /// About how many documents those are.
  static uint64_t changes_in(Corpus& corpus);

  CommitNumber commit() const { return commit_; }

  /// Those that have a current row.
  std::span<const Shelf> all() const { return shelves_; }

  /// A bit for each current row of a page. It may have bits for rows outside the shelf.
  uint64_t current_in(const Shelf& shelf, uint64_t page) const {
    return shelf.has_runs ? current_runs_[shelf.segment].word(page) : ~stale_first_versions_.word(page);
  }

  /// The first current row from `from` on, or the shelf's end.
  uint64_t next_current(const Shelf& shelf, uint64_t from) const;

  /// Valid until the next call. It is read when first needed, and kept from one search to the next.
  const Page& page(Corpus& corpus, const Shelf& shelf, uint64_t number) {
    const uint64_t id = shelf.first_page + number - shelf.begin / kPageRows;
    const size_t slot = id % kMostPages;
    const Page* known = slot < pages_.size() ? pages_[slot].get() : nullptr;
    return known != nullptr && known->id == id ? *known : load(corpus, shelf, number, id);
  }

  /// The first unlisted document from `from` on, or the corpus's end.
  DocumentId next_unlisted(DocumentId from) const {
    const auto found = std::ranges::lower_bound(unlisted_, from);
    return found == unlisted_.end() ? end_ : *found;
  }

 private:
  static constexpr size_t kMostPages = size_t{1} << 18;

  /// A set of rows that grows as far as it must.
  struct Bits {
    void add(uint64_t row);
    uint64_t word(uint64_t number) const { return number < words.size() ? words[number] : 0; }

    std::vector<uint64_t> words;
  };

  void read_changes(Corpus& corpus);
  const Page& load(Corpus& corpus, const Shelf& shelf, uint64_t number, uint64_t id);

  CommitNumber commit_;
  DocumentId end_;
  std::vector<Shelf> shelves_;
  Bits stale_first_versions_;
  std::vector<Bits> current_runs_;  // for each segment
  std::vector<DocumentId> unlisted_;
  std::vector<std::unique_ptr<Page>> pages_;
};

}  // namespace xylem::reader::search
