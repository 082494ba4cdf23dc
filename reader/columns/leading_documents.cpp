#include "reader/columns/leading_documents.h"

#include <algorithm>

namespace xylem::reader {

using namespace indexfmt;

namespace {

/// The key of the document at the place `wanted`, from 1. Empty text counts as no value, as it does in
/// sorting.
std::optional<std::string> key_at_place(StoredColumn& stored, CommitNumber commit, bool descending,
                                        const DocumentBits& documents, uint64_t wanted) {
  const std::span<const ColumnBlock> blocks = stored.blocks();
  std::vector<std::vector<uint64_t>> counters(blocks.size());
  stored.count_values(documents, commit, counters);
  std::vector<std::pair<std::string, uint64_t>> leading;
  for (size_t i = 0; i < blocks.size(); ++i) {
    const auto keys = static_cast<Ordinal>(counters[i].size());
    uint64_t taken = 0;
    for (Ordinal step = 0; step < keys && taken < wanted; ++step) {
      const Ordinal ordinal = descending ? keys - 1 - step : step;
      if (counters[i][ordinal] == 0) continue;
      if (std::string key = blocks[i].key(ordinal); !key.empty())
        taken += leading.emplace_back(std::move(key), counters[i][ordinal]).second;
    }
  }
  descending ? std::ranges::sort(leading, std::greater()) : std::ranges::sort(leading);
  for (auto& [key, count] : leading) {
    if (count >= wanted) return std::move(key);
    wanted -= count;
  }
  return std::nullopt;
}

}  // namespace

std::optional<LeadingDocuments> leading_documents(Corpus& corpus, const Column& column, bool descending,
                                                  const DocumentBits& documents, uint64_t wanted) {
  assert(column.type != ColumnType::list);
  StoredColumn stored(corpus.store(), column);
  std::optional<std::string> last = key_at_place(stored, corpus.commit(), descending, documents, wanted);
  if (!last) return std::nullopt;
  // Dates are equal if their instants are, however they are written.
  const bool is_date = column.type == ColumnType::date;
  if (is_date) last->resize(kNumericKeyBytes);
  const std::string after_last = *last + (is_date ? '\xff' : '\0');

  LeadingDocuments leading{DocumentBits(corpus.end()), DocumentBits(corpus.end())};
  stored.for_each_row(documents, corpus.commit(), [&](size_t /*number*/, const ColumnBlock& block) {
    const Ordinal tied_begin = block.rank(*last);
    const Ordinal tied_end = block.rank(after_last);
    const Ordinal begin = descending ? tied_begin : block.rank(std::string(1, '\0'));
    const Ordinal end = descending ? block.key_count() : tied_end;
    return [=, &leading, &block](uint64_t row, DocumentId document) {
      block.for_each_ordinal(row, [&](Ordinal ordinal) {
        if (ordinal < begin || ordinal >= end) return;
        (ordinal >= tied_begin && ordinal < tied_end ? leading.tied : leading.before).add(document);
      });
    };
  });
  return leading;
}

}  // namespace xylem::reader
