#include "pipeline/analysis/type_table.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "indexfmt/text/markup.h"
#include "pipeline/analysis/quick_hash.h"
#include "xylem/error.h"

namespace xylem::pipeline {

using namespace indexfmt;

namespace {

using formats::Schema;

constexpr uint32_t kMaxPaths = uint32_t{1} << 30;
constexpr size_t kCachedDtds = 64;
constexpr size_t kReportedNames = 20;

}  // namespace

TypeTable::TypeTable(const PathSummary& stored, formats::Warn warn)
    : summary_(std::make_shared<PathSummary>(stored)),
      warn_(std::move(warn)),
      slots_(std::bit_ceil(size_t{2} * stored.size() + 64)),
      last_places_(stored.size()) {
  const SummaryMarks marks = stored.marks();
  for (uint32_t i = 0; i < marks.names; ++i) names_.emplace(summary_->name(NameId{i}), NameId{i});
  for (uint32_t i = 0; i < marks.symbols; ++i) symbols_.emplace(summary_->symbol(SymbolId{i}), SymbolId{i});
  for (uint32_t i = 1; i < marks.paths; ++i) insert_slot(PathId{i});
}

NameId TypeTable::name_id(std::string_view name) {
  if (const auto found = names_.find(name); found != names_.end()) return found->second;
  const NameId id = summary_->add_name(name);
  return names_[summary_->name(id)] = id;
}

SymbolId TypeTable::symbol(std::string_view text) {
  if (const auto found = symbols_.find(text); found != symbols_.end()) return found->second;
  const SymbolId id = summary_->add_symbol(text);
  return symbols_[summary_->symbol(id)] = id;
}

void TypeTable::declare_names(const Schema& schema) {
  for (const Schema::Element& element : schema.elements) name_id(element.name);
}

void TypeTable::set_schema(Schema schema) {
  declare_names(schema);
  has_data_types_ = schema.matches_local_names;
  typing_ = &schema_.emplace(Typing{std::move(schema)});
}

void TypeTable::use_dtd(const std::shared_ptr<const formats::Dtd>& dtd) {
  if (schema_) return;
  typing_ = nullptr;
  if (!dtd || dtd->elements.empty()) return;
  if (!dtds_.contains(dtd)) {
    if (dtds_.size() >= kCachedDtds) dtds_.clear();
    declare_names(dtds_.emplace(dtd, Typing{formats::schema_of(*dtd)}).first->second.schema);
  }
  typing_ = &dtds_.at(dtd);
}

std::optional<Schema::TypeIndex> TypeTable::declared_child(std::optional<Schema::TypeIndex> parent,
                                                           std::string_view name) const {
  const Schema& schema = typing_->schema;
  if (const std::optional<size_t> child = parent ? schema.find_child(*parent, name) : std::nullopt) {
    return schema.elements[*parent].children[*child].type;
  }
  if (const std::optional<Schema::TypeIndex> global = schema.find_global(name); global || parent)
    return global;
  // A record's element may be declared only inside its dump's root.
  const auto local = std::ranges::find(schema.elements, local_part_of(name), &Schema::Element::name);
  if (local == schema.elements.end()) return std::nullopt;
  return static_cast<Schema::TypeIndex>(local - schema.elements.begin());
}

std::optional<Schema::TypeIndex> TypeTable::declared_type(PathId path) {
  if (typing_ == nullptr || path == PathId::document) return std::nullopt;
  if (const auto known = typing_->types.find(path); known != typing_->types.end()) return known->second;
  std::vector<PathId> unknown;
  for (; path != PathId::document && !typing_->types.contains(path); path = summary_->parent(path)) {
    unknown.push_back(path);
  }
  std::optional<Schema::TypeIndex> type = path == PathId::document ? std::nullopt : typing_->types.at(path);
  for (; !unknown.empty(); unknown.pop_back()) {
    typing_->types[unknown.back()] = type = declared_child(type, summary_->name(unknown.back()));
  }
  return type;
}

PathType TypeTable::new_element(PathId parent, std::string_view name, SymbolId uri) {
  PathType type{false, raw(name_id(name)), uri, SymbolId::empty, last_places_[raw(parent)] + 1};
  if (typing_ != nullptr) {
    const Schema& schema = typing_->schema;
    const std::optional<Schema::TypeIndex> above = declared_type(parent);
    if (above) {
      const std::optional<size_t> child = schema.find_child(*above, name);
      const size_t after_declared = std::max<size_t>(type.place, schema.elements[*above].children.size() + 1);
      const auto declared_place = static_cast<uint32_t>(child ? *child + 1 : after_declared);
      // Documents with another DTD, or with none, may have given the place away.
      bool taken = false;
      if (declared_place < type.place) {
        summary_->for_each_child(
            parent, [&](PathId other) { taken |= summary_->type(other).place == declared_place; });
      }
      type.place = taken ? static_cast<uint32_t>(after_declared) : declared_place;
    }
    if (const std::optional<Schema::TypeIndex> own = declared_child(above, name)) {
      type.data_type = symbol(schema.elements[*own].data_type);
    } else if (warn_ && reported_names_.size() < kReportedNames && reported_names_.insert(type.name).second) {
      warn_(fmt::format("the {} does not declare <{}> in {}; it is indexed, and takes the next type id",
                        schema_ ? "schema" : "DTD", name, summary_->describe(parent)));
    }
  }
  if (const std::optional<PathId> namesake = find(parent, false, name, std::nullopt)) {
    type.place = summary_->type(*namesake).place;
  }
  return type;
}

PathType TypeTable::new_attribute(PathId element, std::string_view name) {
  PathType type{true, raw(symbol(name))};
  if (const std::optional<Schema::TypeIndex> owner =
          has_data_types_ ? declared_type(element) : std::nullopt) {
    for (const Schema::Attribute& attribute : typing_->schema.elements[*owner].attributes) {
      if (attribute.name == name || attribute.name == local_part_of(name))
        type.data_type = symbol(attribute.data_type);
    }
  }
  return type;
}

size_t TypeTable::slot_for(const Slot& wanted, bool by_uri) const {
  const size_t mask = slots_.size() - 1;
  const uint64_t seed = raw(wanted.parent) | (by_uri ? (uint64_t{raw(wanted.uri)} + 1) << 32 : 0);
  for (size_t i = quick_hash(wanted.name, seed) & mask;; i = (i + 1) & mask) {
    const Slot& slot = slots_[i];
    if (slot.path == PathId::document ||
        (slot.parent == wanted.parent && slot.is_attribute == wanted.is_attribute &&
         (!by_uri || slot.uri == wanted.uri) && slot.name == wanted.name)) {
      return i;
    }
  }
}

std::optional<PathId> TypeTable::find(PathId parent, bool is_attribute, std::string_view name,
                                      std::optional<SymbolId> uri) const {
  const Slot wanted{name, parent, PathId::document, uri.value_or(SymbolId::empty), is_attribute};
  const Slot* slot = &slots_[slot_for(wanted, false)];
  if (slot->path != PathId::document && uri && slot->uri != *uri) slot = &slots_[slot_for(wanted, true)];
  return slot->path != PathId::document ? std::optional(slot->path) : std::nullopt;
}

void TypeTable::insert_slot(PathId path) {
  const PathType& type = summary_->type(path);
  const PathId parent = summary_->parent(path);
  const Slot slot{summary_->name(path), parent, path, type.uri, type.is_attribute};
  const size_t first = slot_for(slot, false);
  slots_[slots_[first].path == PathId::document ? first : slot_for(slot, true)] = slot;
  last_places_[raw(parent)] = std::max(last_places_[raw(parent)], type.place);
}

PathId TypeTable::add(PathId parent, const PathType& type) {
  if (summary_->size() >= kMaxPaths) {
    throw Error(ErrorCode::limit,
                fmt::format("the index has reached the limit of {} distinct paths", kMaxPaths));
  }
  const PathId path = summary_->add_path(parent, type);
  last_places_.push_back(0);
  if (size_t{2} * summary_->size() > slots_.size()) {
    slots_.assign(2 * slots_.size(), Slot());
    for (uint32_t i = 1; i < raw(path); ++i) insert_slot(PathId{i});
  }
  insert_slot(path);
  return path;
}

PathId TypeTable::element(PathId parent, std::string_view name, SymbolId uri) {
  const std::optional<PathId> known = find(parent, false, name, uri);
  return known ? *known : add(parent, new_element(parent, name, uri));
}

PathId TypeTable::attribute(PathId element, std::string_view name) {
  const std::optional<PathId> known = find(element, true, name, std::nullopt);
  return known ? *known : add(element, new_attribute(element, name));
}

std::vector<PathId> TypeTable::adopt(const PathSummary& other) {
  for (uint32_t i = 0; i < other.marks().names; ++i) name_id(other.name(NameId{i}));
  const uint32_t own_paths = summary_->size();
  std::vector<PathId> ours(other.size());
  for (uint32_t i = 1; i < other.size(); ++i) {
    const PathId path{i};
    PathType type = other.type(path);
    const std::string_view name = other.name(path);
    const PathId parent = ours[raw(other.parent(path))];
    type.uri = symbol(other.uri(path));
    if (const std::optional<PathId> known = find(parent, type.is_attribute, name, type.uri)) {
      ours[i] = *known;
      continue;
    }
    if (schema_) {
      ours[i] =
          add(parent, type.is_attribute ? new_attribute(parent, name) : new_element(parent, name, type.uri));
      continue;
    }
    type.name = type.is_attribute ? raw(symbol(name)) : raw(name_id(name));
    type.data_type = symbol(other.symbol(type.data_type));
    // Below a path that both have, the other's places may be taken.
    if (!type.is_attribute && own_paths > 1 && raw(parent) < own_paths) {
      type.place = new_element(parent, name, type.uri).place;
    }
    ours[i] = add(parent, type);
  }
  return ours;
}

}  // namespace xylem::pipeline
