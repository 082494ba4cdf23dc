#include "pipeline/edit/apply_patch.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "formats/patch/patch.h"
#include "pipeline/api/guard.h"
#include "pipeline/edit/editor.h"
#include "pipeline/edit/patch_rules.h"
#include "pipeline/edit/tag_text.h"
#include "pipeline/source/parsing/edit_text.h"
#include "reader/xpath/streaming/select.h"

namespace xylem::pipeline {

using namespace indexfmt;

namespace {

using formats::PatchOperation;
using Bindings = std::map<std::string, std::string>;  // prefix to URI

/// Carries names from the patch into the document. Each keeps its namespace: under the document's own prefix
/// for it if there is one, and else with a declaration. A prefix that the patch does not bind is the
/// document's.
class NameMapper {
 public:
  NameMapper(const PatchOperation& operation, DocumentView& view, TokenIndex parent)
      : patch_(operation.namespaces.begin(), operation.namespaces.end()) {
    for (auto& [prefix, uri] : reader::namespaces_in_scope(view, parent))
      document_.emplace(std::move(prefix), std::move(uri));
  }

  /// The name to write. If it needs a declaration, that is added to `missing`.
  std::string map(std::string_view name, bool is_attribute, bool may_rename, Bindings& missing) const {
    const std::string prefix(prefix_of(name));
    const auto bound = patch_.find(prefix);
    if (bound == patch_.end() || (is_attribute && prefix.empty()) ||
        uri_in_document(prefix) == bound->second) {
      return std::string(name);
    }
    for (const auto& [own, uri] : document_) {
      if (!may_rename || uri != bound->second || (is_attribute && own.empty()) || is_rebound(own)) continue;
      return (own.empty() ? "" : own + ':') + std::string(local_part_of(name));
    }
    missing.insert(*bound);
    return std::string(name);
  }

  std::string map_content(const std::string& content) const {
    if (patch_.empty()) return content;
    const Fragments fragments =
        parse_content(content, ParseContext(), {}, "its content", [](const std::string&) {});
    // Content that declares namespaces itself may shadow the document's prefixes.
    const bool may_rename = content.find("xmlns") == std::string::npos;
    std::string mapped;
    Bindings missing;
    size_t depth = 0;
    size_t outermost = 0;  // where the start tag of the top-level element stands in `mapped`
    size_t outermost_size = 0;
    std::string_view rest = fragments.source;
    for (const Fragment& fragment : fragments.list) {
      const bool is_tag = fragment.kind <= FragmentKind::end && fragment.source_size > 0;
      const std::string_view source = rest.substr(0, fragment.source_size);
      const std::string text = is_tag ? map_tag(source, may_rename, missing) : std::string(source);
      rest.remove_prefix(source.size());
      if (fragment.kind == FragmentKind::start && depth++ == 0) {
        outermost = mapped.size();
        outermost_size = text.size();
      }
      mapped += text;
      if (fragment.kind == FragmentKind::end && --depth == 0) {
        mapped.replace(outermost, outermost_size,
                       declare(mapped.substr(outermost, outermost_size), std::exchange(missing, {})));
      }
    }
    return mapped;
  }

 private:
  std::string uri_in_document(const std::string& prefix) const {
    const auto found = document_.find(prefix);
    return found != document_.end() ? found->second : "";
  }

  /// Whether the patch gives one of the document's prefixes a namespace that the document has no prefix for,
  /// so that a declaration of it may be added.
  bool is_rebound(const std::string& prefix) const {
    const auto bound = patch_.find(prefix);
    return bound != patch_.end() &&
           std::ranges::none_of(document_, [&](const auto& own) { return own.second == bound->second; });
  }

  std::string map_tag(std::string_view source, bool may_rename, Bindings& missing) const {
    const bool is_end = source.starts_with("</");
    std::string tag =
        with_name(source, map(markup_name(source.substr(is_end ? 1 : 0)), false, may_rename, missing));
    for (AttributeScanner scanner(source); !is_end && scanner.next();) {
      if (is_namespace_declaration(scanner.name())) continue;
      tag = with_attribute_renamed(tag, scanner.name(), map(scanner.name(), true, may_rename, missing))
                .value_or(tag);
    }
    return tag;
  }

  static std::string declare(std::string tag, const Bindings& missing) {
    for (const auto& [prefix, uri] : missing) {
      if (!without_attribute(tag, declaration_of(prefix)))
        tag = with_attribute(tag, declaration_of(prefix), uri);
    }
    return tag;
  }

