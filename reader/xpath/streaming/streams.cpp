#include "reader/xpath/streaming/streams.h"

#include <algorithm>
#include <iterator>

namespace xylem::reader::xpath {

using namespace indexfmt;

namespace {

class Concatenated : public NodeStream {
 public:
  explicit Concatenated(std::vector<StreamPointer> streams) : streams_(std::move(streams)) {}

  bool next(DocumentNodes& batch) override {
    while (at_ < streams_.size() && !streams_[at_]->next(batch)) ++at_;
    return at_ < streams_.size();
  }

  bool next_unopened(DocumentNodes& batch) override {
    while (at_ < streams_.size() && !streams_[at_]->next_unopened(batch)) ++at_;
    return at_ < streams_.size();
  }

  uint64_t count() override {
    uint64_t nodes = 0;
    for (; at_ < streams_.size(); ++at_) nodes += streams_[at_]->count();
    return nodes;
  }

 private:
  std::vector<StreamPointer> streams_;
  size_t at_ = 0;
};

class Merged : public NodeStream {
 public:
  explicit Merged(std::vector<StreamPointer> streams) {
    for (StreamPointer& stream : streams) inputs_.push_back({std::move(stream)});
  }

  /// Gives all nodes up to the earliest end of a batch at hand, as no later batch can have one before that.
  bool next(DocumentNodes& batch) override {
    std::erase_if(inputs_,
                  [](Input& input) { return input.head.nodes.empty() && !input.stream->next(input.head); });
    if (inputs_.empty()) return false;
    const auto end_of = [](const Input& input) {
      return std::pair(input.head.place(), input.head.nodes.back());
    };
    const DocumentNodes& earliest = std::ranges::min_element(inputs_, {}, end_of)->head;
    const NodeRef last = earliest.nodes.back();
    batch = {earliest.corpus, earliest.view};
    for (Input& input : inputs_) {
      if (input.head.place() != batch.place()) continue;
      NodeSet& nodes = input.head.nodes;
      const auto end = std::ranges::upper_bound(nodes, last);
      joined_.clear();
      std::set_union(batch.nodes.begin(), batch.nodes.end(), nodes.begin(), end, std::back_inserter(joined_));
      batch.nodes.swap(joined_);
      nodes.erase(nodes.begin(), end);
    }
    return true;
  }

 private:
  struct Input {
    StreamPointer stream;
    DocumentNodes head;
  };

  std::vector<Input> inputs_;
  NodeSet joined_;
};

class Sifted : public NodeStream {
 public:
  Sifted(StreamPointer stream, StreamPointer others, bool keeps_common)
      : stream_(std::move(stream)), others_(std::move(others)), keeps_common_(keeps_common) {}

  bool next(DocumentNodes& batch) override {
    while ((others_ || !keeps_common_) && stream_->next(batch)) {
      std::erase_if(batch.nodes, [&](NodeRef node) { return others_have(batch, node) != keeps_common_; });
      if (!batch.nodes.empty()) return true;
    }
    return false;
  }

 private:
  /// REQUIRES: nodes are asked for in order.
  bool others_have(const DocumentNodes& batch, NodeRef node) {
    const std::pair sought(batch.place(), node);
    while (others_ && (head_.nodes.empty() || std::pair(head_.place(), head_.nodes.back()) < sought)) {
      if (!others_->next(head_)) others_.reset();
    }
    return others_ && head_.place() == batch.place() && std::ranges::binary_search(head_.nodes, node);
  }

  StreamPointer stream_;
  StreamPointer others_;  // null once it has ended
  bool keeps_common_;
  DocumentNodes head_;
};

class Batched : public NodeStream {
 public:
  explicit Batched(ItemStream items) : items_(std::move(items)) {}

  bool next(DocumentNodes& batch) override {
    // Batches grow, so that one who wants only the first nodes does not pay for many.
    if (size_ == 0) ahead_ = items_.next();
    size_ = std::min<size_t>(2 * size_ + 1, 4096);
    if (ahead_ == nullptr) return false;
    batch = {ahead_->corpus, ahead_->view};
    do {
      batch.nodes.push_back(ahead_->node);
      ahead_ = items_.next();
    } while (ahead_ != nullptr && ahead_->view == batch.view && batch.nodes.size() < size_);
    return true;
  }

 private:
  ItemStream items_;
  const Item* ahead_ = nullptr;
  size_t size_ = 0;
};

class Filtered : public NodeStream {
 public:
  Filtered(StreamPointer stream, uint64_t last_position, KeepNode keep)
      : stream_(std::move(stream)), last_position_(last_position), keep_(std::move(keep)) {}

  bool next(DocumentNodes& batch) override {
    while (position_ < last_position_ && stream_->next(batch)) {
      std::erase_if(batch.nodes, [&](NodeRef node) {
        return ++position_ > last_position_ || !keep_(batch, node, position_);
      });
      if (!batch.nodes.empty()) return true;
    }
    return false;
  }

 private:
  StreamPointer stream_;
  uint64_t last_position_;
  KeepNode keep_;
  uint64_t position_ = 0;
};

class ByDocument : public NodeStream {
 public:
  ByDocument(StreamPointer stream, std::function<void(DocumentNodes&)> change)
      : stream_(std::move(stream)), change_(std::move(change)) {}

  bool next(DocumentNodes& batch) override {
    while (has_ahead_ || stream_->next(ahead_)) {
      std::swap(batch, ahead_);
      while ((has_ahead_ = stream_->next(ahead_)) && ahead_.place() == batch.place()) {
        batch.nodes.insert(batch.nodes.end(), ahead_.nodes.begin(), ahead_.nodes.end());
      }
      change_(batch);
      if (!batch.nodes.empty()) return true;
    }
    return false;
  }

 private:
  StreamPointer stream_;
  std::function<void(DocumentNodes&)> change_;
  DocumentNodes ahead_;
  bool has_ahead_ = false;
};

}  // namespace

StreamPointer concatenated(std::vector<StreamPointer> streams) {
  return std::make_unique<Concatenated>(std::move(streams));
}

StreamPointer merged(std::vector<StreamPointer> streams) {
  return std::make_unique<Merged>(std::move(streams));
}

StreamPointer intersection(StreamPointer stream, StreamPointer others) {
  return std::make_unique<Sifted>(std::move(stream), std::move(others), true);
}

StreamPointer difference(StreamPointer stream, StreamPointer others) {
  return std::make_unique<Sifted>(std::move(stream), std::move(others), false);
}

StreamPointer batched(ItemStream items) { return std::make_unique<Batched>(std::move(items)); }

StreamPointer filtered(StreamPointer stream, uint64_t last_position, KeepNode keep) {
  return std::make_unique<Filtered>(std::move(stream), last_position, std::move(keep));
}

StreamPointer by_document(StreamPointer stream, std::function<void(DocumentNodes&)> change) {
  return std::make_unique<ByDocument>(std::move(stream), std::move(change));
}

}  // namespace xylem::reader::xpath
