#include "pipeline/source/prolog/prolog.h"

#include <fmt/core.h>

#include <algorithm>

namespace xylem::pipeline {
namespace {

using formats::Signature;

constexpr size_t kLongestDeclaration = 1024;
constexpr size_t kOpeningBytes = 24;  // `<?xml ` in UTF-32

}  // namespace

formats::Declaration PrologReader::begin_document() {
  const Signature signature = formats::read_signature(window_.source_ahead(4));
  // Any superset of ASCII will do to read the declaration, and the last document's is likely to stay.
  if (signature.kind != Signature::Kind::none || !is_ascii_compatible_)
    window_.set_encoding(signature.encoding);
  is_ascii_compatible_ = signature.encoding.empty();
  if (signature.kind == Signature::Kind::byte_order_mark) {
    window_.text_at(window_.cursor(), formats::kByteOrderMark.size());
    fragmenter_.add_gap(formats::kByteOrderMark.size());
  }
  formats::Declaration declaration = read_declaration(skip_space());
  const std::string encoding = choose_encoding(signature, declaration.encoding);
  if (declaration.size > 0) fragmenter_.add_gap(declaration.size);
  window_.set_encoding(encoding);
  return declaration;
}

formats::Declaration PrologReader::read_declaration(bool follows_space) {
  diagnostics_.point_at(window_.cursor());
  const std::string_view text = window_.text_at(window_.cursor(), kLongestDeclaration);
  if (!formats::begins_with_declaration(text)) return {};
  formats::Declaration declaration = formats::parse_declaration(text);
  if (declaration.size == 0) {
    diagnostics_.fail(
        R"(the XML declaration is malformed; write it like <?xml version="1.0" encoding="UTF-8"?>)");
  }
  if (follows_space) {
    diagnostics_.near_miss("leading space", "white space stands before the XML declaration",
                           "it is accepted");
  }
  if (declaration.version != "1.0") {
    diagnostics_.near_miss("version",
                           declaration.version.empty() ? "the XML declaration has no version"
                                                       : "the XML version is " + excerpt(declaration.version),
                           "the document is read as version 1.0");
  }
  return declaration;
}

std::string PrologReader::choose_encoding(const Signature& signature, const std::string& label) const {
  const bool is_evident =
      signature.kind == Signature::Kind::byte_order_mark || signature.kind == Signature::Kind::wide;
  if (forced_encoding_) return is_evident ? signature.encoding : *forced_encoding_;
  if (label.empty()) return signature.encoding;

  const auto declared = formats::find_encoding(label, diagnostics_.is_strict());
  if (!declared && !is_evident) {
    diagnostics_.fail(fmt::format(
        "the encoding '{}' is unknown; give one that `iconv -l` lists with --encoding", excerpt(label)));
  }
  const size_t unit = formats::code_unit_size(signature.encoding);
  const bool fits = declared && formats::code_unit_size(*declared) == unit &&
                    (!is_evident || unit > 1 || declared->empty());
  if (!fits) {
    const std::string actual = formats::describe_encoding(signature.encoding);
    diagnostics_.near_miss(
        "encoding",
        fmt::format("the file declares the encoding {}, but begins as {}", excerpt(label), actual),
        "the first bytes decide");
  }
  return fits && !is_evident ? *declared : signature.encoding;
}

bool PrologReader::skip_space() {
  for (bool any = false;; any = true) {
    const std::string_view text = window_.text_at(window_.cursor(), 1);
    const size_t size = std::min(text.find_first_not_of(" \t\r\n"), text.size());
    if (size == 0) return any;
    fragmenter_.add_gap(size);
  }
}

bool PrologReader::is_at_document() {
  const std::string_view source = window_.source_ahead(kOpeningBytes).substr(0, kOpeningBytes);
  const Signature signature = formats::read_signature(source);
  if (signature.kind == Signature::Kind::byte_order_mark) return true;
  if (signature.encoding == window_.encoding()) {
    return formats::begins_with_declaration(window_.text_at(window_.cursor(), kOpeningBytes));
  }
  return formats::begins_with_declaration(formats::decode_all(source, signature.encoding));
}

std::string_view PrologReader::find_doctype(uint64_t longest) {
  const uint64_t begin = window_.cursor();
  for (size_t wanted = kLongestDeclaration;;) {
    const std::string_view text = window_.text_at(begin, wanted);
    const std::string_view doctype = text.substr(0, measure_doctype(text).size);
    if (const size_t bad = formats::find_invalid_utf8(doctype); bad != std::string_view::npos) {
      diagnostics_.point_at(begin + bad);
      diagnostics_.check_encoding();
    }
    if (!doctype.empty()) return doctype;
    if (text.size() < wanted)
      diagnostics_.fail("the DOCTYPE declaration never ends; check the quotes and brackets of its DTD");
    if (text.size() > longest) {
      diagnostics_.fail_limit("the DOCTYPE declaration is", fmt::format("{} bytes", longest), "--limit-node");
    }
    wanted = 2 * text.size();
  }
}

}  // namespace xylem::pipeline
