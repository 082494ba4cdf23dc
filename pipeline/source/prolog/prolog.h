// What stands outside a document's root element: byte-order mark, declarations and white space.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "formats/text/declaration.h"
#include "formats/text/encoding.h"
#include "pipeline/source/parsing/diagnostics.h"
#include "pipeline/source/parsing/fragmenter.h"
#include "pipeline/source/parsing/window.h"

namespace xylem::pipeline {

/// Reads those parts at a window's cursor, and passes them on as gaps.
class PrologReader {
 public:
  /// `forced_encoding` overrides what documents declare.
  PrologReader(Window& window, Fragmenter& fragmenter, Diagnostics& diagnostics,
               const std::optional<std::string>& forced_encoding)
      : window_(window),
        fragmenter_(fragmenter),
        diagnostics_(diagnostics),
        forced_encoding_(forced_encoding) {}

  /// Reads up to the end of the XML declaration, if there is one, and sets the window's encoding.
  formats::Declaration begin_document();

  /// Returns whether there was any.
  bool skip_space();

  /// Whether a byte-order mark or an XML declaration follows, in whichever encoding.
  bool is_at_document();

  /// The whole DOCTYPE declaration that begins at the cursor. It does not move the cursor.
  std::string_view find_doctype(uint64_t longest);

 private:
  formats::Declaration read_declaration(bool follows_space);
  std::string choose_encoding(const formats::Signature& signature, const std::string& label) const;

  Window& window_;
  Fragmenter& fragmenter_;
  Diagnostics& diagnostics_;
  const std::optional<std::string>& forced_encoding_;
  bool is_ascii_compatible_ = true;  ///< the window's encoding
};

}  // namespace xylem::pipeline
