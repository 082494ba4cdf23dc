// A document type definition, read once through Expat and then shared between documents and threads.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/dtd/resolver.h"
#include "formats/error.h"

namespace xylem::formats {

struct EntityDeclaration {
  enum class Kind { internal, external, unparsed };
  Kind kind = Kind::internal;
  std::string text;               ///< the replacement text of an internal entity
  ExternalId id;                  ///< where an external one lies
  bool outside_document = false;  ///< declared in the external subset or in a parameter entity
};

struct AttributeDeclaration {
  std::string name;
  std::string type;                          ///< CDATA, ID, NMTOKENS, (a|b) and so on
  std::optional<std::string> default_value;  ///< normalised
  bool required = false;
};

struct ContentParticle {
  enum class Kind { name, sequence, choice };
  Kind kind = Kind::sequence;
  bool optional = false;
  bool repeats = false;
  std::string name;
  std::vector<ContentParticle> children;
};

struct ElementDeclaration {
  enum class Content { empty, any, mixed, elements };
  std::string name;
  Content content = Content::any;
  ContentParticle model;
};

struct Dtd {
  struct File {
    std::string system_id;  ///< as written
    std::shared_ptr<const std::string> text;
  };

  std::string root;
  std::vector<ElementDeclaration> elements;                                          ///< in declaration order
  std::map<std::string, std::vector<AttributeDeclaration>, std::less<>> attributes;  ///< by element
  std::map<std::string, EntityDeclaration, std::less<>> entities;                    ///< general ones
  std::vector<File> files;                                                           ///< in reading order
  std::vector<std::string> missing;  ///< a sentence for each file that was not read, with the remedy
  bool standalone = false;
  bool refers_outside = false;  ///< there is an external subset or a parameter entity reference
};

/// Reads the DTD of a document. `prolog` is its UTF-8 text from the XML declaration, if any, to the end of
/// the DOCTYPE declaration, if any; it begins at `place`. `base` is the document's location, for `resolver`.
/// Entities may expand to `expansion` times the size of its files. Throws InputError where Expat refuses it.
Dtd load_dtd(std::string_view prolog, const Place& place, const std::string& base, Resolver& resolver,
             uint64_t expansion = 100);

/// What a standard HTML or ISO entity name stands for, as plain UTF-8 characters.
std::optional<std::string_view> standard_entity(std::string_view name);

}  // namespace xylem::formats
