// General entities. Expat only reports a reference; its expansion, and the limit on that, happen here.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <unordered_set>
#include <vector>

#include "formats/dtd/dtd.h"
#include "pipeline/source/parsing/diagnostics.h"
#include "pipeline/source/parsing/markup_scanner.h"

namespace xylem::pipeline {

/// Resolves the general entities of one file. Each is tokenised once and then replayed from an explicit
/// stack, so nesting costs neither parsers nor the call stack.
class Entities {
 public:
  class Handler {
   public:
    virtual void on_entity_text(std::string_view value) = 0;
    virtual void on_entity_markup(const Markup& item, std::string_view markup) = 0;

   protected:
    ~Handler() = default;
  };

  /// All expansions together may give `expansion_limit` times the bytes read.
  Entities(formats::Resolver& resolver, const Diagnostics& diagnostics, uint64_t expansion_limit)
      : resolver_(resolver), diagnostics_(diagnostics), expansion_limit_(expansion_limit) {}

  /// Begins a document. Its DTD, if it has one, must live until the next call.
  void use(const formats::Dtd* dtd, bool standalone);

  /// Replays the content of the entity that `&name;` refers to.
  void expand(std::string_view name, Handler& handler);

  /// Appends the normalised value of what stands between an attribute's quotes.
  void append_attribute(std::string_view raw, std::string& out);

  /// Counts bytes that the DTD adds against the limit.
  void charge(uint64_t bytes);

 private:
  struct Entity {
    /// The markup's offsets count in `text`. The last step has only a value.
    struct Step {
      std::string value;  ///< of the character data before the markup
      Markup item;
    };

    std::string_view name;
    std::shared_ptr<const std::string> file;  ///< holds the text of an external entity
    std::string location;
    std::string_view text;
    std::vector<Step> steps;  ///< empty until needed
    bool is_external = false;
    bool is_literal = false;  ///< its one value is all there is, and needs no normalising
    bool is_open = false;
  };

  struct Frame {
    Entity* entity;
    size_t next = 0;  ///< a step, or in an attribute an offset
  };

  class Stack;

  Entity& find(std::string_view name);
  Entity define(std::string_view name, const formats::EntityDeclaration& declaration);
  Entity define_undeclared(std::string_view name) const;
  const formats::EntityDeclaration* declaration_of(std::string_view name) const;
  void skip_text_declaration(Entity& entity) const;
  void scan(Entity& entity);
  void append_in_attribute(std::string_view name, std::string& out);
  [[noreturn]] void fail_inside(const Entity& entity, uint64_t offset, std::string_view problem) const;

  formats::Resolver& resolver_;
  const Diagnostics& diagnostics_;
  const formats::Dtd* dtd_ = nullptr;
  bool standalone_ = false;
  std::map<std::string, Entity, std::less<>> known_;
  std::unique_ptr<MarkupScanner> scanner_;
  std::string scratch_;

  uint64_t expansion_limit_;
  uint64_t expanded_ = 0;
  uint64_t allowed_ = 0;  ///< as last worked out
  uint64_t external_bytes_ = 0;
  std::unordered_set<std::string> counted_files_;
};

/// Whether well-formed markup refers to an entity other than the five predefined ones.
bool has_entity_reference(std::string_view markup);

}  // namespace xylem::pipeline
