// What changes stored documents in place: edits, patches, attachments, removals and reverts.
#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "pipeline/api/writer_impl.h"
#include "pipeline/edit/editor.h"
#include "pipeline/patch/apply_patch.h"
#include "pipeline/revise/revert.h"
#include "reader/history/dates.h"
#include "reader/view/attachments.h"
#include "reader/xpath/streaming/select.h"

namespace xylem {

using namespace indexfmt;

using namespace pipeline;

namespace {

void check_target_count(size_t count, std::string_view place, const Edit& edit) {
  if (count == 0) {
    throw Error(ErrorCode::not_found,
                fmt::format("{} matches nothing in '{}'; try it with `xylem query`", edit.target, place));
  }
  if (count > 1 && !edit.all) {
    throw Error(ErrorCode::bad_input,
                fmt::format("{} matches {} nodes in '{}'; narrow it to one, or give --all to change them all",
                            edit.target, count, place));
  }
}

std::vector<reader::DocumentNode> find_targets(const std::shared_ptr<Corpus>& corpus, const std::string& glob,
                                               const Edit& edit) {
  const reader::DocumentSet documents(*corpus, std::array{glob});
  const std::optional<Label> label = parse_label(edit.target);
  if (!label) return std::move(reader::select_nodes({corpus}, {documents}, edit.target, edit.query).front());
  std::vector<reader::DocumentNode> nodes;
  for (auto id = documents.next(DocumentId{0}); id; id = documents.next(successor(*id))) {
    const ViewPointer view = corpus->open(*id);
    const TokenIndex element = view ? reader::find_label(*view, *label) : kNoToken;
    if (element != kNoToken) nodes.push_back({*id, {element}});
  }
  return nodes;
}

Editor::Labels apply(Editor& editor, const EditTarget& target, const Edit& edit) {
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

/// `nodes` are those of `total` targets that follow the first `before`. The last goes first, so that no
/// change takes away a target that is still to come.
Editor::Labels apply_to_all(Editor& editor, std::span<const NodeRef> nodes, const Edit& edit, size_t before,
                            size_t total) {
  std::vector<EditTarget> targets;
  targets.reserve(nodes.size());
  for (const NodeRef node : nodes) targets.push_back(editor.target(node));
  Editor::Labels labels;
  for (size_t i = targets.size(); i-- > 0;) {
    try {
      const Editor::Labels changed = guarded([&] { return apply(editor, targets[i], edit); });
      labels.insert(labels.end(), changed.rbegin(), changed.rend());
    } catch (const Error& error) {
      if (total == 1 || error.code() == ErrorCode::cancelled) throw;
      throw Error(error.code(), fmt::format("target {} of {} failed, so none was changed: {}", before + i + 1,
                                            total, error.what()));
    }
    editor.view().corpus().poll();
  }
  editor.finish();
  std::ranges::reverse(labels);
  return labels;
}

}  // namespace

std::vector<std::string> Writer::edit(std::string_view document, const Edit& edit) {
  return impl_->change([&](Workspace& workspace) {
    ParseContexts contexts;
    Editor editor(workspace, std::string(document), contexts);
    DocumentView& view = editor.view();
    const std::vector<NodeRef> nodes =
        parse_label(edit.target)
            ? std::vector{NodeRef{reader::require_label(view, edit.target)}}
            : reader::select_in_document(view.corpus(), view.id(), edit.target, edit.query);
    check_target_count(nodes.size(), document, edit);
    return apply_to_all(editor, nodes, edit, 0, nodes.size());
  });
}

std::vector<EditedDocument> Writer::edit_matching(const std::string& glob, const Edit& edit) {
  return impl_->change([&](Workspace& workspace) {
    workspace.segments().settle();
    const std::shared_ptr<Corpus> corpus = workspace.corpus();
    const std::vector<reader::DocumentNode> targets = find_targets(corpus, glob, edit);
    check_target_count(targets.size(), glob, edit);
    std::vector<EditedDocument> edited;
    ParseContexts contexts;
    for (size_t done = 0; done < targets.size(); done += edited.back().targets) {
      const DocumentId id = targets[done].document;
      std::vector<NodeRef> nodes;
      for (size_t i = done; i < targets.size() && targets[i].document == id; ++i)
        nodes.push_back(targets[i].node);
      const std::string name(corpus->catalog().name(id));
      Editor editor(workspace, name, contexts);
      edited.push_back({name, nodes.size(), apply_to_all(editor, nodes, edit, done, targets.size())});
    }
    return edited;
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
    revision.set_attachments(attachments);
  });
}

void Writer::remove(std::string_view document) {
  impl_->change([&](Workspace& workspace) { Revision(workspace, std::string(document)).remove(); });
}

void Writer::revert(std::string_view document, uint64_t version) {
  impl_->change([&](Workspace& workspace) { revert_document(workspace, std::string(document), version); });
}

void Writer::revert_to(std::string_view commit) {
  impl_->change([&](Workspace& workspace) {
    revert_index(workspace, reader::find_commit(*reader::Store::open(workspace.folder().path()), commit));
  });
}

}  // namespace xylem
