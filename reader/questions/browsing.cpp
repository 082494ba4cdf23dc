// The questions of a viewer, which shows one document a part at a time: `children` and `content`, whose cost
// does not grow with the document's size, and `outline`, which looks at each of its elements.
#include <algorithm>

#include "reader/api/access.h"
#include "reader/questions/questions.h"
#include "reader/tables/excerpt.h"
#include "reader/tables/json.h"
#include "reader/view/headings.h"
#include "reader/view/siblings.h"

namespace xylem::reader {

using namespace indexfmt;

namespace {

constexpr size_t kPreviewBytes = 200;
constexpr size_t kMostNodeBytes = size_t{1} << 20;

/// How far a part of the content runs.
struct Reach {
  uint64_t tokens;
  uint64_t bytes;
};
constexpr Reach kPart = {1500, 48 << 10};
constexpr Reach kLeadIn = {200, 4 << 10};

/// A token of the document that the request names.
struct TokenCursor {
  TokenCursor(const Snapshot& snapshot, const Request& request)
      : document(Access::corpus_holding(snapshot, request.subject, request)
                     ->open(request.subject, request.version)),
        chosen(request.label ? require_label(view, *request.label) : 0) {}

  OpenDocument document;
  DocumentView& view = *document.view;
  TokenIndex chosen;  ///< the element of `label`; without one, the document node
  TokenIndex at = 0;
  uint64_t passed = 0;
};

bool any_path(PathId) { return true; }

uint64_t child_count(DocumentView& view, TokenIndex parent) {
  return count_children(view, parent, view.end_of(parent), any_path);
}

uint64_t offset_around(TokenCursor& cursor, const Request& request) {
  const TokenIndex child = require_label(cursor.view, *request.around);
  if (cursor.view.parent(child) != cursor.chosen)
    throw Error(ErrorCode::usage, "around takes the label of a child of label");
  const uint64_t before = count_children(cursor.view, cursor.chosen, child, any_path);
  return before - std::min(before, request.limit / 2);
}

uint64_t bytes_between(DocumentView& view, TokenIndex begin, TokenIndex end) {
  return view.offset(Lane::bytes, end) - view.offset(Lane::bytes, begin);
}

// Parts lie between the first token and the last, which are the document node's.

TokenIndex part_begin(DocumentView& view, TokenIndex end, Reach reach) {
  TokenIndex begin = end;
  while (begin > 1 && end - begin < reach.tokens && bytes_between(view, begin, end) < reach.bytes) --begin;
  return begin;
}

TokenIndex part_end(DocumentView& view, TokenIndex begin, Reach reach) {
  TokenIndex end = begin;
  while (end + 1 < view.token_count() && end - begin < reach.tokens &&
         bytes_between(view, begin, end) < reach.bytes)
    ++end;
  return end;
}

std::pair<TokenIndex, TokenIndex> chosen_part(const TokenCursor& cursor, const Request& request) {
  DocumentView& view = cursor.view;
  const auto checked = [&](const std::string& option, uint64_t token) {
    if (token > 0 && token < view.token_count()) return token;
    throw Error(ErrorCode::usage, option + " takes a cursor from an answer about this version");
  };
  if (request.before) return {part_begin(view, checked("before", *request.before), kPart), *request.before};
  if (request.from) return {*request.from, part_end(view, checked("from", *request.from), kPart)};
  const TokenIndex start = std::max<TokenIndex>(cursor.chosen, 1);
  return {part_begin(view, start, kLeadIn), part_end(view, start, kPart)};
}

/// As it was written; in another encoding than UTF-8, as near to that as the reader can tell.
std::string source_of(DocumentView& view, TokenIndex i) {
  if (bytes_between(view, i, i + 1) == 0) return {};
  const DocumentContext& context = view.corpus().context(view);
  if (context.encoding.empty()) return std::string(view.source(i));
  const Token token = view.token(i);
  if (token.kind == TokenKind::gap) return "\n";
  if (token.kind == TokenKind::end) return "</" + std::string(view.corpus().summary().name(token.path)) + '>';
  return std::string(view.markup(i));
}

/// One token as `content` shows it.
struct TokenRow {
  TokenRow() = default;
  TokenRow(OpenDocument& document, TokenIndex i) : source(source_of(*document.view, i)) {
    DocumentView& view = *document.view;
    const TokenKind token_kind = view.token(i).kind;
    if (token_kind == TokenKind::end || token_kind == TokenKind::gap) {
      kind = token_kind == TokenKind::end ? "end" : "other";
      return;
    }
    kind = to_string(kind_of(view, {i}));
    if (token_kind == TokenKind::start) {
      name = name_of(view, {i});
      label = document.locator.label({i});
      if (source.size() <= kMostNodeBytes) attributes = {attributes_as_json(view, i)};
    } else {
      text = Excerpt(view, {i}, kMostNodeBytes).text;
    }
  }

