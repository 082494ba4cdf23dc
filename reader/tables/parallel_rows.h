// Computes the rows of many results on several threads, and gives them in order.
//
// The reading thread takes results as they are found, and hands them out in chunks. The first few it computes
// itself, one at a time, so that a short answer starts no thread and finds no result too many. A chunk is
// sized to hold about a megabyte, and few are under way, so memory does not grow with the answer.
#pragma once

#include <chrono>
#include <deque>
#include <exception>
#include <functional>
#include <future>
#include <memory>
#include <optional>
#include <vector>

#include "reader/tables/result_reader.h"

namespace xylem::reader {

class ParallelRows {
 public:
  using Cells = std::vector<Cell>;
  using NextResult = std::function<std::optional<Found>()>;

  /// Gives the fields of a row, made by a reader. It is called for each thread's.
  using MakeFields = std::function<std::vector<Field>(ResultReader&)>;

  /// No more than the request's `limit` results are taken from `next_result`.
  ParallelRows(const Corpora& corpora, const Request& request, MakeFields make_fields,
               NextResult next_result);

  const std::vector<Field>& fields() const { return own_->fields; }

  bool next(Cells& cells);

  /// Passes over rows whose results were taken already, and returns how many of `rows` those were.
  uint64_t skip_taken(uint64_t rows);

  /// That of the last row.
  Node node();

  FaultTally faults();

 private:
  /// What one thread needs.
  struct Computer {
    Computer(Corpora corpora, const Request& request, const MakeFields& make_fields);
    void compute(const Found& found, Cells& cells);

    ResultReader reader;
    std::vector<Field> fields;
  };

  struct Chunk {
    void compute();

    std::vector<Found> results;
    std::exception_ptr failure;  // in finding the next result
    std::unique_ptr<Computer> computer;
    std::vector<Cells> rows;  // of the first results; the reading thread computes the rest
    uint64_t bytes = 0;
    size_t given = 0;
    std::future<void> work;  // the last member, so that it is waited for first
  };

  std::optional<Found> take_result();
  bool is_worth_threads();
  void hand_out();
  Chunk* front();

  const Request& request_;
  MakeFields make_fields_;
  NextResult next_result_;
  std::unique_ptr<Computer> own_;
  std::vector<std::unique_ptr<Computer>> idle_;
  // The next chunk's thread frees these as it makes new ones, which is cheapest.
  std::vector<Cells> used_rows_;
  uint64_t left_;       // of the results that may be taken
  size_t threads_ = 0;  // 0 while the reading thread works alone
  size_t chunk_size_ = 32;
  uint64_t computed_alone_ = 0;
  std::chrono::steady_clock::time_point began_;
  Found last_;
  FaultTally faults_;
  std::deque<Chunk> chunks_;
};

}  // namespace xylem::reader
