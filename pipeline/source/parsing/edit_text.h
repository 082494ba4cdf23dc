// Parses the XML of an edit in the context of the document that it goes into.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "formats/error.h"
#include "pipeline/source/fragment.h"

namespace xylem::pipeline {

class Doctype;

/// Reads the DTD again from the stored texts, without touching the disk.
std::shared_ptr<const ParseContext> restore_context(indexfmt::DocumentContext stored);

/// UTF-8 content in the context's encoding. A character that the encoding lacks becomes a character reference
/// where XML allows one; elsewhere it is an InputError. So is an encoding whose bytes depend on a shift
/// state.
std::string encode_content(std::string_view utf8, const ParseContext& context, const std::string& name);

/// The reverse, for the source of one tag. What `--repair` has let into it comes out repaired.
std::string decode_content(std::string_view source, const ParseContext& context);

/// Cuts well-balanced content (any mix of elements, text, comments and instructions), given in the context's
/// encoding, into fragments. `namespaces` are the declarations in scope, as (xmlns or xmlns:p, URI),
/// outermost first. Errors are placed in `name`. Content that is `stored` in an index may have come in by
/// `--repair`. With `doctype`, what it learns of the context's DTD is kept there for the next call.
Fragments parse_content(std::string_view source, const ParseContext& context,
                        const std::vector<indexfmt::DocumentContext::Pair>& namespaces,
                        const std::string& name, const formats::Warn& warn, bool stored = false,
                        std::shared_ptr<const Doctype>* doctype = nullptr);

}  // namespace xylem::pipeline
