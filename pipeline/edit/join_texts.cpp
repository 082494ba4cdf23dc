// The part of Editor that joins neighbouring texts, since a text node is one token.
#include "pipeline/edit/editor.h"

namespace xylem::pipeline {

using namespace indexfmt;

namespace {

bool is_characters(const Draft::Node* node) {
  return node != nullptr && !node->parent->is_document() &&
         (node->token.kind == TokenKind::text || node->token.kind == TokenKind::gap);
}

bool lies_in(const Draft::Node* node, const Draft::Node& top) {
  while (node != nullptr && node != &top) node = node->parent;
  return node != nullptr;
}

class TextJoiner {
 public:
  /// `separator` is an empty CDATA section in the document's encoding.
  TextJoiner(PathId path, std::string_view separator) : token_{path}, separator_(separator) {}

  void push(const RawToken& token) {
    const std::string_view markup = token.token.kind == TokenKind::text ? token.markup() : "";
    // Side by side, these would read as the end of a CDATA section, or as one line end.
    const auto meet = [&](std::string_view left, std::string_view right) {
      return markup_.ends_with(left) && markup.starts_with(right);
    };
    if (meet("]]", ">") || meet("]", "]>") || meet("\r", "\n")) {
      source_ += separator_;
      markup_ += "<![CDATA[]]>";
    }
    source_ += token.source;
    markup_ += markup;
    token_.from_entity |= token.token.from_entity;
    if (!markup_.empty()) token_.kind = TokenKind::text;
  }

  RawToken joined() const { return {token_, source_, markup_ == source_ ? std::string_view() : markup_}; }

 private:
  Token token_;
  std::string_view separator_;
  std::string source_;
  std::string markup_;
};

}  // namespace

void Editor::note_seam(Node* node) {
  if (is_characters(node) && is_characters(draft_.previous(*node))) seams_.insert(node);
}

void Editor::join_texts_in(const Node& top) {
  if (seams_.empty()) return;
  const std::string separator = encoded("<![CDATA[]]>");
  const auto joins_previous = [&](Node* node) {
    return seams_.contains(node) && is_characters(draft_.previous(*node));
  };
  for (Node* seam : std::vector(seams_.begin(), seams_.end())) {
    if (!lies_in(seam, top)) continue;
    if (seam->is_attached() && joins_previous(seam)) {
      // A whole row of texts is joined at once, or deleting many siblings would copy their indentation again
      // and again.
      Node* first = seam;
      while (joins_previous(first)) first = draft_.previous(*first);
      TextJoiner joiner(seam->token.path, separator);
      Node* stop = first;
      for (; stop == first || seams_.contains(stop); stop = draft_.next(*stop))
        joiner.push(draft_.at(stop->first));
      draft_.push(joiner.joined());
      draft_.replace(*seam->parent, first, stop, {draft_.end() - 1, draft_.end()});
    }
    seams_.erase(seam);
  }
}

}  // namespace xylem::pipeline
