// Tokens on their way into an index, whether they come from a parser, an edit or a stored version.
#pragma once

#include <span>
#include <string_view>
#include <unordered_map>

#include "indexfmt/common_names.h"
#include "indexfmt/label.h"
#include "indexfmt/tape/token.h"
#include "pipeline/io/spill.h"
#include "reader/view/document_view.h"

namespace xylem::pipeline {

/// All that is given about a token. Its words, its keys and its `exact` flag follow from these and the
/// settings, so tokens can be indexed again without parsing XML.
struct RawToken {
  Token token;
  std::string_view source;
  std::string_view aside;
  indexfmt::Step step;  ///< of an element's start

  std::string_view markup() const { return aside.empty() ? source : aside; }
};

/// Equal but for the step.
inline bool same_content(const RawToken& a, const RawToken& b) {
  return a.token == b.token && a.source == b.source && a.aside == b.aside;
}

/// Tokens by number. A result is valid until the next call.
class TokenSequence {
 public:
  virtual ~TokenSequence() = default;
  virtual uint64_t size() const = 0;
  virtual const RawToken& at(uint64_t i) = 0;
};

/// The tokens of a stored version.
class ViewTokens : public TokenSequence {
 public:
  /// With `paths`, the view is of another index, and these are our ids for its paths.
  explicit ViewTokens(reader::DocumentView& view, std::span<const PathId> paths = {})
      : view_(view), paths_(paths) {}

  uint64_t size() const override { return view_.token_count(); }
  const RawToken& at(uint64_t i) override;

 private:
  reader::DocumentView& view_;
  std::span<const PathId> paths_;
  RawToken current_;
  std::string aside_;
  uint64_t bytes_read_ = 0;
};

/// Tokens that are not stored yet.
class TokenBuffer : public TokenSequence {
 public:
  explicit TokenBuffer(const SpillPlace& place) : items_(place), bytes_(place) {}

  uint64_t size() const override { return items_.size(); }
  const RawToken& at(uint64_t i) override;
  Token token(uint64_t i) const { return items_[i].token; }

  void push_back(const RawToken& token);
  void set_step(uint64_t i, const indexfmt::Step& step);
  void clear();

  size_t byte_size() const { return bytes_.size(); }
  size_t memory() const { return bytes_.size() + size() * sizeof(Item); }

 private:
  struct Item {
    Token token;
    uint32_t source_size;
    uint32_t aside_size;
    uint64_t offset;
    uint64_t whole_step;
  };

  SpillArray<Item> items_;
  SpillBytes bytes_;
  std::unordered_map<uint64_t, std::string> fractions_;
  RawToken current_;
};

}  // namespace xylem::pipeline
