#include "reader/history/patch_writer.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <ranges>

#include "reader/history/differences.h"
#include "reader/view/serialize.h"
#include "reader/view/siblings.h"

namespace xylem::reader {

using namespace indexfmt;

namespace {

using Pairs = std::vector<DocumentContext::Pair>;
using KindCounts = std::array<uint64_t, 6>;

uint64_t& count_of(KindCounts& counts, TokenKind kind) { return counts[static_cast<size_t>(kind)]; }

std::string step_text(TokenKind kind, uint64_t position) {
  const char* test = kind == TokenKind::start     ? "*"
                     : kind == TokenKind::text    ? "text()"
                     : kind == TokenKind::comment ? "comment()"
                                                  : "processing-instruction()";
  return fmt::format("/{}[{}]", test, position);
}

std::string quoted(std::string_view name, std::string_view value) {
  std::string text = fmt::format(" {}=\"", name);
  append_escaped_attribute(value, text);
  return text + '"';
}

/// Selectors count positions in the old version, so differences are written last first: then no operation
/// moves a node that a later one selects.
class PatchWriter {
 public:
  PatchWriter(DocumentView& old_view, DocumentView& new_view) : old_(old_view), new_(new_view) {}

  std::string run() {
    const std::vector<Difference> differences = find_differences(old_, new_);
    const std::map<TokenIndex, TokenIndex> replaced = elements_to_replace(differences);
    std::vector<std::string> groups;
    TokenIndex last_replaced = 0;
    for (const Difference& difference : differences) {
      operations_.clear();
      const auto after = replaced.upper_bound(difference.old_element);
      if (after == replaced.begin() || old_.end_of(std::prev(after)->first) < difference.old_element) {
        difference.in_tag ? change_attributes(difference) : change_children(difference);
      } else if (const auto [old_element, new_element] = *std::prev(after); old_element != last_replaced) {
        write("replace", selector(old_element), new_.parent(new_element), "",
              to_xml(new_, {new_element}, Inherited::nothing));
        last_replaced = old_element;
      }
      groups.push_back(operations_);
    }
    std::string patch =
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<patch:patch xmlns:patch=\"urn:ietf:rfc:7351\">\n";
    for (const std::string& group : std::views::reverse(groups)) patch += group;
    return patch + "</patch:patch>\n";
  }

 private:
  std::string selector(TokenIndex element) {
    std::string path;
    for (; element != 0; element = old_.parent(element)) {
      const uint64_t before =
          count_children(old_, old_.parent(element), element, [](PathId) { return true; });
      path.insert(0, step_text(TokenKind::start, before + 1));
    }
    return path;
  }

  /// The content is in the namespaces of `scope`, an element of the new version.
  void write(std::string_view verb, const std::string& selector, TokenIndex scope,
             const std::string& attributes, const std::string& content) {
    operations_ +=
        fmt::format("  <patch:{}{}{}", verb, quoted("sel", selector.empty() ? "/" : selector), attributes);
    const std::string used = content + selector + attributes;
    for (const auto& [name, uri] : declarations_in_scope(new_, scope)) {
      const std::string prefix = name == "xmlns" ? "<" : std::string(local_part_of(name)) + ':';
      if (used.find(prefix) != std::string::npos && name != "xmlns:patch") operations_ += quoted(name, uri);
    }
    operations_ += content.empty() ? "/>\n" : fmt::format(">{}</patch:{}>\n", content, verb);
  }

  /// Whether operations on attributes can make the one start tag into the other.
  bool can_change_attributes(const Difference& difference) {
    const Pairs before = written_attributes(old_, difference.old_element);
    const Pairs after = written_attributes(new_, difference.new_element);
    // An attribute that a DTD adds cannot be removed, and only a tag with an aside can have one.
    const bool may_have_defaults = !old_.aside(difference.old_element).empty();
    const auto loses = [](const Pairs& a, const Pairs& b, bool any_attribute) {
      return std::ranges::any_of(a, [&](const auto& pair) {
        if (is_namespace_declaration(pair.first)) return std::ranges::find(b, pair) == b.end();
        return any_attribute && std::ranges::find(b, pair.first, &DocumentContext::Pair::first) == b.end();
      });
    };
    return name_of(old_, {difference.old_element}) == name_of(new_, {difference.new_element}) &&
           !loses(before, after, may_have_defaults) && !loses(after, before, false);
  }

