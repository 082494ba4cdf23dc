#include "reader/columns/stored_column.h"

#include <fmt/core.h>

#include <algorithm>

#include "reader/api/unknown_name.h"

namespace xylem::reader {

using namespace indexfmt;

StoredColumn::StoredColumn(const Store& store, const Column& column) : store_(&store) {
  const uint64_t id = column.id();
  for (const Region& section : store.sections(section::kColumns)) {
    for (const ColumnBlock& block : ColumnBlock::all_in(section)) {
      if (block.column_id() == id) blocks_.push_back(block);
    }
  }
  hints_.resize(blocks_.size());
}

void StoredColumn::skip_blocks_without(DocumentId document) {
  skipped_begin_ = DocumentId{0};
  skipped_end_ = DocumentId{UINT64_MAX};
  for (searched_from_ = blocks_.size(); searched_from_ > 0; --searched_from_) {
    const ColumnBlock& block = blocks_[searched_from_ - 1];
    const DocumentId first = block.document(0);
    const DocumentId last = block.document(block.rows() - 1);
    if (first <= document && document <= last) {
      skipped_begin_ = std::max(skipped_begin_, first);
      skipped_end_ = std::min(skipped_end_, successor(last));
      return;
    }
    if (first > document) skipped_end_ = std::min(skipped_end_, first);
    if (last < document) skipped_begin_ = std::max(skipped_begin_, successor(last));
  }
}

StoredColumn::Place StoredColumn::find(DocumentId document, CommitNumber commit) {
  if (document < skipped_begin_ || document >= skipped_end_) skip_blocks_without(document);
  for (size_t block = searched_from_; block-- > 0;) {
    if (const std::optional<uint64_t> row = blocks_[block].find(document, commit, hints_[block]))
      return {block, *row};
  }
  throw_damaged(store_->name(), "a column lacks a document");
}

void StoredColumn::read(DocumentId document, CommitNumber commit, Keys& keys) {
  const Place place = find(document, commit);
  const ColumnBlock& block = blocks_[place.block];
  keys.clear();
  block.for_each_ordinal(place.row, [&](Ordinal ordinal) { keys.push_back(block.key(ordinal)); });
}

void StoredColumn::count_values(const DocumentBits& documents, CommitNumber commit,
                                std::vector<std::vector<uint64_t>>& counters) {
  std::vector<uint32_t> last_rows;  // for each ordinal of a list, 1 more than the last row that had it
  for_each_row(documents, commit, [&](size_t number, const ColumnBlock& block) {
    counters[number].resize(block.key_count());
    last_rows.assign(block.has_lists() ? block.key_count() : 0, 0);
    return [&block, counts = counters[number].data(), last = std::span(last_rows)](uint64_t row,
                                                                                   DocumentId /*id*/) {
      block.for_each_ordinal(row, [&](Ordinal ordinal) {
        counts[ordinal] += last.empty() || std::exchange(last[ordinal], row + 1) != row + 1 ? 1 : 0;
      });
    };
  });
}

std::vector<const Column*> shared_columns(std::span<const std::shared_ptr<Corpus>> corpora) {
  std::vector<const Column*> shared;
  for (const Column& column : corpora.front()->store().settings().columns) {
    const auto has_it = [&](const std::shared_ptr<Corpus>& corpus) {
      return std::ranges::any_of(corpus->store().settings().columns, [&](const Column& other) {
        return other.name == column.name && other.type == column.type;
      });
    };
    if (std::ranges::all_of(corpora, has_it)) shared.push_back(&column);
  }
  return shared;
}

const Column& column_named(const Store& store, std::string_view name) {
  std::vector<std::string_view> known;
  for (const Column& column : store.settings().columns) {
    if (column.name == name) return column;
    known.emplace_back(column.name);
  }
  if (!known.empty()) throw_unknown("column", name, known);
  throw Error(ErrorCode::usage,
              fmt::format("{0} has no column '{1}', nor any other; add it with `xylem columns {0} "
                          "--add {1}=XPATH`, or a preset's with `--preset NAME`",
                          store.name(), name));
}

}  // namespace xylem::reader