  std::string_view kind;
  std::optional<std::string> name, label, text;
  std::optional<JsonText> attributes;
  std::string source;
};

/// The label of the innermost element that is open before the token.
std::optional<std::string> label_around(TokenCursor& cursor) {
  DocumentView& view = cursor.view;
  const TokenIndex element =
      view.token(cursor.at).kind == TokenKind::end ? view.start_of(cursor.at) : view.parent(cursor.at);
  return unless_empty(cursor.document.locator.label({element}));
}

/// Stops at each element that begins with a heading.
struct SectionCursor : TokenCursor {
  using TokenCursor::TokenCursor;

  bool advance() {
    for (at = std::max(at, view.root()) + 1; at < view.token_count(); ++at) {
      view.corpus().poll();
      heading = heading_of(view, at);
      if (!heading) continue;
      while (!open_ends.empty() && open_ends.back() < at) open_ends.pop_back();
      open_ends.push_back(view.end_of(at));
      return true;
    }
    return false;
  }

  std::optional<std::string> heading;
  std::vector<TokenIndex> open_ends;  ///< of this section and those around it
};

}  // namespace

std::unique_ptr<RowSource> answer_outline(const Snapshot& snapshot, const Request& request) {
  const auto row = std::make_shared<SectionCursor>(snapshot, request);
  std::vector<Field> fields = {{"label", [row] { return row->document.locator.label({row->at}); }},
                               {"depth", [row] { return row->open_ends.size(); }},
                               {"heading", [row] { return row->heading; }}};
  return std::make_unique<CursorRows>(request, std::move(fields), [row] { return row->advance(); });
}

std::unique_ptr<RowSource> answer_children(const Snapshot& snapshot, const Request& request) {
  const auto row = std::make_shared<TokenCursor>(snapshot, request);
  const uint64_t total = child_count(row->view, row->chosen);
  const auto preview = [row] { return Excerpt(row->view, {row->at}, kPreviewBytes, " "); };
  std::vector<Field> fields = {{"label", [row] { return row->document.locator.label({row->at}); }},
                               {"name", [row] { return name_of(row->view, {row->at}); }},
                               {"ccount", [row] { return child_count(row->view, row->at); }},
                               {"text", [preview] { return preview().text; }},
                               {"truncated", [preview] { return preview().truncated; }},
                               {"ordinal", [row] { return row->passed; }}};
  auto answer = std::make_unique<CursorRows>(request, std::move(fields), [row, total] {
    if (row->passed == total) return false;
    ++row->passed;
    row->at = row->at == 0 ? nth_child(row->view, row->chosen, row->passed, any_path)
                           : element_from(row->view, row->view.end_of(row->at) + 1);
    return true;
  });
  answer->skip_quickly = [row, total](uint64_t rows) {
    const uint64_t skipped = std::min(rows, total - row->passed);
    row->passed += skipped;
    row->at = 0;
    return skipped;
  };
  if (request.around) answer->page.offset = offset_around(*row, request);
  return answer;
}

std::unique_ptr<RowSource> answer_content(const Snapshot& snapshot, const Request& request) {
  const auto cursor = std::make_shared<TokenCursor>(snapshot, request);
  const auto row = std::make_shared<TokenRow>();
  const std::pair<TokenIndex, TokenIndex> part = chosen_part(*cursor, request);
  cursor->at = part.first - 1;
  const auto cursor_if = [](bool is_inside, TokenIndex token) {
    return is_inside ? std::optional(token) : std::nullopt;
  };
  std::vector<Field> fields = {
      {"kind", [row] { return row->kind; }},
      {"name", [row] { return row->name; }},
      {"label", [row] { return row->label; }},
      {"text", [row] { return row->text; }},
      {"attributes", [row] { return row->attributes; }},
      {"source", [row] { return clipped(row->source, kMostNodeBytes); }},
      {"truncated", [row] { return row->source.size() > kMostNodeBytes; }},
      {"encoding", [cursor] { return cursor->view.corpus().context(cursor->view).encoding; },
       Detail::on_request},
      {"parent", [cursor] { return label_around(*cursor); }},
      {"previous", [=] { return cursor_if(cursor->at > 1, cursor->at); }},
      {"next", [=] { return cursor_if(cursor->at + 2 < cursor->view.token_count(), cursor->at + 1); }}};
  return std::make_unique<CursorRows>(request, std::move(fields), [=] {
    if (++cursor->at >= part.second) return false;
    *row = TokenRow(cursor->document, cursor->at);
    return true;
  });
}

}  // namespace xylem::reader