  /// Nothing can be changed inside what an entity stands for.
  bool touches_entity(const Difference& difference) {
    const auto from_entity = [&](TokenIndex node) {
      return node != kNoToken && old_.token(node).from_entity;
    };
    return from_entity(difference.old_element) || from_entity(difference.old_node_before) ||
           std::ranges::any_of(difference.old_nodes, from_entity);
  }

  /// The elements that have to be replaced whole, old to new, none inside another.
  std::map<TokenIndex, TokenIndex> elements_to_replace(const std::vector<Difference>& differences) {
    std::map<TokenIndex, TokenIndex> elements;
    for (const Difference& difference : differences) {
      if (!touches_entity(difference) && (!difference.in_tag || can_change_attributes(difference))) continue;
      TokenIndex old_element = difference.old_element;
      TokenIndex new_element = difference.new_element;
      for (; old_.token(old_element).from_entity; old_element = old_.parent(old_element))
        new_element = new_.parent(new_element);
      elements.emplace(old_element, new_element);
    }
    for (auto it = elements.begin(); it != elements.end();) {
      it = elements.erase(std::next(it), elements.upper_bound(old_.end_of(it->first)));
    }
    return elements;
  }

  void change_attributes(const Difference& difference) {
    const Pairs before = written_attributes(old_, difference.old_element);
    const Pairs after = written_attributes(new_, difference.new_element);
    const std::string element = selector(difference.old_element);
    for (const auto& [name, value] : before) {
      if (std::ranges::find(after, name, &DocumentContext::Pair::first) != after.end()) continue;
      write("remove", fmt::format("{}/@{}", element, name), difference.new_element, "", "");
    }
    for (const auto& [name, value] : after) {
      const auto old = std::ranges::find(before, name, &DocumentContext::Pair::first);
      std::string text;
      append_escaped_text(value, text);
      if (old == before.end()) {
        write("add", element, difference.new_element, quoted("type", '@' + name), text);
      } else if (old->second != value) {
        write("replace", fmt::format("{}/@{}", element, name), difference.new_element, "", text);
      }
    }
  }

  /// The old children of each kind, up to and including `last`. Differences come in order, so counting goes
  /// on from where it stopped.
  KindCounts count_through(TokenIndex parent, TokenIndex last) {
    auto& [next, counts] = counted_.try_emplace(parent, old_.first_child(parent), KindCounts{}).first->second;
    for (; last != kNoToken && next <= last; next = old_.next_sibling(next))
      ++count_of(counts, old_.token(next).kind);
    return counts;
  }

  /// Texts go first and other nodes last, with the new content added in between, so that no two texts ever
  /// meet.
  void change_children(const Difference& difference) {
    const std::string parent = selector(difference.old_element);
    KindCounts counts = count_through(difference.old_element, difference.old_node_before);
    std::string content;
    for (const TokenIndex node : difference.new_nodes) content += to_xml(new_, {node}, Inherited::nothing);
    const auto next_of = [&](TokenKind kind) { return parent + step_text(kind, count_of(counts, kind) + 1); };

    const std::vector<TokenIndex>& old_nodes = difference.old_nodes;
    if (old_nodes.size() == 1 && difference.new_nodes.size() == 1 && !old_.token(old_nodes[0]).is_element() &&
        old_.token(old_nodes[0]).kind == new_.token(difference.new_nodes[0]).kind) {
      return write("replace", next_of(old_.token(old_nodes[0]).kind), difference.new_element, "", content);
    }
    for (const TokenIndex node : old_nodes) {
      if (old_.token(node).kind == TokenKind::text) write("remove", next_of(TokenKind::text), 0, "", "");
    }
    if (!content.empty() && difference.old_node_before == kNoToken) {
      write("add", parent, difference.new_element, quoted("pos", "prepend"), content);
    } else if (!content.empty()) {
      const TokenKind kind = old_.token(difference.old_node_before).kind;
      write("add", parent + step_text(kind, count_of(counts, kind)), difference.new_element,
            quoted("pos", "after"), content);
    }
    for (const TokenIndex node : difference.new_nodes) ++count_of(counts, new_.token(node).kind);
    for (const TokenIndex node : old_nodes) {
      if (old_.token(node).kind != TokenKind::text)
        write("remove", next_of(old_.token(node).kind), 0, "", "");
    }
  }

  DocumentView& old_;
  DocumentView& new_;
  std::string operations_;
  std::unordered_map<TokenIndex, std::pair<TokenIndex, KindCounts>> counted_;
};

}  // namespace

std::string write_patch(DocumentView& old_view, DocumentView& new_view) {
  return PatchWriter(old_view, new_view).run();
}

}  // namespace xylem::reader
