#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <istream>
#include <set>
#include <unordered_map>
#include <utility>

#include "formats/dtd/local_file.h"
#include "formats/error.h"
#include "formats/fragments/fragments.h"
#include "formats/output/escape.h"
#include "formats/xml/names.h"

namespace xylem::formats {
namespace {

using Kind = ContentItem::Kind;
using Sink = std::function<void(std::string_view)>;

/// Empty for the root.
std::string_view parent_label(std::string_view label) {
  return label == "/" ? "" : label.substr(0, std::max<size_t>(label.rfind('/'), 1));
}

bool is_below(std::string_view label, std::string_view top) {
  return label.size() > top.size() && label.starts_with(top) && (top == "/" || label[top.size()] == '/');
}

/// The records of a file by label.
class Fragments {
 public:
  Fragments(std::string_view text, const std::string& file_name) : file_name_(file_name) {
    for (uint64_t number = 1; !text.empty(); ++number) {
      const std::string_view line = text.substr(0, text.find('\n'));
      text.remove_prefix(std::min(line.size() + 1, text.size()));
      if (!trim_space(line).empty()) add(line, number);
    }
  }

  const ElementRecord& at(std::string_view label) const { return by_label_.at(label)->record; }

  /// The element to write, once it is certain that its subtree is whole.
  const ElementRecord& checked_root(const std::optional<std::string>& wanted) {
    if (entries_.empty()) refuse(0, "there are no fragments; give the output of `xylem extract --fragments`");
    if (wanted && !by_label_.contains(*wanted)) {
      refuse(0, fmt::format("no fragment has the label {}; check --root", terminal_safe(*wanted)));
    }
    const auto label_size = [](const Entry& entry) { return entry.record.label.size(); };
    const std::string& top =
        wanted ? *wanted : std::ranges::min_element(entries_, {}, label_size)->record.label;

    std::vector<Entry*> used;
    for (Entry& entry : entries_) {
      if (!wanted || entry.record.label == top || is_below(entry.record.label, top)) used.push_back(&entry);
    }
    for (const Entry* entry : used) {
      const std::string& label = entry->record.label;
      if (label == top || by_label_.contains(parent_label(label))) continue;
      refuse(entry->line,
             fmt::format("the parent {} of {} is missing; add its line", parent_label(label), label));
    }
    for (const Entry* entry : used) claim_children(*entry);
    for (const Entry* entry : used) {
      const std::string& label = entry->record.label;
      if (label == top || entry->claimed) continue;
      refuse(entry->line,
             fmt::format("{} has no place in the content of its parent {}; add it there, or remove the line",
                         label, parent_label(label)));
    }
    return at(top);
  }

 private:
  struct Entry {
    ElementRecord record;
    uint64_t line = 0;
    bool claimed = false;
  };

  void add(std::string_view line, uint64_t number) {
    try {
      entries_.push_back({parse_json_line(line), number});
    } catch (const std::invalid_argument& fault) {
      refuse(number, fmt::format("{}; write it as `xylem extract --fragments` does", fault.what()));
    }
    const auto [first, is_new] = by_label_.emplace(entries_.back().record.label, &entries_.back());
    if (is_new) return;
    refuse(number, fmt::format("the label {} is already on line {}; give each element of one document once",
                               first->first, first->second->line));
  }

  /// A child's label extends its parent's, and is claimed once, so the records can only form a tree.
  void claim_children(const Entry& parent) {
    const std::string& label = parent.record.label;
    for (const ContentItem& item : parent.record.content) {
      if (item.kind != Kind::child) continue;
      if (parent_label(item.value) != label) {
        refuse(parent.line, fmt::format("{} cannot be a child of {}; correct the label", item.value, label));
      }
      const auto child = by_label_.find(item.value);
      if (child == by_label_.end()) {
        refuse(parent.line, fmt::format("the child {} of {} is missing; add its line", item.value, label));
      }
      if (std::exchange(child->second->claimed, true)) {
        refuse(parent.line, fmt::format("the child {} stands twice in {}; remove one", item.value, label));
      }
    }
  }

