// Element types as a DTD or an XML Schema declares them: a graph, since types may contain themselves.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/dtd/dtd.h"

namespace xylem::formats {

struct Schema {
  using TypeIndex = uint32_t;
  static constexpr uint32_t kUnbounded = UINT32_MAX;

  struct Child {
    TypeIndex type = 0;
    uint32_t least = 1;
    uint32_t most = 1;

    bool operator==(const Child&) const = default;
  };

  struct Attribute {
    std::string name;
    std::string data_type;
    bool required = false;

    bool operator==(const Attribute&) const = default;
  };

  struct Element {
    enum class Content { empty, text, elements, mixed, any };
    std::string name;  ///< as a DTD writes it; the local name in an XML Schema
    Content content = Content::any;
    std::string data_type;        ///< the built-in type that its text derives from, as `xs:decimal`; or empty
    std::vector<Child> children;  ///< one for each distinct name, in the order of the content model
    std::vector<Attribute> attributes;
    bool global = true;  ///< it may be a document's root

    bool operator==(const Element&) const = default;
  };

  std::vector<Element> elements;     ///< in declaration order; local declarations may repeat a name
  bool matches_local_names = false;  ///< an XML Schema: a document's prefixes do not matter

  /// The global declaration for a name as a document writes it.
  std::optional<TypeIndex> find_global(std::string_view written_name) const;

  /// Where that name stands among `elements[parent].children`.
  std::optional<size_t> find_child(TypeIndex parent, std::string_view written_name) const;

  /// For each of `elements`, the id of its name: the rank of that name's first declaration.
  std::vector<uint32_t> name_ids() const;

  bool operator==(const Schema&) const = default;
};

/// Names that a content model uses but nothing declares come last, with any content.
Schema schema_of(const Dtd& dtd);

/// Reads a DTD or an XML Schema, whichever the file is, with its modules; of a document, it reads the DTD.
/// The file's own folder is added to `where`. A module that is not read gets a warning. Throws InputError.
Schema load_schema(const std::filesystem::path& file, ResolverOptions where, const Warn& warn);

/// A form that an index can keep, and the way back, which throws InputError on anything else.
std::string serialize(const Schema& schema);
Schema deserialize_schema(std::string_view bytes);

/// Whether `text` is a value of the built-in type. Types that put no limit on their text accept anything.
bool is_value_of(std::string_view data_type, std::string_view text);

}  // namespace xylem::formats
