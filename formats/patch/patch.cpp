#include "formats/patch/patch.h"

#include <fmt/core.h>

#include <map>

#include "formats/dtd/dtd.h"
#include "formats/text/encoding.h"
#include "formats/xml/names.h"
#include "formats/xml/parser.h"

namespace xylem::formats {
namespace {

using Verb = PatchOperation::Verb;
using Position = PatchOperation::Position;
using Bindings = std::map<std::string, std::string, std::less<>>;

/// Expat leaves the patch's own entities in a start tag as written, so this puts their text in their place.
class TagExpander {
 public:
  void declare(const std::string& name, std::string text) { entities_.emplace(name, std::move(text)); }

  std::string expand(std::string_view tag) const {
    std::string out;
    // Expat has expanded this tag already, so the entities neither loop nor explode.
    for (std::vector<std::string_view> pending{tag}; !pending.empty();) {
      std::string_view& rest = pending.back();
      if (rest.empty()) {
        pending.pop_back();
        continue;
      }
      const std::string_view token = rest.substr(0, rest[0] == '&' ? rest.find(';') + 1 : 1);
      rest.remove_prefix(token.size());
      const auto entity =
          token.size() > 1 ? entities_.find(token.substr(1, token.size() - 2)) : entities_.end();
      if (entity != entities_.end()) {
        pending.emplace_back(entity->second);
      } else if (pending.size() > 1 && (token == "\"" || token == "'")) {
        out += token == "'" ? "&apos;" : "&quot;";
      } else {
        out += token;
      }
    }
    return out;
  }

 private:
  std::map<std::string, std::string, std::less<>> entities_;
};

/// The first reference in a tag to an entity other than XML's own five, or nothing.
std::string_view foreign_reference(std::string_view tag) {
  for (size_t at = tag.find('&'); at != std::string_view::npos; at = tag.find('&', at + 1)) {
    const std::string_view reference = tag.substr(at, tag.find(';', at) + 1 - at);
    constexpr std::string_view kPredefined = "&amp;&lt;&gt;&quot;&apos;";
    if (reference[1] != '#' && kPredefined.find(reference) == std::string_view::npos) return reference;
  }
  return {};
}

class PatchReader {
 public:
  explicit PatchReader(const std::string& file_name) : parser_(this, {file_name}) {
    XML_Parser parser = parser_.get();
    // The patch may use the entities of the document that it changes. With a DTD that it does not read,
    // Expat passes those on instead of refusing them.
    XML_UseForeignDTD(parser, XML_TRUE);
    XML_SetParamEntityParsing(parser, XML_PARAM_ENTITY_PARSING_ALWAYS);
    XML_SetElementHandler(parser, XmlParser::handler<&PatchReader::on_start>,
                          XmlParser::handler<&PatchReader::on_end>);
    XML_SetCharacterDataHandler(parser, XmlParser::handler<&PatchReader::on_text>);
    XML_SetEntityDeclHandler(parser, XmlParser::handler<&PatchReader::on_entity>);
    XML_SetSkippedEntityHandler(parser, XmlParser::handler<&PatchReader::on_undeclared>);
    XML_SetDefaultHandlerExpand(parser, XmlParser::handler<&PatchReader::on_markup>);
  }

  std::vector<PatchOperation> read(std::string_view text) && {
    try {
      parser_.parse(text);
    } catch (const InputError& error) {
      if (is_refused_) throw;
      throw InputError(error.kind(), {}, patch_error::describe(patch_error::kDiffFormat, error.what()));
    }
    return std::move(operations_);
  }

 private:
  /// The depth inside an operation.
  static constexpr size_t kInOperation = 2;

  /// The current event as written.
  std::string current_markup() {
    std::string markup;
    capture_ = &markup;
    XML_DefaultCurrent(parser_.get());
    capture_ = nullptr;
    return markup;
  }

  void on_markup(const char* text, int length) {
    const std::string_view markup(text, static_cast<size_t>(length));
    if (capture_ != nullptr) {
      *capture_ += markup;
    } else if (depth_ > 0 && markup.starts_with('&')) {
      refuse(patch_error::kEntityDeclaration,
             fmt::format("{} is an external entity, which a patch does not read; put its text here", markup));
    } else if (depth_ >= kInOperation) {
      operations_.back().content += markup;
    }
  }

  void on_entity(const char* name, int is_parameter, const char* value, int length, const char* /*base*/,
                 const char* /*system_id*/, const char* /*public_id*/, const char* /*notation*/) {
    if (is_parameter == 0 && value != nullptr) tags_.declare(name, {value, static_cast<size_t>(length)});
  }

  void on_undeclared(const char* name, int is_parameter) {
    if (is_parameter != 0) return;
    const std::string reference = fmt::format("&{};", name);
    if (depth_ < kInOperation) refuse_stray_text();
    operations_.back().content += reference;
    operations_.back().text += standard_entity(name).value_or(reference);
    if (!standard_entity(name)) operations_.back().unknown_entity = reference;
  }

  void on_text(const char* characters, int length) {
    const std::string_view text(characters, static_cast<size_t>(length));
    if (depth_ >= kInOperation) {
      operations_.back().content += current_markup();
      operations_.back().text += text;
    } else if (!trim_space(text).empty()) {
      refuse_stray_text();
    }
  }

