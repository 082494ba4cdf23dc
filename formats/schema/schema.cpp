#include "formats/schema/schema.h"

#include <unordered_map>

#include "formats/schema/child_counts.h"
#include "formats/xml/names.h"

namespace xylem::formats {
namespace {

class DtdTypes {
 public:
  explicit DtdTypes(const Dtd& dtd) : dtd_(dtd) {}

  Schema build() && {
    for (const ElementDeclaration& declaration : dtd_.elements) type_named(declaration.name);
    const size_t declared = schema_.elements.size();
    for (const ElementDeclaration& declaration : dtd_.elements) {
      std::vector<Schema::Child> children = children_of(count(declaration.model));
      Schema::Element& element = schema_.elements[type_named(declaration.name)];
      element.content = content_of(declaration.content, !children.empty());
      element.children = std::move(children);
    }
    for (size_t i = declared; i < schema_.elements.size(); ++i) schema_.elements[i].global = false;
    return std::move(schema_);
  }

 private:
  static Schema::Element::Content content_of(ElementDeclaration::Content declared, bool has_children) {
    using Content = Schema::Element::Content;
    if (declared == ElementDeclaration::Content::empty) return Content::empty;
    if (declared == ElementDeclaration::Content::any) return Content::any;
    if (declared == ElementDeclaration::Content::elements) return Content::elements;
    return has_children ? Content::mixed : Content::text;
  }

  Schema::TypeIndex type_named(std::string_view name) {
    const auto [entry, is_new] = types_.emplace(name, static_cast<Schema::TypeIndex>(types_.size()));
    if (!is_new) return entry->second;
    Schema::Element& element = schema_.elements.emplace_back();
    element.name = name;
    if (const auto list = dtd_.attributes.find(name); list != dtd_.attributes.end()) {
      for (const AttributeDeclaration& attribute : list->second) {
        element.attributes.push_back({attribute.name, attribute.type, attribute.required});
      }
    }
    return entry->second;
  }

  ChildCounts count(const ContentParticle& particle) {
    std::vector<ChildCounts> parts;
    if (particle.kind == ContentParticle::Kind::name) {
      parts.push_back({CountedChild{particle.name, {type_named(particle.name)}}});
    }
    for (const ContentParticle& child : particle.children) parts.push_back(count(child));
    return repeated(particle.kind == ContentParticle::Kind::choice ? choice_of(parts) : sequence_of(parts),
                    particle.optional ? 0 : 1, particle.repeats ? Schema::kUnbounded : 1);
  }

  const Dtd& dtd_;
  Schema schema_;
  std::unordered_map<std::string_view, Schema::TypeIndex> types_;
};

}  // namespace

Schema schema_of(const Dtd& dtd) { return DtdTypes(dtd).build(); }

std::optional<Schema::TypeIndex> Schema::find_global(std::string_view written_name) const {
  const std::string_view name = matches_local_names ? local_part(written_name) : written_name;
  for (TypeIndex type = 0; type < elements.size(); ++type) {
    if (elements[type].global && elements[type].name == name) return type;
  }
  return std::nullopt;
}

std::optional<size_t> Schema::find_child(TypeIndex parent, std::string_view written_name) const {
  const std::string_view name = matches_local_names ? local_part(written_name) : written_name;
  const std::vector<Child>& children = elements[parent].children;
  for (size_t place = 0; place < children.size(); ++place) {
    if (elements[children[place].type].name == name) return place;
  }
  return std::nullopt;
}

std::vector<uint32_t> Schema::name_ids() const {
  std::unordered_map<std::string_view, uint32_t> ranks;
  std::vector<uint32_t> ids;
  ids.reserve(elements.size());
  for (const Element& element : elements) {
    ids.push_back(ranks.emplace(element.name, static_cast<uint32_t>(ranks.size())).first->second);
  }
  return ids;
}

}  // namespace xylem::formats
