// The files of one XML Schema, and their top-level components by qualified name.
#pragma once

#include <deque>
#include <set>
#include <tuple>
#include <vector>

#include "formats/dtd/resolver.h"
#include "formats/xml/tree.h"

namespace xylem::formats {

inline constexpr std::string_view kXsdNamespace = "http://www.w3.org/2001/XMLSchema";

class XsdFiles {
 public:
  /// Each kind has names of its own.
  enum class Kind { element, attribute, type, group, attribute_group };

  XsdFiles(const Resource& main, Resolver& resolver, Warn warn);

  /// Every `<element name=...>`, global or local: the main file's in document order, then its modules'.
  const std::vector<const XmlElement*>& element_declarations() const { return element_declarations_; }

  /// The component that `name` means at `from`. Null if it may be in a file that was not read; otherwise an
  /// unknown name throws.
  const XmlElement* find(Kind kind, std::string_view name, const XmlElement& from);

  /// `xs:int` and the like, if `name` is one of XML Schema's own types.
  std::optional<std::string> built_in_type(std::string_view name, const XmlElement& from) const;

  static bool is_top_level(const XmlElement& node);

  [[noreturn]] void refuse(const XmlElement& node, const std::string& problem,
                           InputError::Kind kind = InputError::Kind::malformed) const;

 private:
  struct File {
    std::string location;
    std::string target_namespace;  ///< the includer's, if it has none of its own
    std::list<XmlElement> tree;
  };
  using Key = std::tuple<Kind, std::string_view, std::string_view>;

  void add_file(const Resource& resource, std::string_view includer_namespace);
  void follow(const File& file, const XmlElement& reference, Resolver& resolver);
  void collect(const File& file, const XmlElement& parent);
  const File& file_of(const XmlElement& node) const;
  std::string_view namespace_of(std::string_view name, const XmlElement& from) const;

  Warn warn_;
  std::deque<File> files_;
  std::map<const XmlElement*, const File*> file_by_root_;
  std::set<std::pair<std::string, std::string>> loaded_;      ///< canonical path and target namespace
  std::map<Key, std::vector<const XmlElement*>> components_;  ///< a redefinition stands before its original
  std::vector<const XmlElement*> element_declarations_;
  std::map<std::string_view, std::string>
      unread_;  ///< namespaces, each with a warning that its first use owes
};

}  // namespace xylem::formats
