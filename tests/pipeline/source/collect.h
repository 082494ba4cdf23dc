// Runs a FragmentSource to its end, holds it to the rules of fragment.h, and describes what came out.
#pragma once

#include <stdexcept>
#include <string>
#include <vector>

#include "indexfmt/text/markup.h"
#include "pipeline/source/inputs/fragment_source.h"

namespace xylem::test {

struct ParsedDocument {
  std::string name;  ///< with a leading `-` for a deletion
  std::string source;
  /// The nodes with their values: `({uri}name a=1)`, `[text]`, `(!comment)`, `(?target data)` and `(/)`.
  std::string nodes;
  std::vector<std::string>
      pieces;  ///< the source of each fragment, with a leading `*` if it is from an entity
  std::shared_ptr<const pipeline::ParseContext> context;
  size_t parts = 0;
  bool is_record = false;
  bool ends_in_text = false;
};

struct Parsed {
  std::vector<ParsedDocument> documents;
  std::vector<std::string> warnings;
  pipeline::SourceReport report;
  std::string error;
  size_t abandoned = 0;

  std::string names() const {
    std::string all;
    for (const ParsedDocument& document : documents) all += (all.empty() ? "" : " ") + document.name;
    return all;
  }
};

inline std::string describe_node(pipeline::FragmentKind kind, std::string_view markup,
                                 const std::string& uri) {
  using enum pipeline::FragmentKind;
  std::string scratch;
  std::string node;
  switch (kind) {
    case gap: return "";
    case end: return "(/)";
    case text: return node.append("[").append(indexfmt::decode_text(markup, scratch)) + "]";
    case comment: return node.append("(!").append(indexfmt::decode_comment(markup, scratch)) + ")";
    case instruction:
      node.append("(?").append(indexfmt::markup_name(markup)).append(" ");
      return node.append(indexfmt::decode_instruction(markup, scratch)) + ")";
    case start: break;
  }
  node.append(uri.empty() ? "(" : "({" + uri + "}").append(indexfmt::markup_name(markup));
  for (indexfmt::AttributeScanner attribute(markup); attribute.next();) {
    if (indexfmt::is_namespace_declaration(attribute.name())) continue;
    node.append(" ").append(attribute.name()).append("=");
    node.append(indexfmt::decode_attribute(attribute.raw_value(), scratch));
  }
  return node + ")";
}

/// Reads fragments in order.
class FragmentCursor {
 public:
  explicit FragmentCursor(const pipeline::Fragments& fragments) : fragments_(fragments) {}

  void read(size_t count, ParsedDocument& document) {
    using enum pipeline::FragmentKind;
    for (; count > 0; --count) {
      const pipeline::Fragment& fragment = fragments_.list.at(next_++);
      const std::string source = fragments_.source.substr(source_, fragment.source_size);
      const std::string aside = fragments_.asides.substr(aside_, fragment.aside_size);
      source_ += fragment.source_size;
      aside_ += fragment.aside_size;
      const std::string node =
          describe_node(fragment.kind, aside.empty() ? source : aside, fragments_.uris.at(fragment.uri));
      require(node != "[]", "an empty text");
      require(aside.empty() || (aside != source && fragment.kind != end && fragment.kind != gap),
              "a needless aside");
      require(!document.ends_in_text || (fragment.kind != text && fragment.kind != gap),
              "neighbouring texts");
      document.ends_in_text = fragment.kind == text;
      document.source += source;
      document.nodes += node;
      document.pieces.push_back((fragment.from_entity ? "*" : "") + source);
    }
  }

  void finish() const {
    require(next_ == fragments_.list.size() && source_ == fragments_.source.size() &&
                aside_ == fragments_.asides.size(),
            "fragments or bytes of no part");
  }

 private:
  static void require(bool holds, const char* otherwise) {
    if (!holds) throw std::logic_error(otherwise);
  }

  const pipeline::Fragments& fragments_;
  size_t next_ = 0;
  size_t source_ = 0;
  size_t aside_ = 0;
};

inline void collect(pipeline::FragmentSource& source, Parsed& parsed) {
  using Kind = pipeline::Part::Kind;
  ParsedDocument open;
  while (const auto batch = source.next()) {
    FragmentCursor cursor(batch->fragments);
    for (const pipeline::Part& part : batch->parts) {
      cursor.read(part.fragment_count, open);
      ++open.parts;
      if (part.kind == Kind::more) continue;
      open.name = (part.kind == Kind::deletion ? "-" : "") + part.name;
      open.context = part.context;
      open.is_record = part.is_record;
      if (part.kind == Kind::abandoned) ++parsed.abandoned;
      if (part.kind != Kind::abandoned) parsed.documents.push_back(std::move(open));
      open = {};
    }
    cursor.finish();
    if (batch->ends_file && open.parts > 0) throw std::logic_error("a file ends inside a document");
  }
  parsed.report = source.report();
}

/// `input` is what FragmentSource's constructor takes before the options.
template <class... Input>
Parsed run_source(pipeline::SourceOptions options, Input... input) {
  Parsed parsed;
  options.warn = [&](const std::string& warning) { parsed.warnings.push_back(warning); };
  try {
    pipeline::FragmentSource source(std::move(input)..., std::move(options));
    collect(source, parsed);
  } catch (const formats::InputError& error) {
    parsed.error = error.what();
  }
  return parsed;
}

inline Parsed parse_bytes(std::string bytes, pipeline::SourceOptions options = {}) {
  return run_source(std::move(options), std::string("d.xml"), std::move(bytes));
}

inline Parsed parse_path(const std::filesystem::path& path, pipeline::SourceOptions options = {}) {
  auto inputs = pipeline::list_inputs({.inputs = {path}, .include = options.include});
  return run_source(std::move(options), std::move(inputs));
}

}  // namespace xylem::test
