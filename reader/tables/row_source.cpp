#include "reader/tables/row_source.h"

#include <algorithm>

namespace xylem::reader {

CursorRows::CursorRows(const Request& request, std::vector<Field> available, std::function<bool()> advance)
    : chosen_(chosen_fields(request, std::move(available))), advance_(std::move(advance)) {
  fields.assign(chosen_.begin(), chosen_.end());
  page = {request.offset, request.limit};
}

bool CursorRows::advance() {
  ended_ = ended_ || !advance_();
  return !ended_;
}

bool CursorRows::next(std::vector<Cell>& cells) {
  if (!advance()) return false;
  cells.clear();
  for (const Field& field : chosen_) cells.push_back(field.value());
  return true;
}

uint64_t CursorRows::skip(uint64_t rows) {
  if (skip_quickly && !ended_) return skip_quickly(rows);
  uint64_t skipped = 0;
  while (skipped < rows && advance()) ++skipped;
  return skipped;
}

uint64_t CursorRows::total(uint64_t passed) { return count_all ? count_all() : RowSource::total(passed); }

bool CursorRows::shows(std::string_view field) const {
  return std::ranges::find(fields, field, &FieldInfo::name) != fields.end();
}

}  // namespace xylem::reader
