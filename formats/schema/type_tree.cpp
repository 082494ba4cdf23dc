#include "formats/schema/type_tree.h"

#include <fmt/core.h>

#include "formats/output/escape.h"

namespace xylem::formats {
namespace {

using TypeIndex = Schema::TypeIndex;
using Visit = std::function<bool(const TypeRow&)>;

std::vector<TypeIndex> natural_roots(const Schema& schema) {
  std::vector<bool> contained(schema.elements.size());
  for (TypeIndex type = 0; type < schema.elements.size(); ++type) {
    for (const Schema::Child& child : schema.elements[type].children) {
      if (child.type != type) contained[child.type] = true;
    }
  }
  std::vector<TypeIndex> roots;
  for (TypeIndex type = 0; type < schema.elements.size(); ++type) {
    if (schema.elements[type].global && !contained[type]) roots.push_back(type);
  }
  for (TypeIndex type = 0; type < schema.elements.size() && roots.empty(); ++type) {
    if (schema.elements[type].global) roots.push_back(type);
  }
  if (roots.empty() && !schema.elements.empty()) roots.push_back(0);
  return roots;
}

TypeIndex named_root(const Schema& schema, const std::string& name) {
  if (const auto global = schema.find_global(name)) return *global;
  for (TypeIndex type = 0; type < schema.elements.size(); ++type) {
    if (schema.elements[type].name == name) return type;
  }
  throw InputError(InputError::Kind::usage, {},
                   fmt::format("the schema declares no element \"{}\"; leave out --root to see its roots",
                               terminal_safe(name)));
}

class Unfolder {
 public:
  Unfolder(const Schema& schema, const TypeTreeOptions& options)
      : schema_(schema),
        name_ids_(schema.name_ids()),
        roots_(options.root.empty() ? natural_roots(schema) : std::vector{named_root(schema, options.root)}),
        recursion_(options.recursion) {}

  /// Returns whether `visit` took every row.
  bool walk(uint32_t depth, const Visit& visit) {
    depth_ = depth;
    hidden_by_depth_ = false;
    on_path_.assign(schema_.elements.size(), 0);
    path_.clear();
    ids_.clear();
    places_.clear();
    for (const TypeIndex root : roots_) {
      if (!enter({root}, true, visit)) return false;
      while (!path_.empty()) {
        const std::vector<Schema::Child>& children = schema_.elements[path_.back()].children;
        if (places_.back() == children.size()) {
          leave();
        } else if (const uint32_t place = ++places_.back();
                   !enter(children[place - 1], place == children.size(), visit)) {
          return false;
        }
      }
    }
    return true;
  }

  /// The greatest depth at which the tree stays within the default number of rows.
  uint32_t default_depth() {
    uint32_t fits = 1;
    for (uint32_t too_deep = kDefaultTreeRows + 1; too_deep - fits > 1;) {
      const uint32_t middle = fits + (too_deep - fits) / 2;
      size_t rows = 0;
      (walk(middle, [&](const TypeRow&) { return ++rows <= kDefaultTreeRows; }) ? fits : too_deep) = middle;
    }
    return fits;
  }

  bool hidden_by_depth() const { return hidden_by_depth_; }

 private:
  /// Visits a row, and stays in it if its children are to follow.
  bool enter(const Schema::Child& child, bool last, const Visit& visit) {
    const Schema::Element& element = schema_.elements[child.type];
    const size_t depth = path_.size();
    const size_t repeats = on_path_[child.type]++;
    const bool unfolds = !element.children.empty() && repeats <= recursion_;
    const bool descends = unfolds && depth < depth_;
    hidden_by_depth_ = hidden_by_depth_ || (unfolds && !descends);
    path_.push_back(child.type);
    ids_.push_back(name_ids_[child.type]);
    const bool go_on = visit({element, depth, ids_, places_, child.least, child.most, repeats > 0,
                              !element.children.empty() && !descends, last});
    places_.push_back(0);
    if (!descends) leave();
    return go_on;
  }

  void leave() {
    --on_path_[path_.back()];
    path_.pop_back();
    ids_.pop_back();
    places_.pop_back();
  }

  const Schema& schema_;
  const std::vector<uint32_t> name_ids_;
  const std::vector<TypeIndex> roots_;
  const uint32_t recursion_;
  uint32_t depth_ = 0;
  bool hidden_by_depth_ = false;
  std::vector<size_t> on_path_;  ///< for each type, how often it is in `path_`
  std::vector<TypeIndex> path_;
  std::vector<uint32_t> ids_;
  std::vector<uint32_t> places_;  ///< for each type in `path_`, the children entered so far
};

}  // namespace

std::optional<uint32_t> unfold(const Schema& schema, const TypeTreeOptions& options, const Visit& visit) {
  Unfolder unfolder(schema, options);
  const uint32_t depth = options.depth ? *options.depth : unfolder.default_depth();
  unfolder.walk(depth, visit);
  if (options.depth || !unfolder.hidden_by_depth()) return std::nullopt;
  return depth;
}

std::string occurrence_text(uint32_t least, uint32_t most) {
  if (most == Schema::kUnbounded) return least == 0 ? "*" : least == 1 ? "+" : fmt::format("{}..*", least);
  if (least == most) return std::to_string(least);
  return least == 0 && most == 1 ? "?" : fmt::format("{}..{}", least, most);
}

std::string_view content_text(Schema::Element::Content content) {
  constexpr std::string_view kNames[] = {"empty", "text", "elements", "mixed", "any"};
  return kNames[static_cast<size_t>(content)];
}

}  // namespace xylem::formats
