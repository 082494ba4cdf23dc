#include "pipeline/patch/patch_rules.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "pipeline/edit/tag_text.h"
#include "pipeline/patch/name_mapper.h"
#include "pipeline/source/parsing/edit_text.h"
#include "xylem/error.h"

namespace xylem::pipeline {

using namespace indexfmt;

namespace {

using namespace formats::patch_error;
using formats::PatchOperation;

/// The prefixes that some tags use without declaring them.
class FreePrefixes {
 public:
  void start_tag(std::string_view tag) {
    scopes_.push_back(declared_.size());
    for (AttributeScanner scanner(tag); scanner.next();) {
      if (prefix_of(scanner.name()) == "xmlns") declared_.emplace_back(local_part_of(scanner.name()));
    }
    use(markup_name(tag));
    for (AttributeScanner scanner(tag); scanner.next();) use(scanner.name());
  }

  void end_tag() {
    declared_.resize(scopes_.back());
    scopes_.pop_back();
  }

  void use(std::string_view name) {
    const std::string_view prefix = prefix_of(name);
    if (prefix.empty() || prefix == "xmlns" || prefix == "xml") return;
    if (std::ranges::find(declared_, prefix) == declared_.end()) found.emplace(prefix);
  }

  /// Reads a node of the document, with `tag` in place of its start tag.
  void node(Draft& draft, Draft::Node& top, std::string_view tag) {
    draft.for_each_token(top, [&](Draft::Address i) {
      if (draft.token(i).kind == TokenKind::start) start_tag(i == top.first ? tag : draft.markup(i));
      if (draft.token(i).kind == TokenKind::end) end_tag();
    });
  }

  std::set<std::string> found;

 private:
  std::vector<std::string> declared_;
  std::vector<size_t> scopes_;
};

class OperationCheck {
 public:
  OperationCheck(Draft& draft, const EditTarget& target, const PatchOperation& operation)
      : draft_(draft), target_(target), node_(*target.node), operation_(operation), kind_(target.kind) {}

  void run() {
    if (operation_.verb == PatchOperation::Verb::remove) return check_remove();
    if (operation_.verb == PatchOperation::Verb::replace) return check_replace();
    operation_.type.empty() ? check_added_nodes() : check_added_member();
  }

 private:
  bool is_root() const { return kind_ == NodeKind::element && node_.parent->is_document(); }

  [[noreturn]] void refuse_kind(std::string_view error, std::string_view problem) const {
    refuse_operation(error, fmt::format("the target is of the kind {}, {}", to_string(kind_), problem));
  }

  void check_remove() const {
    if (node_.is_document() || is_root())
      refuse_operation(kRootElementOperation, "the root cannot be removed; replace it, or use `xylem rm`");
    if (operation_.remove_space_before || operation_.remove_space_after) {
      if (target_.is_member() || kind_ == NodeKind::text)
        refuse_kind(kWhitespaceDirective, "which takes no ws");
      if ((operation_.remove_space_before && !is_space(draft_.previous(node_))) ||
          (operation_.remove_space_after && !is_space(draft_.next(node_)))) {
        refuse_operation(kWhitespaceDirective,
                         "`ws` asks to remove white space beside the target, but there is none");
      }
    }
    if (kind_ != NodeKind::namespace_node) return;
    const std::string& prefix = target_.name;
    FreePrefixes prefixes;
    prefixes.node(draft_, node_, tag_without_declaration());
    if (prefixes.found.contains(prefix) &&
        bindings_at(draft_, *node_.parent)[prefix] != bindings_at(draft_, node_)[prefix])
      refuse_operation(kNamespacePrefix,
                       fmt::format("the prefix {} is still in use; remove its names first", prefix));
  }

  bool is_space(const Draft::Node* node) const {
    std::string scratch;
    return node != nullptr && node->token.kind == TokenKind::text &&
           trim_space(decode_text(draft_.markup(node->first), scratch)).empty();
  }

  /// A namespace is changed where it is declared, and not where it is inherited.
  std::string tag_without_declaration() const {
    const std::string name = declaration_of(target_.name);
    const std::optional<std::string> tag = without_attribute(draft_.markup(node_.first), name);
    if (!tag)
      refuse_operation(kNamespaceUri,
                       fmt::format("the element has no {}; select the one that declares it", name));
    return *tag;
  }

  void check_replace() {
    if (node_.is_document()) refuse_kind(kRootElementOperation, "which cannot be replaced; select its root");
    if (kind_ == NodeKind::namespace_node) {
      tag_without_declaration();
      check_uri(target_.name);
    }
    if (target_.is_member()) return check_value();
    const TokenKind kind = node_.token.kind;
    read_content(kind == TokenKind::text ? operation_.content : trim_space(operation_.content));
    const bool is_one = top_level_.size() == 1 && top_level_[0] == kind;
    const bool removes_text = top_level_.empty() && kind == TokenKind::text;
    if (!is_one && !removes_text) refuse_kind(kNodeTypes, "and must be replaced by one node of that kind");
    check_prefixes(*node_.parent);
  }

