// The best hits so far, and the score that a candidate has to beat.
#pragma once

#include <algorithm>
#include <functional>
#include <tuple>
#include <vector>

#include "reader/view/document_view.h"

namespace xylem::reader::search {

/// A document of one of several corpora. These sort in document order.
struct Place {
  size_t corpus = 0;
  DocumentId document{};

  auto operator<=>(const Place&) const = default;
};

struct Candidate {
  double score = 0;
  Place place;
  TokenIndex element = 0;  ///< 0 may stand for the root

  bool beats(const Candidate& other) const {
    return score != other.score ? score > other.score
                                : std::tie(place, element) < std::tie(other.place, other.element);
  }
};

/// Bounds are multiplied by this where they are not summed in the order of the score that they bound.
inline constexpr double kRoundingMargin = 1 + 1e-7;

/// Keeps the best candidates, which may come in any order. With no room at all, it counts them instead.
class TopHits {
 public:
  explicit TopHits(uint64_t room) : room_(room) {}

  /// Keeps none, and hands each to `listener`.
  explicit TopHits(std::function<void(const Candidate&)> listener)
      : room_(0), listener_(std::move(listener)) {}

  /// For candidates that may be dropped together, or else be absorbed.
  TopHits provisional() const { return TopHits(listener_ ? UINT64_MAX : room_); }

  bool only_counts() const { return room_ == 0 && !listener_; }
  bool keeps_the_best() const { return room_ > 0; }
  uint64_t offered() const { return offered_; }

  /// Whether anything that scores at most `bound`, in the document at `place` or a later one, could be kept.
  bool admits(double bound, const Place& place) const {
    return bound > worst_.score || (bound == worst_.score && place <= worst_.place);
  }

  void offer(const Candidate& candidate) {
    ++offered_;
    if (listener_) listener_(candidate);
    if (room_ == 0 || !candidate.beats(worst_)) return;
    if (heap_.size() == room_) {
      std::ranges::pop_heap(heap_, &Candidate::beats);
      heap_.pop_back();
    }
    heap_.push_back(candidate);
    std::ranges::push_heap(heap_, &Candidate::beats);
    if (heap_.size() == room_) worst_ = heap_.front();
  }

  /// Offers all that `other` was offered.
  void absorb(TopHits other) {
    if (!listener_ && other.heap_.size() > heap_.size()) std::swap(*this, other);
    for (const Candidate& candidate : other.heap_) offer(candidate);
    offered_ += other.offered_ - other.heap_.size();
  }

  /// The best first.
  std::vector<Candidate> sorted() && {
    std::ranges::sort_heap(heap_, &Candidate::beats);
    return std::move(heap_);
  }

 private:
  uint64_t room_;
  std::function<void(const Candidate&)> listener_;
  uint64_t offered_ = 0;
  std::vector<Candidate> heap_;
  Candidate worst_{-1};  // below every score until the heap is full
};

}  // namespace xylem::reader::search
