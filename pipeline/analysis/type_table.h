// Gives names and paths their ids: in a schema's order where there is one, else in order of first appearance.
#pragma once

#include <memory>
#include <optional>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "formats/error.h"
#include "formats/schema/schema.h"
#include "indexfmt/common_names.h"
#include "indexfmt/path_summary.h"

namespace xylem::pipeline {

class TypeTable {
 public:
  TypeTable(const PathSummary& stored, formats::Warn warn);

  /// It grows as paths are added, so it belongs to the writer's thread.
  const std::shared_ptr<PathSummary>& summary() const { return summary_; }

  /// The index's own schema, which takes precedence over any DTD.
  void set_schema(formats::Schema schema);
  bool has_schema() const { return schema_.has_value(); }
  bool has_data_types() const { return has_data_types_; }

  /// The DTD of the documents to come, or null.
  void use_dtd(const std::shared_ptr<const formats::Dtd>& dtd);

  indexfmt::SymbolId symbol(std::string_view text);
  PathId element(PathId parent, std::string_view name, indexfmt::SymbolId uri);
  PathId attribute(PathId element, std::string_view name);

  /// Takes over the names and paths of another index, and returns our id for each of its paths.
  std::vector<PathId> adopt(const PathSummary& other);

 private:
  /// A schema, and the type that it gives each path so far.
  struct Typing {
    formats::Schema schema;
    std::unordered_map<PathId, std::optional<formats::Schema::TypeIndex>> types;
  };

  struct Slot {
    std::string_view name;
    PathId parent = PathId::document;
    PathId path = PathId::document;  // the document's marks a free slot
    indexfmt::SymbolId uri = indexfmt::SymbolId::empty;
    bool is_attribute = false;
  };

  indexfmt::NameId name_id(std::string_view name);
  void declare_names(const formats::Schema& schema);
  std::optional<formats::Schema::TypeIndex> declared_type(PathId path);
  std::optional<formats::Schema::TypeIndex> declared_child(std::optional<formats::Schema::TypeIndex> parent,
                                                           std::string_view name) const;
  indexfmt::PathType new_element(PathId parent, std::string_view name, indexfmt::SymbolId uri);
  indexfmt::PathType new_attribute(PathId element, std::string_view name);

  /// Where such a path is, or would go. The first path of a name is placed without regard to its namespace,
  /// and its namesakes `by_uri`, so that many of them make no long run of slots.
  size_t slot_for(const Slot& wanted, bool by_uri) const;

  /// With no `uri`, any namespace will do.
  std::optional<PathId> find(PathId parent, bool is_attribute, std::string_view name,
                             std::optional<indexfmt::SymbolId> uri) const;
  PathId add(PathId parent, const indexfmt::PathType& type);
  void insert_slot(PathId path);

  std::shared_ptr<PathSummary> summary_;
  formats::Warn warn_;
  std::unordered_map<std::string_view, indexfmt::NameId> names_;
  std::unordered_map<std::string_view, indexfmt::SymbolId> symbols_;

  std::vector<Slot> slots_;            // open addressing, by parent and name
  std::vector<uint32_t> last_places_;  // the greatest place below each path

  std::optional<Typing> schema_;
  std::unordered_map<std::shared_ptr<const formats::Dtd>, Typing> dtds_;
  Typing* typing_ = nullptr;
  bool has_data_types_ = false;
  std::unordered_set<uint32_t> reported_names_;
};

}  // namespace xylem::pipeline