  [[noreturn]] void refuse(uint64_t line, const std::string& problem) const {
    throw InputError(InputError::Kind::malformed, {file_name_, line}, problem);
  }

  const std::string& file_name_;
  std::deque<Entry> entries_;
  std::unordered_map<std::string_view, Entry*> by_label_;
};

class XmlWriter {
 public:
  XmlWriter(const Fragments& fragments, const Sink& sink) : fragments_(fragments), sink_(sink) {}

  void write(const ElementRecord& root) {
    for (const ContentItem& item : root.before) write_leaf(item) += '\n';
    open(root, inherited_declarations(root));
    while (!open_.empty()) {
      auto& [record, next] = open_.back();
      if (next == record->content.size()) {
        out_.append("</").append(record->name) += '>';
        open_.pop_back();
      } else if (const ContentItem& item = record->content[next++]; item.kind == Kind::child) {
        open(fragments_.at(item.value), {});
      } else {
        write_leaf(item);
      }
      if (out_.size() >= kFlushSize) sink_(std::exchange(out_, {}));
    }
    out_ += '\n';
    for (const ContentItem& item : root.after) write_leaf(item) += '\n';
    sink_(out_);
  }

 private:
  static constexpr size_t kFlushSize = 64 << 10;

  static ElementRecord::Pairs inherited_declarations(const ElementRecord& record) {
    std::set<std::string_view> own;
    for (const auto& [name, value] : record.attributes) own.insert(name);
    ElementRecord::Pairs declarations;
    for (const auto& [prefix, uri] : record.namespaces) {
      std::string name = prefix.empty() ? "xmlns" : "xmlns:" + prefix;
      if (!uri.empty() && prefix != "xml" && !own.contains(name))
        declarations.emplace_back(std::move(name), uri);
    }
    return declarations;
  }

  void open(const ElementRecord& record, const ElementRecord::Pairs& declarations) {
    (out_ += '<') += record.name;
    for (const ElementRecord::Pairs* pairs : {&declarations, &record.attributes}) {
      for (const auto& [name, value] : *pairs) {
        out_.append(" ").append(name).append("=\"");
        write_escaped(value, true);
        out_ += '"';
      }
    }
    out_ += record.content.empty() ? "/>" : ">";
    if (!record.content.empty()) open_.emplace_back(&record, 0);
  }

  std::string& write_leaf(const ContentItem& item) {
    if (item.kind == Kind::comment) return out_ += "<!--" + item.value + "-->";
    if (item.kind == Kind::instruction) {
      return out_ += "<?" + item.value + (item.data.empty() ? "" : " ") + item.data + "?>";
    }
    write_escaped(item.value, false);
    return out_;
  }

  /// Also escapes the white space that a parser would normalise, and the C1 controls, which drive terminals.
  void write_escaped(std::string_view text, bool in_attribute) {
    for (size_t at = 0; at < text.size(); ++at) {
      const auto c = static_cast<unsigned char>(text[at]);
      if (c == '&' || c == '<' || c == '>' || (in_attribute && c == '"')) {
        out_ += c == '&' ? "&amp;" : c == '<' ? "&lt;" : c == '>' ? "&gt;" : "&quot;";
      } else if (c == '\r' || (in_attribute && c < 0x20)) {
        out_ += fmt::format("&#{};", c);
      } else if (c == 0xC2 && static_cast<unsigned char>(text[at + 1]) < 0xA0) {
        out_ += fmt::format("&#{};", static_cast<unsigned char>(text[++at]));
      } else {
        out_ += text[at];
      }
    }
  }

  const Fragments& fragments_;
  const Sink& sink_;
  std::string out_;
  std::vector<std::pair<const ElementRecord*, size_t>> open_;  ///< each with its next content item
};

}  // namespace

void assemble(std::istream& lines, const std::string& file_name, const std::optional<std::string>& root,
              const Sink& sink) {
  Fragments fragments(read_text(lines, file_name), file_name);
  XmlWriter(fragments, sink).write(fragments.checked_root(root));
}

}  // namespace xylem::formats
