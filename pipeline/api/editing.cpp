#include <fmt/core.h>

#include <algorithm>

#include "pipeline/api/writer_impl.h"
#include "pipeline/edit/apply_patch.h"
#include "pipeline/edit/editor.h"
#include "reader/view/attachments.h"
#include "reader/xpath/streaming/select.h"

namespace xylem {

using namespace indexfmt;

using namespace pipeline;

namespace {

std::vector<NodeRef> find_targets(DocumentView& view, const std::string& document, const Edit& edit) {
  if (parse_label(edit.target)) return {{reader::require_label(view, edit.target)}};
  std::vector<NodeRef> nodes = reader::select_in_document(view.corpus(), view.id(), edit.target, edit.query);
  if (nodes.empty()) {
    throw Error(ErrorCode::not_found,
                fmt::format("{} matches nothing in '{}'; try it with `xylem query`", edit.target, document));
  }
  if (nodes.size() > 1 && !edit.all) {
    throw Error(ErrorCode::bad_input,
                fmt::format("{} matches {} nodes in '{}'; narrow it to one, or give --all to "
                            "change them all",
                            edit.target, nodes.size(), document));
  }
  return nodes;
}

Editor::Labels apply(Editor& editor, NodeRef target, const Edit& edit) {
  switch (edit.verb) {
    case Edit::Verb::insert_before: return editor.insert_before(target, edit.value);
    case Edit::Verb::insert_after: return editor.insert_after(target, edit.value);
    case Edit::Verb::prepend: return editor.prepend(target, edit.value);
    case Edit::Verb::append: return editor.append(target, edit.value);
    case Edit::Verb::replace: return editor.replace(target, edit.value);
    case Edit::Verb::remove: return editor.remove(target);
    case Edit::Verb::set_text: return editor.set_text(target, edit.value);
    case Edit::Verb::set_attribute: return editor.set_attribute(target, edit.name, edit.value);
    case Edit::Verb::rename: return editor.rename(target, edit.value);
  }
  throw Error(ErrorCode::usage, "the edit has an unknown verb");
}

/// Puts several targets last first, so that no change moves one that is still to come. That leaves one
/// hazard: a change may join the text before it to other text, so a text that is itself a target has to go
/// first.
void order_targets(DocumentView& view, std::vector<NodeRef>& targets, Edit::Verb verb) {
  std::ranges::reverse(targets);
  if (verb != Edit::Verb::remove && verb != Edit::Verb::replace && verb != Edit::Verb::insert_before) return;
  for (size_t i = 1; i < targets.size(); ++i) {
    const NodeRef text = targets[i];
    if (text.member != 0 || view.token(text.token).kind != TokenKind::text ||
        targets[i - 1] != NodeRef{text.token + 1})
      continue;
    if (verb != Edit::Verb::remove) {
      throw Error(ErrorCode::bad_input,
                  "the target matches both a text and the node after it, which a change could "
                  "join; change the texts and the other nodes in separate edits");
    }
    // Once the text is gone, the node after it stands in its place.
    targets[i - 1] = text;
  }
}

}  // namespace

std::vector<std::string> Writer::edit(std::string_view document, const Edit& edit) {
  return impl_->change([&](Workspace& workspace) {
    const std::string name(document);
    std::shared_ptr<const ParseContext> context;
    std::optional<Editor> editor(std::in_place, workspace, name, context);
    std::vector<NodeRef> targets = find_targets(editor->view(), name, edit);
    order_targets(editor->view(), targets, edit.verb);
    std::vector<std::string> labels;
    for (const NodeRef target : targets) {
      if (!editor) editor.emplace(workspace, name, context);
      const Editor::Labels changed = apply(*editor, target, edit);
      labels.insert(labels.end(), changed.rbegin(), changed.rend());
      editor.reset();
    }
    std::ranges::reverse(labels);
    return labels;
  });
}

void Writer::patch(std::string_view document, std::string_view patch, const std::string& patch_name) {
  impl_->change(
      [&](Workspace& workspace) { apply_patch(workspace, std::string(document), patch, patch_name); });
}

void Writer::attach(std::string_view document, std::string_view label, std::string_view name,
                    std::string_view content) {
  impl_->change([&](Workspace& workspace) {
    if (name.empty()) throw Error(ErrorCode::usage, "an attachment needs a name");
    Revision revision(workspace, std::string(document));
    DocumentView& view = revision.present_view();
    Attachment added{std::string(name), to_string(reader::label_of(view, reader::require_label(view, label))),
                     workspace.catalog_writer().put_blob(content), content.size()};
    std::vector<Attachment> attachments = reader::attachments_of(view);
    std::erase_if(attachments,
                  [&](const Attachment& old) { return old.name == added.name && old.label == added.label; });
    attachments.push_back(std::move(added));
    revision.attachments = workspace.catalog_writer().put_blob(encode(attachments));
    TokenBuffer nothing(workspace.resources().spill_place);
    revision.splice({}, nothing);
  });
}

void Writer::remove(std::string_view document) {
  impl_->change([&](Workspace& workspace) { Revision(workspace, std::string(document)).remove(); });
}

}  // namespace xylem
