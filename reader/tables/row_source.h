// What stands behind the public Rows. Most questions are answered by CursorRows: fields that are closures
// over some cursor, and a function that moves the cursor.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "reader/tables/field.h"

namespace xylem::reader {

struct Page {
  uint64_t offset = 0;
  uint64_t limit = UINT64_MAX;

  uint64_t end() const { return offset + std::min(limit, UINT64_MAX - offset); }
};

class RowSource {
 public:
  virtual ~RowSource() = default;

  /// Replaces `cells` by those of the next row, or returns false.
  virtual bool next(std::vector<Cell>& cells) = 0;

  /// Passes over at most so many rows without computing their cells, and returns their number.
  virtual uint64_t skip(uint64_t rows) = 0;

  /// The number of all rows, of which `passed` were read or skipped.
  virtual uint64_t total(uint64_t passed) { return passed + skip(UINT64_MAX); }

  /// As in Rows.
  virtual std::optional<Item> item() { return std::nullopt; }
  virtual std::vector<std::string> hints() { return {}; }
  virtual std::vector<std::string> warnings() { return {}; }
  virtual std::string explain() { return {}; }

  std::vector<FieldInfo> fields;
  Page page;  ///< the rows that Rows takes
};

class CursorRows : public RowSource {
 public:
  /// Has those of `available` that `request` asks for, and its page. `advance` moves to the next row, or
  /// returns false, and is then not called again.
  CursorRows(const Request& request, std::vector<Field> available, std::function<bool()> advance);

  bool next(std::vector<Cell>& cells) override;
  uint64_t skip(uint64_t rows) override;
  uint64_t total(uint64_t passed) override;
  std::optional<Item> item() override { return current_item ? current_item() : RowSource::item(); }
  std::vector<std::string> hints() override { return advice ? advice() : RowSource::hints(); }
  std::vector<std::string> warnings() override { return faults ? faults() : RowSource::warnings(); }
  std::string explain() override { return plan ? plan() : RowSource::explain(); }

  bool shows(std::string_view field) const;

  // Each may be left unset.
  std::function<uint64_t()>
      count_all;  ///< where that is quicker than passing the rows, or they are a page already
  std::function<uint64_t(uint64_t rows)> skip_quickly;
  std::function<std::optional<Item>()> current_item;
  std::function<std::vector<std::string>()> advice;
  std::function<std::vector<std::string>()> faults;
  std::function<std::string()> plan;

 private:
  bool advance();

  std::vector<Field> chosen_;
  std::function<bool()> advance_;
  bool ended_ = false;
};

/// A cursor over rows that are all at hand. Copies share their place, so each field can hold one.
template <class Row>
class Each {
 public:
  explicit Each(std::vector<Row> rows) : state_(std::make_shared<State>(State{std::move(rows)})) {}

  /// Moves to the next row.
  bool operator()() const { return ++state_->passed <= state_->rows.size(); }

  const Row& operator*() const { return state_->rows[state_->passed - 1]; }
  const Row* operator->() const { return &**this; }

 private:
  struct State {
    std::vector<Row> rows;
    size_t passed = 0;
  };

  std::shared_ptr<State> state_;
};

}  // namespace xylem::reader
