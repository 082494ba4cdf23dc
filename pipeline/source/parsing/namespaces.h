// From prefixes to namespace names. Expat's own handling would refuse files that are merely careless.
#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "pipeline/source/parsing/diagnostics.h"

namespace xylem::pipeline {

/// The namespace declarations in scope. What "Namespaces in XML" forbids is a near miss.
class Namespaces {
 public:
  explicit Namespaces(const Diagnostics& diagnostics);

  /// Binds `xmlns` or `xmlns:p` for the element at `depth` and all inside it.
  /// REQUIRES: nothing deeper is in scope.
  void declare(std::string_view attribute, std::string_view uri, size_t depth);

  /// Takes the declarations of a start tag, and checks the names of its other attributes.
  void read_attributes(std::string_view start_tag, size_t depth);

  /// Forgets what was declared below `depth`.
  void leave_to(size_t depth) {
    while (!bindings_.empty() && bindings_.back().depth > depth) {
      bindings_.back().uris->pop_back();
      bindings_.pop_back();
    }
  }

  /// Empty for none. It lasts until the next declaration.
  std::string_view uri_of_element(std::string_view name) {
    return name.find(':') == std::string_view::npos ? default_uris_.back() : uri_of_prefixed(name);
  }

 private:
  using Uris = std::vector<std::string>;  ///< of one prefix, innermost last

  struct Binding {
    Uris* uris;
    size_t depth;
  };

  std::string_view uri_of_prefixed(std::string_view name);
  void check_declaration(std::string_view attribute, std::string_view uri) const;
  bool check_form(std::string_view name) const;

  const Diagnostics& diagnostics_;
  Uris default_uris_{""};
  std::map<std::string, Uris, std::less<>> prefixes_;
  std::vector<Binding> bindings_;
  std::vector<std::string_view> prefixed_;
  std::vector<std::pair<std::string_view, std::string_view>> expanded_;
  std::string scratch_;
};

}  // namespace xylem::pipeline
