#include "pipeline/patch/apply_patch.h"

#include <fmt/core.h>

#include <algorithm>

#include "pipeline/api/guard.h"
#include "pipeline/edit/tag_text.h"
#include "pipeline/patch/draft_finder.h"
#include "pipeline/patch/name_mapper.h"
#include "pipeline/patch/patch_rules.h"
#include "reader/xpath/streaming/select.h"

namespace xylem::pipeline {

using namespace indexfmt;

namespace {

using formats::PatchOperation;

/// Unfolding this many nodes of a draft takes about as long as one operation by XPath.
constexpr uint64_t kNodesPerOperation = 4096;
constexpr uint64_t kBytesPerNode = 512;

/// Selectors in the RFC's own grammar are looked up in the draft, so that all operations make one delta. Any
/// other XPath needs a stored version: what has gathered is then written, and a new draft begins.
class Patcher {
 public:
  Patcher(Workspace& workspace, const std::string& document, size_t operations)
      : workspace_(workspace),
        document_(document),
        most_nodes_(
            std::min(operations * kNodesPerOperation, workspace.resources().options.memory / kBytesPerNode)) {
    begin_draft();
  }

  void apply(const PatchOperation& operation) {
    const EditTarget target = select(operation);
    check_operation(editor_->draft(), target, operation);
    if (operation.verb == PatchOperation::Verb::remove) {
      editor_->remove(target, operation.remove_space_before, operation.remove_space_after);
    } else if (operation.verb == PatchOperation::Verb::replace) {
      replace(target, operation);
    } else if (operation.type.empty()) {
      add_nodes(target, operation);
    } else {
      add_attribute(target, operation);
    }
    editor_->join_texts();
    workspace_.resources().poll();
  }

  void finish() { editor_->finish(); }

 private:
  void begin_draft() {
    finder_.reset();
    editor_.emplace(workspace_, document_, contexts_);
    finder_.emplace(editor_->draft(), workspace_.summary(), most_nodes_);
  }

  static void require_one(size_t count, const PatchOperation& operation) {
    if (count == 1) return;
    refuse_operation(formats::patch_error::kUnlocatedNode,
                     fmt::format("{} selects {} nodes, and must select one", operation.selector, count));
  }

  EditTarget select(const PatchOperation& operation) {
    const std::optional<Selector> selector =
        most_nodes_ > 0 ? parse_selector(operation.selector, operation.namespaces) : std::nullopt;
    if (!selector) return select_by_xpath(operation);
    if (const std::optional<std::vector<EditTarget>> targets = finder_->find(*selector)) {
      require_one(targets->size(), operation);
      return targets->front();
    }
    most_nodes_ = 0;  // the next draft would be too large as well
    return select_by_xpath(operation);
  }

  EditTarget select_by_xpath(const PatchOperation& operation) {
    if (editor_->draft().is_changed()) {
      finish();
      begin_draft();
    }
    QueryOptions options;
    std::optional<std::string> default_namespace;
    for (const auto& [prefix, uri] : operation.namespaces)
      (prefix.empty() ? default_namespace.emplace() : options.namespaces[prefix]) = uri;
    DocumentView& view = editor_->view();
    std::vector<NodeRef> nodes;
    try {
      nodes = reader::select_in_document(view.corpus(), view.id(), operation.selector, options,
                                         default_namespace);
    } catch (const Error& error) {
      if (error.code() != ErrorCode::syntax) throw;
      refuse_operation(formats::patch_error::kAttributeValue, error.what());
    }
    require_one(nodes.size(), operation);
    return editor_->target(nodes.front());
  }

  std::string content_for(const Draft::Node& parent, const PatchOperation& operation,
                          std::string_view content) {
    return NameMapper(operation, editor_->draft(), parent).map_content(std::string(content));
  }

  void add_nodes(const EditTarget& target, const PatchOperation& operation) {
    using Position = PatchOperation::Position;
    const bool beside = operation.position == Position::before || operation.position == Position::after;
    const std::string content =
        content_for(beside ? *target.node->parent : *target.node, operation, operation.content);
    switch (operation.position) {
      case Position::append: editor_->append(target, content); break;
      case Position::prepend: editor_->prepend(target, content); break;
      case Position::before: editor_->insert_before(target, content); break;
      case Position::after: editor_->insert_after(target, content); break;
    }
  }

  void add_attribute(const EditTarget& target, const PatchOperation& operation) {
    constexpr std::string_view kNamespaceAxis = "namespace::";
    Draft& draft = editor_->draft();
    Bindings missing;
    const std::string name =
        operation.type.starts_with('@')
            ? NameMapper(operation, draft, *target.node).map(operation.type.substr(1), true, true, missing)
            : declaration_of(operation.type.substr(kNamespaceAxis.size()));
    if (without_attribute(draft.markup(target.node->first), name)) {
      refuse_operation(formats::patch_error::kAttributeValue,
                       fmt::format("the element has {} already; use replace", name));
    }
    for (const auto& [prefix, uri] : missing) {
      if (bindings_at(draft, *target.node).contains(prefix)) {
        refuse_operation(
            formats::patch_error::kNamespacePrefix,
            fmt::format("the prefix {} means another namespace in the document; use another in the patch",
                        prefix));
      }
      editor_->set_attribute(target, declaration_of(prefix), uri);
    }
    editor_->set_attribute(target, name, operation.text);
  }

  void replace(const EditTarget& target, const PatchOperation& operation) {
    if (target.is_member()) {
      editor_->set_text(target, operation.text);
      return;
    }
    const std::string_view content = operation.content;
    editor_->replace(target, content_for(*target.node->parent, operation,
                                         target.kind == NodeKind::text ? content : trim_space(content)));
  }

  Workspace& workspace_;
  const std::string& document_;
  uint64_t most_nodes_;
  ParseContexts contexts_;
  std::optional<Editor> editor_;
  std::optional<DraftFinder> finder_;
};

}  // namespace

void apply_patch(Workspace& workspace, const std::string& document, std::string_view patch,
                 const std::string& patch_name) {
  const std::vector<PatchOperation> operations = formats::parse_patch(patch, patch_name);
  Patcher patcher(workspace, document, operations.size());
  for (size_t i = 0; i < operations.size(); ++i) {
    try {
      guarded([&] { patcher.apply(operations[i]); });
    } catch (const Error& error) {
      const bool is_ours = error.code() == ErrorCode::syntax || error.code() == ErrorCode::usage;
      throw Error(is_ours ? ErrorCode::bad_input : error.code(),
                  fmt::format("{}: operation {} failed, so none was applied: {}",
                              operations[i].place.describe(), i + 1, error.what()));
    }
  }
  patcher.finish();
}

}  // namespace xylem::pipeline