  void on_start(const char* name, const char** attributes) {
    const std::string tag = tags_.expand(current_markup());
    if (depth_ >= kInOperation) {
      if (operations_.back().verb == Verb::remove) refuse_content_of_remove();
      operations_.back().content += tag;
    } else if (const std::string_view reference = foreign_reference(tag); !reference.empty()) {
      refuse(patch_error::kEntityDeclaration,
             fmt::format("{} is not declared in the patch; write the character itself here", reference));
    } else if (depth_ == 0) {
      bind(attributes, root_bindings_);
      if (local_part(name) == "add" || local_part(name) == "replace" || local_part(name) == "remove") {
        refuse(patch_error::kDiffFormat,
               "the root is an operation; put the operations inside <diff> and </diff>");
      }
    } else {
      operations_.push_back(operation_of(name, attributes));
    }
    ++depth_;
  }

  void on_end(const char* /*name*/) {
    --depth_;
    if (depth_ >= kInOperation) operations_.back().content += current_markup();
    if (depth_ == 1 && operations_.back().verb == Verb::remove &&
        !trim_space(operations_.back().text).empty()) {
      refuse_content_of_remove();
    }
  }

  static std::optional<std::string_view> declared_prefix(std::string_view attribute) {
    if (attribute == "xmlns") return "";
    if (prefix_part(attribute) == "xmlns") return local_part(attribute);
    return std::nullopt;
  }

  static void bind(const char** attributes, Bindings& bindings) {
    for (; *attributes != nullptr; attributes += 2) {
      if (const auto prefix = declared_prefix(attributes[0])) bindings[std::string(*prefix)] = attributes[1];
    }
  }

  PatchOperation operation_of(std::string_view name, const char** attributes) const {
    PatchOperation operation;
    operation.place = parser_.place();
    operation.verb = static_cast<Verb>(choose("operation", local_part(name), {"add", "replace", "remove"}));
    Bindings bindings = root_bindings_;
    bind(attributes, bindings);
    if (const auto unbound = bindings.find(""); unbound != bindings.end() && unbound->second.empty()) {
      bindings.erase(unbound);
    }
    operation.namespaces.assign(bindings.begin(), bindings.end());
    for (; *attributes != nullptr; attributes += 2) take_attribute(operation, attributes[0], attributes[1]);
    if (trim_space(operation.selector).empty()) {
      refuse(patch_error::kDiffFormat,
             fmt::format("<{}> has no sel; give the path of the node that it acts on", name));
    }
    if (!operation.type.empty() && operation.position != Position::append) {
      refuse(patch_error::kAttributeValue, "an attribute or a namespace has no position; leave out pos");
    }
    return operation;
  }

  void take_attribute(PatchOperation& operation, std::string_view name, std::string_view value) const {
    if (name == "sel") {
      operation.selector = value;
    } else if (name == "pos" && operation.verb == Verb::add) {
      operation.position =
          static_cast<Position>(choose("pos", value, {"append", "prepend", "before", "after"}));
    } else if (name == "type" && operation.verb == Verb::add) {
      const std::string_view start = value.starts_with('@') ? "@" : "namespace::";
      if (!value.starts_with(start) || !is_xml_name(value.substr(start.size()))) {
        refuse(patch_error::kAttributeValue,
               fmt::format("unknown type \"{}\"; write @name or namespace::prefix", value));
      }
      operation.type = value;
    } else if (name == "ws" && operation.verb == Verb::remove) {
      choose("ws", value, {"before", "after", "both"});
      operation.remove_space_before = value != "after";
      operation.remove_space_after = value != "before";
    } else if (name != "xmlns" && prefix_part(name).empty()) {
      refuse(patch_error::kDiffFormat,
             fmt::format(
                 "this operation has no attribute {}; all take sel, add also pos and type, remove also ws",
                 name));
    }
  }

  /// Where `value` stands among the valid ones.
  size_t choose(std::string_view what, std::string_view value,
                std::initializer_list<std::string_view> valid) const {
    std::string listed;
    for (const std::string_view& candidate : valid) {
      if (candidate == value) return static_cast<size_t>(&candidate - valid.begin());
      (listed += listed.empty() ? "" : ", ") += candidate;
    }
    refuse(what == "operation" ? patch_error::kPatchDirective : patch_error::kAttributeValue,
           fmt::format("unknown {} \"{}\"; the valid ones are {}", what, value, listed));
  }

  [[noreturn]] void refuse_content_of_remove() const {
    refuse(patch_error::kDiffFormat,
           "<remove> takes no content; use <replace> to put something in the place of a node");
  }

  [[noreturn]] void refuse_stray_text() const {
    refuse(patch_error::kDiffFormat, "text stands outside any operation; put it inside <add> or <replace>");
  }

  [[noreturn]] void refuse(std::string_view error, const std::string& problem) const {
    is_refused_ = true;
    throw InputError(InputError::Kind::malformed, parser_.place(), patch_error::describe(error, problem));
  }

  XmlParser parser_;
  TagExpander tags_;
  Bindings root_bindings_;
  std::vector<PatchOperation> operations_;
  std::string* capture_ = nullptr;
  size_t depth_ = 0;
  mutable bool is_refused_ = false;  // by us, and not by Expat
};

}  // namespace

std::string patch_error::describe(std::string_view error, std::string_view problem) {
  return fmt::format("{} (RFC 5261: {})", problem, error);
}

std::vector<PatchOperation> parse_patch(std::string_view bytes, const std::string& file_name) {
  return PatchReader(file_name).read(decode_file(bytes, file_name));
}

}  // namespace xylem::formats
