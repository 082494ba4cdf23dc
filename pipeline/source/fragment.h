// What the Expat pass hands to the rest of the pipeline: documents cut into fragments.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "indexfmt/catalog/context.h"

namespace xylem::formats {
struct Dtd;
}

namespace xylem::pipeline {

enum class FragmentKind : uint8_t {
  start,  ///< a start tag or an empty tag
  end,    ///< an end tag; after an empty tag, one of no bytes
  text,   ///< one whole XPath text node: characters, references and CDATA sections. Its value is never empty
  comment,
  instruction,
  gap,  ///< bytes that are no node: what surrounds the root, an empty CDATA section, an empty entity
};

/// Every byte of a document lies in exactly one fragment, in the document's own encoding.
///
/// A fragment is read (indexfmt/text/markup.h) from its aside if it has one, else from its source. An aside
/// is the same construct as self-contained UTF-8. It is there only where the source will not do: other bytes
/// in another encoding, a DTD's entity, a defaulted or tokenised attribute. Ends and gaps never have one.
///
/// Two texts or gaps are never neighbours inside an element. Where an entity holds markup, the first fragment
/// that is not text has the reference as its source, and the entity's other fragments have none; text at the
/// entity's edges joins the text around the reference. All fragments that take anything from such an entity
/// are `from_entity`.
struct Fragment {
  FragmentKind kind = FragmentKind::gap;
  bool from_entity = false;
  uint32_t uri = 0;  ///< of a start: its namespace, as an index into Fragments::uris
  uint32_t source_size = 0;
  uint32_t aside_size = 0;
};

struct Fragments {
  std::vector<Fragment> list;
  std::string source;                 ///< the fragments' bytes, back to back
  std::string asides;                 ///< likewise
  std::vector<std::string> uris{""};  ///< the first is "no namespace"
};

/// One object serves all the documents that are read in the same context.
struct ParseContext {
  indexfmt::DocumentContext stored;
  std::shared_ptr<const formats::Dtd> dtd;  ///< null without a DOCTYPE
};

/// A document is handed over in one part unless its source and asides exceed this.
inline constexpr size_t kPartBytes = size_t{2} << 20;

struct Part {
  enum class Kind : uint8_t {
    more,       ///< fragments of a document that goes on in the next part
    last,       ///< a whole document, or the rest of one
    abandoned,  ///< the document of the preceding `more` parts is bad and is skipped
    deletion,   ///< an update file removes the record of this name
  };

  Kind kind = Kind::last;
  bool is_record = false;  ///< named by a key, so that a later one of the same name replaces it
  /// In a `more` part, the name that the document has if it is alone in its file; `#1` may yet be added.
  std::string name;
  std::shared_ptr<const ParseContext> context;
  size_t fragment_count = 0;      ///< it takes the next so many fragments of its batch
  bool has_made_up_name = false;  ///< it is `file#n`, for the n-th document of a file
};

struct FragmentBatch {
  Fragments fragments;
  std::vector<Part> parts;
  std::vector<std::string> members;  ///< the names of the archive members that begin in this batch
  size_t file = 0;                   ///< which input file this comes from
  bool ends_file = false;            ///< every file ends with such a batch, which may be empty
  uint64_t bytes_read = 0;           ///< of the file on disk, since its previous batch; for progress
};

}  // namespace xylem::pipeline