  Bindings patch_;
  Bindings document_;
};

class Patcher {
 public:
  Patcher(Workspace& workspace, const std::string& document) : workspace_(workspace), document_(document) {}

  void apply(const PatchOperation& operation) {
    Editor editor = start();
    const NodeRef target = select(editor.view(), operation);
    check_operation(editor.view(), target, operation);
    if (operation.verb == PatchOperation::Verb::remove) {
      editor.remove(target, operation.remove_space_before, operation.remove_space_after);
    } else if (operation.verb == PatchOperation::Verb::replace) {
      replace(editor, target, operation);
    } else if (operation.type.empty()) {
      add_nodes(editor, target, operation);
    } else {
      add_attribute(editor, target, operation);
    }
  }

  Editor start() { return {workspace_, document_, context_}; }

 private:
  static NodeRef select(DocumentView& view, const PatchOperation& operation) {
    QueryOptions options;
    std::optional<std::string> default_namespace;
    for (const auto& [prefix, uri] : operation.namespaces) {
      (prefix.empty() ? default_namespace.emplace() : options.namespaces[prefix]) = uri;
    }
    std::vector<NodeRef> nodes;
    try {
      nodes = reader::select_in_document(view.corpus(), view.id(), operation.selector, options,
                                         default_namespace);
    } catch (const Error& error) {
      if (error.code() != ErrorCode::syntax) throw;
      refuse_operation(formats::patch_error::kAttributeValue, error.what());
    }
    if (nodes.size() != 1) {
      refuse_operation(
          formats::patch_error::kUnlocatedNode,
          fmt::format("{} selects {} nodes, and must select one", operation.selector, nodes.size()));
    }
    return nodes.front();
  }

  static void add_nodes(Editor& editor, NodeRef target, const PatchOperation& operation) {
    using Position = PatchOperation::Position;
    const bool beside = operation.position == Position::before || operation.position == Position::after;
    const TokenIndex parent = beside ? editor.view().parent(target.token) : target.token;
    const std::string content = NameMapper(operation, editor.view(), parent).map_content(operation.content);
    switch (operation.position) {
      case Position::append: editor.append(target, content); break;
      case Position::prepend: editor.prepend(target, content); break;
      case Position::before: editor.insert_before(target, content); break;
      case Position::after: editor.insert_after(target, content); break;
    }
  }

  void add_attribute(Editor& editor, NodeRef target, const PatchOperation& operation) {
    constexpr std::string_view kNamespaceAxis = "namespace::";
    Bindings missing;
    const std::string name = operation.type.starts_with('@')
                                 ? NameMapper(operation, editor.view(), target.token)
                                       .map(operation.type.substr(1), true, true, missing)
                                 : declaration_of(operation.type.substr(kNamespaceAxis.size()));
    if (reader::attribute_of(editor.view(), target.token, name)) {
      refuse_operation(formats::patch_error::kAttributeValue,
                       fmt::format("the element has {} already; use replace", name));
    }
    if (missing.empty()) {
      editor.set_attribute(target, name, operation.text);
      return;
    }
    const auto& [prefix, uri] = *missing.begin();
    if (!reader::inherited_attribute(editor.view(), target.token, declaration_of(prefix))
             .value_or("")
             .empty()) {
      refuse_operation(
          formats::patch_error::kNamespacePrefix,
          fmt::format("the prefix {} means another namespace in the document; use another in the patch",
                      prefix));
    }
    editor.set_attribute(target, declaration_of(prefix), uri);
    start().set_attribute(target, name, operation.text);
  }

  static void replace(Editor& editor, NodeRef target, const PatchOperation& operation) {
    DocumentView& view = editor.view();
    if (target.member != 0) {
      editor.set_text(target, operation.text);
      return;
    }
    const TokenKind kind = view.token(target.token).kind;
    const std::string content(kind == TokenKind::text ? operation.content : trim_space(operation.content));
    editor.replace(target, NameMapper(operation, view, view.parent(target.token)).map_content(content));
  }

  Workspace& workspace_;
  const std::string& document_;
  std::shared_ptr<const ParseContext> context_;
};

}  // namespace

void apply_patch(Workspace& workspace, const std::string& document, std::string_view patch,
                 const std::string& patch_name) {
  const std::vector<PatchOperation> operations = formats::parse_patch(patch, patch_name);
  Patcher patcher(workspace, document);
  {
    // Even a patch of no operations makes a version.
    Revision revision(workspace, document);
    revision.present_view();
    TokenBuffer nothing(workspace.resources().spill_place);
    if (operations.empty()) revision.splice({}, nothing);
  }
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
}

}  // namespace xylem::pipeline
