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

StreamPointer filtered(StreamPointer stream, uint64_t last_position, KeepNode keep) {
  return std::make_unique<Filtered>(std::move(stream), last_position, std::move(keep));
}

StreamPointer by_document(StreamPointer stream, std::function<void(DocumentNodes&)> change) {
  return std::make_unique<ByDocument>(std::move(stream), std::move(change));
}

}  // namespace xylem::reader::xpath
