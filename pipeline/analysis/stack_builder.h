// Turns fragments into tokens: a stack of open elements gives each its path and its label step.
#pragma once

#include <vector>

#include "indexfmt/text/markup.h"
#include "pipeline/analysis/raw_token.h"
#include "pipeline/analysis/type_table.h"
#include "pipeline/source/fragment.h"

namespace xylem::pipeline {

class StackBuilder {
 public:
  explicit StackBuilder(TypeTable& types) : types_(types) {}

  /// Starts on a batch, which must stay alive while it is read.
  void read(const Fragments& fragments);

  /// The next fragments are the content of an element, or of the document, with this path.
  void enter(PathId parent) {
    open_.assign(1, {parent, 0});
    last_tag_ = 2 * size_t{raw(parent)};
  }

  struct Bytes {
    std::string_view source;
    size_t asides;
  };

  /// Of the next `count` fragments.
  Bytes bytes_ahead(size_t count) const;

  /// Valid until the next call.
  const RawToken& next();
  void skip(size_t count);

  /// Values that were not of the type that the schema declares.
  uint64_t mistyped_values() const { return mistyped_values_; }

 private:
  struct OpenElement {
    PathId path;
    uint64_t children;
  };

  /// What came after a tag the last time. Documents repeat themselves, so this mostly spares the look-up.
  struct Successor {
    std::string_view name;
    PathId path = PathId::document;
    indexfmt::SymbolId uri = indexfmt::SymbolId::empty;
  };

  const Fragment& take();
  PathId element_path(indexfmt::SymbolId uri);
  void check_type(PathId path, std::string_view value);
  void check_types();

  TypeTable& types_;
  const Fragments* fragments_ = nullptr;
  size_t next_ = 0;
  const char* source_ = nullptr;
  const char* aside_ = nullptr;
  std::vector<indexfmt::SymbolId> uris_;
  std::vector<OpenElement> open_;
  std::vector<Successor> successors_;  // by tag: twice its path, plus 1 for an end
  size_t last_tag_ = 0;
  RawToken current_;
  uint64_t mistyped_values_ = 0;
  std::string scratch_;
};

/// The tokens that begin and end every document.
inline RawToken document_token(TokenKind kind) { return {{PathId::document, kind}}; }

}  // namespace xylem::pipeline
