#include "reader/c/arrow_stream.h"

#include <algorithm>
#include <cerrno>
#include <deque>
#include <optional>

#include "reader/c/arrow_arrays.h"
#include "reader/c/batches.h"
#include "reader/c/boundary.h"

namespace xylem::c {
namespace {

constexpr int64_t kArrowBatchRows = int64_t{1} << 16;
constexpr size_t kArrowBatchBytes = size_t{16} << 20;
constexpr size_t kRowsThatDecideTypes = 1024;

template <class... Types>
bool are_all(const std::deque<std::vector<Cell>>& rows, size_t field) {
  return std::ranges::all_of(rows, [field](const std::vector<Cell>& row) {
    return std::holds_alternative<std::monostate>(row[field]) ||
           (std::holds_alternative<Types>(row[field]) || ...);
  });
}

/// The narrowest type that takes a field's cell in each of `rows`.
FieldType common_type(const std::deque<std::vector<Cell>>& rows, size_t field) {
  if (are_all<std::string>(rows, field)) return FieldType::text;
  if (are_all<bool>(rows, field)) return FieldType::boolean;
  if (are_all<int64_t>(rows, field)) return FieldType::integer;
  return are_all<int64_t, double>(rows, field) ? FieldType::number : FieldType::text;
}

class ArrowReader {
 public:
  ArrowReader(std::shared_ptr<Rows> rows, std::shared_ptr<std::mutex> turn)
      : rows_(std::move(rows)), turn_(std::move(turn)) {}

  ArrowReader(const ArrowReader&) = delete;
  ~ArrowReader() {
    const std::lock_guard lock(*turn_);
    rows_.reset();
  }

  static ArrowReader& of(ArrowArrayStream* stream) {
    return *static_cast<ArrowReader*>(stream->private_data);
  }

  /// Returns a code of errno.h. Once a call has failed, so do all that follow.
  template <class Struct>
  int fill(Struct* output, Struct (ArrowReader::*make)()) {
    const std::lock_guard lock(*turn_);
    if (status_ != 0) return status_;
    const xylem_status status = produce(output, [&] { return (this->*make)(); });
    if (status == XYLEM_OK) return 0;
    guarded([&] { error_ = xylem_message(); });
    return status_ = status == XYLEM_NO_MEMORY ? ENOMEM : status == XYLEM_USAGE ? EINVAL : EIO;
  }

  const char* error() const { return status_ != 0 ? error_.c_str() : nullptr; }

  ArrowSchema schema() { return arrow_schema(fields()); }

  /// One that is released marks the end.
  ArrowArray batch() {
    std::vector<ArrowColumn> columns;
    for (const FieldInfo& field : fields()) columns.emplace_back(field.type);
    int64_t taken = 0;
    size_t bytes = 0;
    const auto take = [&](std::span<const Cell> cells) {
      bytes = 0;
      for (size_t i = 0; i < columns.size(); ++i) {
        columns[i].add(cells[i]);
        bytes += columns[i].bytes();
      }
      ++taken;
    };
    for (; !read_ahead_.empty(); read_ahead_.pop_front()) take(read_ahead_.front());
    while (taken < kArrowBatchRows && bytes < kArrowBatchBytes && next_in_batch(*rows_, taken))
      take(rows_->cells());
    return taken > 0 ? arrow_batch(std::move(columns), taken) : ArrowArray{};
  }

 private:
  /// Arrow needs one type for each field before any row. Where the rows do not say, their first ones decide.
  const std::vector<FieldInfo>& fields() {
    if (fields_) return *fields_;
    std::vector<FieldInfo> typed = rows_->fields();
    for (size_t i = 0; i < typed.size(); ++i) {
      if (typed[i].type != FieldType::any) continue;
      while (read_ahead_.size() < kRowsThatDecideTypes && rows_->next())
        read_ahead_.emplace_back(rows_->cells().begin(), rows_->cells().end());
      typed[i].type = common_type(read_ahead_, i);
    }
    return fields_.emplace(std::move(typed));
  }

  std::shared_ptr<Rows> rows_;
  std::shared_ptr<std::mutex> turn_;
  std::optional<std::vector<FieldInfo>> fields_;
  std::deque<std::vector<Cell>> read_ahead_;
  int status_ = 0;
  std::string error_;
};

}  // namespace

ArrowArrayStream make_arrow_stream(std::shared_ptr<Rows> rows, std::shared_ptr<std::mutex> turn) {
  return {
      .get_schema =
          [](ArrowArrayStream* stream, ArrowSchema* schema) {
            return ArrowReader::of(stream).fill(schema, &ArrowReader::schema);
          },
      .get_next = [](ArrowArrayStream* stream,
                     ArrowArray* array) { return ArrowReader::of(stream).fill(array, &ArrowReader::batch); },
      .get_last_error = [](ArrowArrayStream* stream) { return ArrowReader::of(stream).error(); },
      .release =
          [](ArrowArrayStream* stream) {
            delete &ArrowReader::of(stream);
            stream->release = nullptr;
          },
      .private_data = new ArrowReader(std::move(rows), std::move(turn))};
}

}  // namespace xylem::c
