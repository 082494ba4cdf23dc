// Expat for this layer's own small files: DTDs, catalogs, schemas and patches.
#pragma once

#ifndef XML_DTD
#define XML_DTD  // expat.h declares the amplification guard only then
#endif
#include <expat.h>

#include <exception>
#include <string>
#include <string_view>

#include "formats/error.h"

namespace xylem::formats {

/// Owns an Expat parser that reads one whole UTF-8 text, and carries exceptions past Expat's C frames.
class XmlParser {
 public:
  /// `owner` is the object whose members `handler` calls. The text begins at `start`.
  XmlParser(void* owner, Place start);

  /// A parser for a parameter entity, which shares the declarations and handlers of `parent`.
  XmlParser(const XmlParser& parent, Place start);

  ~XmlParser() { XML_ParserFree(parser_); }
  XmlParser(const XmlParser&) = delete;
  XmlParser& operator=(const XmlParser&) = delete;

  /// What `parse` says when Expat's guard against expansion trips.
  std::string expansion_refusal =
      "entities expand past the limit of 100 times the size of the file; look for entities that repeat one "
      "another";

  /// What `parse` says before Expat's own words for malformed text.
  std::string refusal_opening;

  XML_Parser get() const { return parser_; }

  /// Throws what a handler threw, or InputError where Expat refuses the text.
  void parse(std::string_view text);

  /// Where the current event stands. Inside an entity, that is its reference.
  Place place() const;
  size_t offset() const { return static_cast<size_t>(XML_GetCurrentByteIndex(parser_)); }

  /// Runs a handler's work. If it throws, parsing stops and `parse` throws the same.
  template <class Work>
  bool guard(Work work) noexcept {
    if (failure_) return false;
    try {
      work();
      return true;
    } catch (...) {
      failure_ = std::current_exception();
      XML_StopParser(parser_, XML_FALSE);
      return false;
    }
  }

  /// An Expat handler that calls a member function of the owner.
  template <auto kMember, class... Arguments>
  static void handler(void* user_data, Arguments... arguments) {
    auto* self = static_cast<XmlParser*>(user_data);
    self->guard([&] { (self->owner_of(kMember)->*kMember)(arguments...); });
  }

 private:
  template <class Owner, class Member>
  Owner* owner_of(Member Owner::*) const {
    return static_cast<Owner*>(owner_);
  }

  XmlParser(XML_Parser parser, void* owner, Place start);

  XML_Parser parser_;
  void* owner_;
  Place start_;
  std::exception_ptr failure_;
};

}  // namespace xylem::formats
