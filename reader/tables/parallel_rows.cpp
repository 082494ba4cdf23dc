#include "reader/tables/parallel_rows.h"

#include <algorithm>
#include <thread>
#include <utility>

namespace xylem::reader {
namespace {

constexpr uint64_t kRowsBetweenLooksAtTheClock = 64;
constexpr std::chrono::milliseconds kAloneFor{2};
constexpr uint64_t kChunkBytes = uint64_t{1} << 20;
constexpr uint64_t kMostRowThreads = 16;

uint64_t bytes_in(const ParallelRows::Cells& cells) {
  uint64_t bytes = cells.size() * sizeof(Cell);
  for (const Cell& cell : cells) {
    if (const auto* text = std::get_if<std::string>(&cell)) bytes += text->size();
    if (const auto* list = std::get_if<std::vector<std::string>>(&cell)) {
      for (const std::string& item : *list) bytes += sizeof(std::string) + item.size();
    }
  }
  return bytes;
}

Corpora forks_of(const Corpora& corpora) {
  Corpora forks;
  for (const std::shared_ptr<Corpus>& corpus : corpora) forks.push_back(corpus->fork());
  return forks;
}

}  // namespace

ParallelRows::Computer::Computer(Corpora corpora, const Request& request, const MakeFields& make_fields)
    : reader(std::move(corpora), request), fields(make_fields(reader)) {}

void ParallelRows::Computer::compute(const Found& found, Cells& cells) {
  reader.move_to(found);
  cells.clear();
  cells.reserve(fields.size());
  for (const Field& field : fields) cells.push_back(field.value());
}

/// It stops early at a failure, which the reading thread then meets in its turn, or if the rows are far
/// larger than those before them.
void ParallelRows::Chunk::compute() {
  rows.resize(results.size());
  size_t computed = 0;
  try {
    for (; computed < results.size() && bytes < 4 * kChunkBytes; ++computed) {
      computer->compute(results[computed], rows[computed]);
      bytes += bytes_in(rows[computed]);
    }
  } catch (const Error&) {
    computer.reset();
  }
  rows.resize(computed);
}

ParallelRows::ParallelRows(const Corpora& corpora, const Request& request, MakeFields make_fields,
                           NextResult next_result)
    : request_(request),
      make_fields_(std::move(make_fields)),
      next_result_(std::move(next_result)),
      own_(std::make_unique<Computer>(corpora, request, make_fields_)),
      left_(request.limit),
      began_(std::chrono::steady_clock::now()) {}

std::optional<Found> ParallelRows::take_result() {
  const std::optional<Found> found = left_ > 0 ? next_result_() : std::nullopt;
  left_ = found ? left_ - 1 : 0;
  return found;
}

bool ParallelRows::is_worth_threads() {
  if (threads_ > 0) return true;
  if (++computed_alone_ % kRowsBetweenLooksAtTheClock != 0 ||
      std::chrono::steady_clock::now() - began_ < kAloneFor)
    return false;
  const uint64_t wanted = request_.threads != 0 ? request_.threads : std::thread::hardware_concurrency();
  if (wanted > 1) threads_ = std::min(wanted, kMostRowThreads);
  return threads_ > 0;
}

void ParallelRows::hand_out() {
  while (left_ > 0 && chunks_.size() <= threads_) {
    Chunk& chunk = chunks_.emplace_back();
    try {
      for (std::optional<Found> found; chunk.results.size() < chunk_size_ && (found = take_result());)
        chunk.results.push_back(*found);
    } catch (const Error&) {
      chunk.failure = std::current_exception();
      left_ = 0;
    }
    if (idle_.empty())
      idle_.push_back(std::make_unique<Computer>(forks_of(own_->reader.corpora()), request_, make_fields_));
    chunk.rows = std::exchange(used_rows_, {});
    chunk.computer = std::move(idle_.back());
    idle_.pop_back();
    // Where no thread can be had, the work is done when it is waited for.
    chunk.work = std::async(std::launch::async | std::launch::deferred, [&chunk] { chunk.compute(); });
  }
}

/// The chunk that has the next row, once its thread is done; null if none was handed out.
ParallelRows::Chunk* ParallelRows::front() {
  for (; !chunks_.empty(); chunks_.pop_front()) {
    Chunk& chunk = chunks_.front();
    if (chunk.work.valid()) {
      chunk.work.get();
      if (chunk.computer) {
        faults_.add(own_->reader.take_faults());  // first, as its rows came first
        faults_.add(chunk.computer->reader.take_faults());
        idle_.push_back(std::move(chunk.computer));
      }
      chunk_size_ =
          std::clamp<uint64_t>(kChunkBytes * chunk.rows.size() / (chunk.bytes + 1), 1, 4 * chunk_size_);
    }
    if (chunk.given < chunk.results.size()) return &chunk;
    if (chunk.failure) std::rethrow_exception(chunk.failure);
    used_rows_ = std::move(chunk.rows);
  }
  return nullptr;
}

bool ParallelRows::next(Cells& cells) {
  if (!is_worth_threads()) {
    const std::optional<Found> found = take_result();
    if (found) own_->compute(last_ = *found, cells);
    return found.has_value();
  }
  Chunk* chunk = nullptr;
  do {
    hand_out();
    chunk = front();
  } while (chunk == nullptr && left_ > 0);
  if (chunk == nullptr) return false;
  const size_t row = chunk->given++;
  last_ = chunk->results[row];
  if (row < chunk->rows.size()) {
    cells.swap(chunk->rows[row]);
  } else {
    own_->compute(last_, cells);
  }
  return true;
}

uint64_t ParallelRows::skip_taken(uint64_t rows) {
  uint64_t skipped = 0;
  for (Chunk* chunk = nullptr; skipped < rows && (chunk = front()) != nullptr;) {
    const uint64_t here = std::min<uint64_t>(rows - skipped, chunk->results.size() - chunk->given);
    chunk->given += here;
    skipped += here;
  }
  return skipped;
}

Node ParallelRows::node() {
  own_->reader.move_to(last_);
  return own_->reader.node();
}

FaultTally ParallelRows::faults() {
  faults_.add(own_->reader.take_faults());
  return faults_;
}

}  // namespace xylem::reader
