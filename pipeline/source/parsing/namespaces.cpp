#include "pipeline/source/parsing/namespaces.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>

#include "indexfmt/text/markup.h"

namespace xylem::pipeline {
namespace {

constexpr std::string_view kXmlNamespace = "http://www.w3.org/XML/1998/namespace";
constexpr std::string_view kXmlnsNamespace = "http://www.w3.org/2000/xmlns/";

}  // namespace

Namespaces::Namespaces(const Diagnostics& diagnostics) : diagnostics_(diagnostics) {
  prefixes_["xml"].emplace_back(kXmlNamespace);
}

void Namespaces::declare(std::string_view attribute, std::string_view uri, size_t depth) {
  assert(indexfmt::is_namespace_declaration(attribute));
  assert(bindings_.empty() || bindings_.back().depth <= depth);
  Uris& uris =
      attribute == "xmlns" ? default_uris_ : prefixes_[std::string(indexfmt::local_part_of(attribute))];
  uris.emplace_back(uri);
  bindings_.push_back({&uris, depth});
}

void Namespaces::read_attributes(std::string_view start_tag, size_t depth) {
  prefixed_.clear();
  for (indexfmt::AttributeScanner attribute(start_tag); attribute.next();) {
    if (indexfmt::is_namespace_declaration(attribute.name())) {
      const std::string_view uri = indexfmt::decode_attribute(attribute.raw_value(), scratch_);
      check_declaration(attribute.name(), uri);
      declare(attribute.name(), uri, depth);
    } else if (attribute.name().find(':') != std::string_view::npos) {
      prefixed_.push_back(attribute.name());
    }
  }

  expanded_.clear();
  for (const std::string_view name : prefixed_) {
    const std::string_view uri = uri_of_prefixed(name);
    if (!uri.empty()) expanded_.emplace_back(indexfmt::local_part_of(name), uri);
  }
  std::ranges::sort(expanded_);
  if (const auto twin = std::ranges::adjacent_find(expanded_); twin != expanded_.end()) {
    diagnostics_.near_miss("twin attributes",
                           fmt::format("two attributes named {} are in one namespace", excerpt(twin->first)),
                           "both are kept");
  }
}

std::string_view Namespaces::uri_of_prefixed(std::string_view name) {
  const std::string_view prefix = indexfmt::prefix_of(name);
  if (!check_form(name) && prefix.empty()) return default_uris_.back();
  const auto found = prefixes_.find(prefix);
  if (found != prefixes_.end() && !found->second.empty()) return found->second.back();
  diagnostics_.near_miss("prefix", fmt::format("the prefix {}: is not declared", excerpt(prefix)),
                         "its names are in no namespace", fmt::format("{}:", prefix));
  // Bound to nothing for good, so that it is not reported again.
  return prefixes_[std::string(prefix)].emplace_back();
}

void Namespaces::check_declaration(std::string_view attribute, std::string_view uri) const {
  const bool is_default = attribute == "xmlns";
  if (!is_default) check_form(attribute);
  const bool is_reserved = (attribute == "xmlns:xml") != (uri == kXmlNamespace) ||
                           attribute == "xmlns:xmlns" || uri == kXmlnsNamespace;
  if (is_reserved || (!is_default && uri.empty())) {
    diagnostics_.near_miss(
        "declaration", fmt::format("{}=\"{}\" is not a legal declaration", excerpt(attribute), excerpt(uri)),
        "it is taken at its word");
  }
}

bool Namespaces::check_form(std::string_view name) const {
  const size_t colon = name.find(':');
  const std::string_view local = name.substr(colon + 1);
  const bool is_qualified_name = colon > 0 && !local.empty() && local.find(':') == std::string_view::npos &&
                                 local[0] != '-' && local[0] != '.' && (local[0] < '0' || local[0] > '9');
  if (!is_qualified_name) {
    diagnostics_.near_miss("colon", fmt::format("the name {} is not of the form prefix:name", excerpt(name)),
                           "it is kept as written");
  }
  return is_qualified_name;
}

}  // namespace xylem::pipeline
