// A document is a sequence of tokens, and each of its bytes belongs to exactly one. The first and the last
// token are the start and the end of the document node, and have no bytes.
#pragma once

#include <cstdint>

#include "indexfmt/ids.h"

namespace xylem::indexfmt {

enum class TokenKind : uint8_t {
  start,
  end,  ///< of no bytes after an empty tag
  text,
  comment,
  instruction,
  gap,  ///< bytes that are no node, such as the DOCTYPE
};

struct Token {
  PathId path = PathId::document;  ///< of the element for a start or an end, else of the parent
  TokenKind kind = TokenKind::gap;
  bool from_entity = false;  ///< takes something from an entity that holds markup
  bool exact = false;        ///< its words are `exact`

  bool is_tag() const { return kind == TokenKind::start || kind == TokenKind::end; }
  bool is_element() const { return kind == TokenKind::start && path != PathId::document; }
  bool operator==(const Token&) const = default;
};

struct TokenSizes {
  uint32_t source = 0;
  uint32_t aside = 0;  ///< of the UTF-8 that is read in place of the source; 0 if the source is read
  /// Of a start, the words of its attributes. Of others, words of text; an end carries a word only if that
  /// runs on from inside an inline element into the next, and the word then stands after the element.
  uint32_t words = 0;
};

/// How far below the document node a token is. Both tags of an element are on the element's level, so its end
/// is the next token that is no deeper, and the parent of any node is the last token before it that is less
/// deep.
using Level = uint32_t;

}  // namespace xylem::indexfmt