  void check_added_nodes() {
    using Position = PatchOperation::Position;
    const bool beside = operation_.position == Position::before || operation_.position == Position::after;
    if (beside ? target_.is_member() || node_.is_document()
               : kind_ != NodeKind::element && !node_.is_document())
      refuse_kind(kNodeTypes, beside ? "which has no siblings" : "which has no children");
    const Draft::Node& parent = beside ? *node_.parent : node_;
    read_content(operation_.content);
    if (parent.is_document() && std::ranges::count(top_level_, TokenKind::start) > 0)
      refuse_operation(kRootElementOperation, "a document has exactly one root; add the element inside it");
    if (parent.is_document() && has_top_level_words_)
      refuse_operation(kXmlPrologOperation, "text cannot stand outside the root");
    check_prefixes(parent);
  }

  void check_added_member() {
    if (kind_ != NodeKind::element) refuse_kind(kNodeTypes, "which has no attributes or namespaces");
    check_value();
    const std::string_view type = operation_.type;
    if (!type.starts_with('@')) return check_uri(type.substr(type.find("::") + 2));
    if (is_namespace_declaration(type.substr(1)))
      refuse_operation(kAttributeValue, "a namespace is no attribute; write type=\"namespace::prefix\"");
    prefixes_.use(type.substr(1));
    check_prefixes(node_);
  }

  void check_value() const {
    const std::string& content = operation_.content;
    if (const size_t markup = content.find('<'); markup != std::string::npos) {
      refuse_operation(content.compare(markup, 3, "<![") == 0 ? kAttributeValue : kNodeTypes,
                       "the value of an attribute or a namespace is plain text; write &lt; for <");
    }
    if (!operation_.unknown_entity.empty()) {
      refuse_operation(kEntityDeclaration, fmt::format("{} is not declared in the patch; write its text here",
                                                       operation_.unknown_entity));
    }
  }

  void check_uri(std::string_view prefix) const {
    if (prefix == "xml" || prefix == "xmlns" || prefix.find(':') != std::string_view::npos)
      refuse_operation(kNamespacePrefix,
                       fmt::format("{} cannot be declared as a prefix; choose another", prefix));
    const std::string& uri = operation_.text;
    if ((trim_space(uri).empty() && !prefix.empty()) || uri == reader::kXmlNamespace ||
        uri == "http://www.w3.org/2000/xmlns/")
      refuse_operation(kNamespaceUri,
                       fmt::format("'{}' cannot be the namespace of a prefix; give another URI", uri));
  }

  void read_content(std::string_view content) {
    const Fragments fragments =
        parse_content(content, ParseContext(), {}, "its content", [](const std::string&) {});
    std::string_view rest = fragments.source;
    size_t depth = 0;
    for (const Fragment& fragment : fragments.list) {
      const std::string_view source = rest.substr(0, fragment.source_size);
      rest.remove_prefix(source.size());
      if (depth == 0 && fragment.kind != FragmentKind::gap)
        top_level_.push_back(static_cast<TokenKind>(fragment.kind));
      if (depth == 0 && fragment.kind == FragmentKind::text && !trim_space(source).empty())
        has_top_level_words_ = true;
      if (fragment.kind == FragmentKind::start) {
        ++depth;
        prefixes_.start_tag(source);
      } else if (fragment.kind == FragmentKind::end) {
        --depth;
        prefixes_.end_tag();
      }
    }
  }

  /// A prefix that the patch does not bind is the document's. That may be one which the document uses
  /// unbound.
  void check_prefixes(const Draft::Node& parent) {
    std::set<std::string>& unbound = prefixes_.found;
    for (const auto& [prefix, uri] : operation_.namespaces) unbound.erase(prefix);
    if (unbound.empty()) return;
    for (const auto& [prefix, uri] : bindings_at(draft_, parent)) unbound.erase(prefix);
    if (unbound.empty()) return;
    FreePrefixes in_document;
    in_document.node(draft_, draft_.document(), "<document>");
    for (const std::string& prefix : unbound) {
      if (!in_document.found.contains(prefix))
        refuse_operation(
            kNamespacePrefix,
            fmt::format("the prefix {0} has no namespace; declare xmlns:{0} in the patch", prefix));
    }
  }

  Draft& draft_;
  const EditTarget& target_;
  Draft::Node& node_;
  const PatchOperation& operation_;
  NodeKind kind_;
  // Of the content:
  std::vector<TokenKind> top_level_;
  bool has_top_level_words_ = false;
  FreePrefixes prefixes_;
};

}  // namespace

void refuse_operation(std::string_view error, const std::string& problem) {
  throw Error(ErrorCode::bad_input, formats::patch_error::describe(error, problem));
}

void check_operation(Draft& draft, const EditTarget& target, const PatchOperation& operation) {
  OperationCheck(draft, target, operation).run();
}

}  // namespace xylem::pipeline
