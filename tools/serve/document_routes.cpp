// One document, a piece at a time: the cost of these routes does not grow with the document's size.
#include <algorithm>

#include "reader/api/access.h"
#include "reader/view/siblings.h"
#include "tools/common/command_line.h"
#include "tools/serve/routes.h"

namespace xylem::tools::serve {
namespace {

using namespace reader;

constexpr size_t kPreviewBytes = 200;
constexpr size_t kMostNodeBytes = size_t{1} << 20;
constexpr size_t kMostOpenElements = 64;

/// How far a piece of content runs.
struct Reach {
  uint64_t tokens;
  uint64_t bytes;
};
constexpr Reach kPiece = {1500, 48 << 10};
constexpr Reach kLeadIn = {200, 4 << 10};

ViewPointer open_document(const Call& call, Corpus& corpus) {
  return corpus.open(call.document_name(), call.parameters.number("version"));
}

/// The element that `label` names; without one, the document node.
TokenIndex chosen_node(const Call& call, DocumentView& view) {
  return call.parameters.has("label") ? require_label(view, call.parameters.text("label")) : 0;
}

bool any_path(PathId) { return true; }

uint64_t child_count(DocumentView& view, TokenIndex parent) {
  return count_children(view, parent, view.end_of(parent), any_path);
}

uint64_t bytes_between(DocumentView& view, TokenIndex begin, TokenIndex end) {
  return view.offset(Lane::bytes, end) - view.offset(Lane::bytes, begin);
}

// Pieces lie between the first token and the last, which are the document node's.

TokenIndex piece_begin(DocumentView& view, TokenIndex end, Reach reach) {
  TokenIndex begin = end;
  while (begin > 1 && end - begin < reach.tokens && bytes_between(view, begin, end) < reach.bytes) --begin;
  return begin;
}

TokenIndex piece_end(DocumentView& view, TokenIndex begin, Reach reach) {
  TokenIndex end = begin;
  while (end + 1 < view.token_count() && end - begin < reach.tokens &&
         bytes_between(view, begin, end) < reach.bytes)
    ++end;
  return end;
}

std::pair<TokenIndex, TokenIndex> chosen_piece(const Call& call, DocumentView& view, TokenIndex node) {
  const auto cursor = [&](const std::string& name) {
    const uint64_t token = call.parameters.number(name);
    if (token == 0 || token >= view.token_count())
      usage_error(name + " takes a cursor from an answer about this version");
    return token;
  };
  if (call.parameters.has("before")) return {piece_begin(view, cursor("before"), kPiece), cursor("before")};
  if (call.parameters.has("from")) return {cursor("from"), piece_end(view, cursor("from"), kPiece)};
  const TokenIndex start = std::max<TokenIndex>(node, 1);
  return {piece_begin(view, start, kLeadIn), piece_end(view, start, kPiece)};
}

/// As it was written; in another encoding than UTF-8, as near to that as the reader can tell.
std::string source_of(DocumentView& view, TokenIndex i) {
  if (bytes_between(view, i, i + 1) == 0) return {};
  const indexfmt::DocumentContext& context = view.corpus().context(view);
  if (context.encoding.empty()) return std::string(view.source(i));
  const Token token = view.token(i);
  if (token.kind == TokenKind::gap) return "\n";
  if (token.kind == TokenKind::end) return "</" + std::string(view.corpus().summary().name(token.path)) + '>';
  return std::string(view.markup(i));
}

Object tag_row(OpenDocument& document, TokenIndex element) {
  return {{"kind", "element"},
          {"name", name_of(*document.view, {element})},
          {"label", document.locator.label({element})}};
}

Object token_row(OpenDocument& document, TokenIndex i) {
  DocumentView& view = *document.view;
  const TokenKind kind = view.token(i).kind;
  Object row;
  if (kind == TokenKind::start) {
    row = tag_row(document, i);
  } else if (kind == TokenKind::end || kind == TokenKind::gap) {
    row = {{"kind", kind == TokenKind::end ? "end" : "other"}};
  } else {
    row = {{"kind", to_string(kind_of(view, {i}))}, {"text", Excerpt(view, {i}, kMostNodeBytes).text}};
  }
  const std::string source = source_of(view, i);
  row.insert(row.end(), {{"source", std::string(clipped(source, kMostNodeBytes))},
                         {"truncated", source.size() > kMostNodeBytes}});
  return row;
}

/// The innermost elements that are open before token `i`, outermost first.
Rows open_elements(OpenDocument& document, TokenIndex i) {
  DocumentView& view = *document.view;
  std::vector<TokenIndex> elements;
  TokenIndex element = view.token(i).kind == TokenKind::end ? view.start_of(i) : view.parent(i);
  for (; element != 0 && elements.size() < kMostOpenElements; element = view.parent(element))
    elements.push_back(element);
  Rows rows;
  for (; !elements.empty(); elements.pop_back()) rows.add(tag_row(document, elements.back()));
  return rows;
}

Rows attachments_of(const Document& document) {
  Rows rows;
  for (const AttachmentInfo& info : document.attachments()) {
    rows.add({{"name", info.name}, {"label", info.label}, {"bytes", info.bytes}});
  }
  return rows;
}

}  // namespace

Object children(const Call& call) {
  OpenDocument document(open_document(call, *call.corpus()));
  DocumentView& view = *document.view;
  const TokenIndex parent = chosen_node(call, view);
  Page page(call.parameters);
  if (call.parameters.has("around")) {
    const TokenIndex child = require_label(view, call.parameters.text("around"));
    if (view.parent(child) != parent) usage_error("around takes the label of a child of label");
    const uint64_t before = count_children(view, parent, child, any_path);
    page.offset = before - std::min(before, page.limit / 2);
  }
  const uint64_t total = child_count(view, parent);
  Rows rows;
  TokenIndex child = page.offset < total ? nth_child(view, parent, page.offset + 1, any_path) : kNoToken;
  for (; child != kNoToken && rows.size() < page.limit; child = element_from(view, view.end_of(child) + 1)) {
    const Excerpt preview(view, {child}, kPreviewBytes, " ");
    rows.add({{"label", document.locator.label({child})},
              {"name", name_of(view, {child})},
              {"ccount", child_count(view, child)},
              {"text", preview.text},
              {"truncated", preview.truncated}});
  }
  return {
      {"version", view.version().number}, {"offset", page.offset}, {"total", total}, {"rows", rows.cell()}};
}

Object content(const Call& call) {
  OpenDocument document(open_document(call, *call.corpus()));
  DocumentView& view = *document.view;
  const TokenIndex node = chosen_node(call, view);
  const auto [begin, end] = chosen_piece(call, view, node);
  const Rows open = open_elements(document, begin);
  Rows rows;
  for (TokenIndex i = begin; i < end; ++i) rows.add(token_row(document, i));
  const uint64_t version = view.version().number;
  return {{"version", version},
          {"bytes", view.version().bytes},
          {"path", document.locator.path({node})},
          {"attachments", attachments_of(call.snapshot.document(call.document_name(), version)).cell()},
          {"previous", begin > 1 ? Cell(begin) : Cell()},
          {"next", end + 1 < view.token_count() ? Cell(end) : Cell()},
          {"open", open.cell()},
          {"rows", rows.cell()}};
}

Download get(const Call& call) {
  const std::string name = call.document_name();
  const std::string label = call.parameters.text("label");
  const Document document = call.snapshot.document(name, call.parameters.number("version"));
  if (const std::string attachment = call.parameters.text("attachment"); !attachment.empty()) {
    const auto all = std::make_shared<const std::string>(document.attachment(attachment, label));
    return {attachment, all->size(),
            [all](uint64_t offset, uint64_t bytes) { return all->substr(offset, bytes); }};
  }
  const ViewPointer view = Access::document(document.node()).view;
  const ByteRange range =
      label.empty() ? ByteRange{0, view->size().bytes()} : byte_range(*view, require_label(*view, label));
  return {name.substr(name.rfind('/') + 1), range.end - range.begin,
          [view, range](uint64_t offset, uint64_t bytes) {
            std::string piece;
            view->stream_bytes(range.begin + offset, range.begin + offset + bytes,
                               [&](std::string_view part) { piece += part; });
            return piece;
          }};
}

}  // namespace xylem::tools::serve
