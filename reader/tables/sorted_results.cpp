#include "reader/tables/sorted_results.h"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace xylem::reader {

using namespace indexfmt;

namespace {

/// Appends bytes that sort as the value does, and that are not the start of any other value's. False if the
/// cell is empty.
bool append_ordered(FieldType type, const Cell& cell, std::string& key) {
  const auto* text = std::get_if<std::string>(&cell);
  const auto* number = std::get_if<double>(&cell);
  const auto* list = std::get_if<std::vector<std::string>>(&cell);
  if (text != nullptr && type == FieldType::date) {
    key += parse_key(ColumnType::date, *text).value_or("").substr(0, kNumericKeyBytes);
  } else if (text != nullptr && !text->empty()) {
    key.append(*text).append(1, '\0');
  } else if (list != nullptr && !list->empty()) {
    for (const std::string& item : *list) key.append(item).append(1, '\1');
    key += '\0';
  } else if (number != nullptr && !std::isnan(*number)) {
    key += number_key(*number);
  } else if (const auto* integer = std::get_if<int64_t>(&cell)) {
    key += integer_key(*integer);
  } else if (const auto* truth = std::get_if<bool>(&cell)) {
    key += *truth ? '1' : '0';
  } else {
    return false;
  }
  return true;
}

void append_sort_key(const Field& field, bool descending, std::string& key) {
  const size_t mark = key.size();
  key += '\0';
  if (!append_ordered(field.type, field.value(), key)) key[mark] = '\1';
  for (size_t i = mark + 1; descending && i < key.size(); ++i) key[i] = static_cast<char>(~key[i]);
}

}  // namespace

bool SortedResults::Entry::operator<(const Entry& other) const {
  if (const int order = key.compare(other.key); order != 0) return order < 0;
  const Found& a = found;
  const Found& b = other.found;
  return std::tie(b.score, a.arrival, a.corpus, a.document, a.node) <
         std::tie(a.score, b.arrival, b.corpus, b.document, b.node);
}

SortedResults::SortedResults(ResultReader& reader, const std::vector<Field>& fields, ResultProducer produce,
                             uint64_t wanted)
    : reader_(reader), produce_(std::move(produce)), wanted_(wanted) {
  for (const SortKey& key : reader.request().sort)
    keys_.emplace_back(field_named(key.field, fields), key.descending);
}

std::optional<Found> SortedResults::next() {
  if (taken_ == entries_.size() && wanted_ > 0 && (!has_passed_ || first_dropped_)) pass();
  if (taken_ == entries_.size()) return std::nullopt;
  --wanted_;
  return entries_[taken_++].found;
}

void SortedResults::pass() {
  if (!entries_.empty()) last_taken_ = std::move(entries_.back());
  entries_.clear();
  memory_ = taken_ = 0;
  first_dropped_.reset();
  produce_([this](const Found& found) { offer(found); });
  if (entries_.size() > wanted_) keep_first(wanted_);
  std::sort(entries_.begin(), entries_.end());
  const std::vector<CellFaults> faults = reader_.take_faults();
  if (!std::exchange(has_passed_, true)) faults_.add(faults);
}

void SortedResults::offer(const Found& found) {
  reader_.move_to(found);
  candidate_.key.clear();
  candidate_.found = found;
  for (const auto& [field, descending] : keys_) append_sort_key(field, descending, candidate_.key);
  if ((last_taken_ && !(*last_taken_ < candidate_)) || (first_dropped_ && !(candidate_ < *first_dropped_)))
    return;
  memory_ += entries_.emplace_back(candidate_).memory();
  // Cutting back only when there is twice too much makes each result cost constant time.
  if (entries_.size() / 2 >= wanted_) {
    keep_first(wanted_);
  } else if (memory_ > reader_.request().memory && entries_.size() > 1) {
    keep_first(std::min<uint64_t>(wanted_, entries_.size() * 3 / 4));
  }
}

/// REQUIRES: there are more than `count`.
void SortedResults::keep_first(size_t count) {
  const auto cut = entries_.begin() + static_cast<std::ptrdiff_t>(count);
  std::nth_element(entries_.begin(), cut, entries_.end());
  for (auto dropped = cut; dropped != entries_.end(); ++dropped) memory_ -= dropped->memory();
  first_dropped_ = std::move(*cut);
  entries_.erase(cut, entries_.end());
}

}  // namespace xylem::reader
