#include "formats/dtd/dtd.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "formats/xml/parser.h"

namespace xylem::formats {
namespace {

constexpr size_t kMaxModuleDepth = 64;
constexpr size_t kMaxModuleReferences = 10'000;
constexpr size_t kMaxGroupDepth = 256;

// Expat counts a module's bytes as expansion of the few bytes that name it. So its guard is held off until
// the expansion is out of proportion to all the files read.
constexpr uint64_t kFreeExpansion = 16 << 20;

/// Replacement texts by entity name.
using Entities = std::map<std::string, std::string, std::less<>>;

std::string or_empty(const char* text) { return text == nullptr ? "" : text; }

/// Whether a well-formed prolog refers to a parameter entity, which Expat does not report for internal ones.
bool has_parameter_reference(std::string_view prolog) {
  for (size_t at = 0; at < prolog.size(); ++at) {
    const std::string_view rest = prolog.substr(at);
    if (rest.starts_with("<!--")) {
      at = prolog.find("-->", at + 4);
    } else if (rest.starts_with("<?")) {
      at = prolog.find("?>", at);
    } else if (rest[0] == '"' || rest[0] == '\'') {
      at = prolog.find(rest[0], at + 1);
    } else if (rest[0] == '%' && rest.find_first_not_of(" \t\r\n", 1) == 1) {
      return true;
    }
    if (at == std::string_view::npos) break;
  }
  return false;
}

std::string entity_declaration(std::string_view name, std::string_view replacement) {
  std::string declaration = fmt::format("<!ENTITY {} '", name);
  for (const char c : replacement) {
    const bool special = c == '&' || c == '%' || c == '\'' || c == '\r';
    declaration += special ? fmt::format("&#{};", int{c}) : std::string(1, c);
  }
  return declaration + "'>";
}

/// One pass of Expat over a prolog and its modules.
class DtdReader {
 public:
  /// `presumed` entities are declared ahead of all others.
  DtdReader(Resolver& resolver, const Place& place, uint64_t factor, Entities presumed)
      : resolver_(resolver), factor_(factor), presumed_(std::move(presumed)), document_(this, place) {
    document_.expansion_refusal = fmt::format(
        "entities expand past the limit of {} times the size of the files that declare them; look for "
        "entities that repeat one another, or raise it with `xylem index --limit-entities`",
        factor);
    document_.refusal_opening = "the DTD cannot be read: ";
    XML_Parser parser = document_.get();
    XML_SetParamEntityParsing(parser, XML_PARAM_ENTITY_PARSING_ALWAYS);
    XML_SetXmlDeclHandler(parser, XmlParser::handler<&DtdReader::on_xml_declaration>);
    XML_SetStartDoctypeDeclHandler(parser, XmlParser::handler<&DtdReader::on_doctype>);
    XML_SetEntityDeclHandler(parser, XmlParser::handler<&DtdReader::on_entity>);
    XML_SetAttlistDeclHandler(parser, XmlParser::handler<&DtdReader::on_attribute>);
    XML_SetElementDeclHandler(parser, XmlParser::handler<&DtdReader::on_element>);
    XML_SetSkippedEntityHandler(parser, XmlParser::handler<&DtdReader::on_undeclared>);
    XML_SetExternalEntityRefHandler(parser, on_module_reference);
    XML_SetExternalEntityRefHandlerArg(parser, this);
  }

  Dtd read(std::string_view prolog, const std::string& base) && {
    prolog_ = prolog;
    XML_SetBase(document_.get(), base.c_str());
    allow_expansion_of(prolog);
    document_.parse(std::string(prolog) + "<root/>");
    dtd_.refers_outside = dtd_.refers_outside || has_parameter_reference(prolog);
    return std::move(dtd_);
  }

 private:
  void on_xml_declaration(const char* /*version*/, const char* /*encoding*/, int standalone) {
    if (standalone == 1) dtd_.standalone = true;
  }

  void on_doctype(const char* root, const char* system_id, const char* /*public_id*/, int /*has_subset*/) {
    dtd_.root = root;
    dtd_.refers_outside = system_id != nullptr;
    for (const auto& [name, replacement] : presumed_) {
      try {
        XmlParser(document_, {}).parse(entity_declaration(name, replacement));
      } catch (const InputError&) {
        continue;  // not a name, so what looked like a reference stood in a comment
      }
    }
  }

  void on_entity(const char* name, int is_parameter, const char* value, int length, const char* base,
                 const char* system_id, const char* public_id, const char* notation) {
    if (is_parameter != 0) return;
    EntityDeclaration entity;
    if (value != nullptr) {
      entity.text.assign(value, static_cast<size_t>(length));
    } else {
      entity.kind =
          notation != nullptr ? EntityDeclaration::Kind::unparsed : EntityDeclaration::Kind::external;
      entity.id = {or_empty(public_id), or_empty(system_id), or_empty(base)};
    }
    entity.outside_document = current_ != &document_ || prolog_.substr(document_.offset()).starts_with('%');
    dtd_.entities.emplace(name, std::move(entity));
  }

  void on_attribute(const char* element, const char* name, const char* type, const char* default_value,
                    int required_or_fixed) {
    if (!declared_.insert(fmt::format("{} {}", element, name)).second) return;
    AttributeDeclaration& attribute = dtd_.attributes[element].emplace_back();
    attribute.name = name;
    attribute.type = type;
    if (default_value != nullptr) attribute.default_value = default_value;
    attribute.required = required_or_fixed != 0 && default_value == nullptr;
  }

  void on_element(const char* name, XML_Content* model) {
    const auto release = [this](XML_Content* content) { XML_FreeContentModel(current_->get(), content); };
    const std::unique_ptr<XML_Content, decltype(release)> owned(model, release);
    if (!declared_.insert(name).second) return;
    using Content = ElementDeclaration::Content;
    const Content content = model->type == XML_CTYPE_EMPTY   ? Content::empty
                            : model->type == XML_CTYPE_ANY   ? Content::any
                            : model->type == XML_CTYPE_MIXED ? Content::mixed
                                                             : Content::elements;
    dtd_.elements.push_back({name, content, particle_of(*model, 0)});
  }

  ContentParticle particle_of(const XML_Content& content, size_t depth) const {
    if (depth > kMaxGroupDepth) refuse_past(kMaxGroupDepth, "levels of brackets in a content model");
    ContentParticle particle;
    if (content.type == XML_CTYPE_NAME) particle.kind = ContentParticle::Kind::name;
    if (content.type == XML_CTYPE_CHOICE || content.type == XML_CTYPE_MIXED) {
      particle.kind = ContentParticle::Kind::choice;
    }
    particle.optional = content.quant == XML_CQUANT_OPT || content.quant == XML_CQUANT_REP;
    particle.repeats = content.quant == XML_CQUANT_PLUS || content.quant == XML_CQUANT_REP;
    particle.name = or_empty(content.name);
    for (unsigned i = 0; i < content.numchildren; ++i) {
      particle.children.push_back(particle_of(content.children[i], depth + 1));
    }
    return particle;
  }

  void on_undeclared(const char* name, int is_parameter) {
    if (is_parameter == 0 || !dtd_.missing.empty()) return;
    note_missing(
        fmt::format("the parameter entity %{}; is not declared, so the entities and attributes after it "
                    "were passed over; declare it before {}",
                    name, current_->place().describe()));
  }

  static int on_module_reference(XML_Parser argument, const char* /*context*/, const char* base,
                                 const char* system_id, const char* public_id) {
    auto* self = reinterpret_cast<DtdReader*>(argument);
    XmlParser* const referrer = self->current_;
    ++self->depth_;
    const bool read = referrer->guard([&] {
      self->read_module({or_empty(public_id), or_empty(system_id), or_empty(base)});
    });
    --self->depth_;
    self->current_ = referrer;
    return read ? XML_STATUS_OK : XML_STATUS_ERROR;
  }

  void read_module(const ExternalId& id) {
    if (depth_ > kMaxModuleDepth) refuse_past(kMaxModuleDepth, "modules inside one another");
    if (++references_ > kMaxModuleReferences) refuse_past(kMaxModuleReferences, "references to modules");
    const Resource module = resolver_.resolve(id);
    if (!module.text) {
      note_missing(module.refusal);
    } else if (locations_.insert(module.location).second) {
      dtd_.files.push_back({id.system_id, module.text});
      allow_expansion_of(*module.text);
    }

    // A missing module is read as an empty one, or Expat would pass over all declarations after it.
    XmlParser parser(*current_, {module.location});
    XML_SetBase(parser.get(), module.location.c_str());
    current_ = &parser;
    try {
      parser.parse(module.text ? std::string_view(*module.text) : "");
    } catch (const InputError& error) {
      // Half of a DTD must not make a document worse off than none of it.
      if (dtd_.missing.empty() || error.kind() != InputError::Kind::malformed) throw;
      note_missing(fmt::format("the DTD makes no sense from {} on without what is missing; supply that",
                               parser.place().describe()));
    }
  }

  void allow_expansion_of(std::string_view text) {
    expansion_ += std::min<uint64_t>(factor_, UINT32_MAX) * text.size();
    XML_SetBillionLaughsAttackProtectionActivationThreshold(document_.get(), expansion_);
  }

  void note_missing(const std::string& sentence) {
    if (std::ranges::find(dtd_.missing, sentence) == dtd_.missing.end()) dtd_.missing.push_back(sentence);
  }

  [[noreturn]] void refuse_past(size_t limit, std::string_view what) const {
    throw InputError(InputError::Kind::limit, current_->place(),
                     fmt::format("the DTD is past the limit of {} {}; flatten it", limit, what));
  }

  Resolver& resolver_;
  const uint64_t factor_;
  const Entities presumed_;
  XmlParser document_;
  XmlParser* current_ = &document_;
  std::string_view prolog_;
  Dtd dtd_;
  std::set<std::string> declared_;  ///< "element" and "element attribute": the first declaration binds
  std::set<std::string> locations_;
  size_t depth_ = 0;
  size_t references_ = 0;
  uint64_t expansion_ = kFreeExpansion;
};

/// What a reference in an attribute default should give: the declared text, else the standard characters,
/// else the reference itself, so that it stays visible.
std::optional<std::string> presumed_text(const Dtd& dtd, std::string_view name) {
  if (const auto declared = dtd.entities.find(name); declared != dtd.entities.end()) {
    if (declared->second.kind != EntityDeclaration::Kind::internal) return std::nullopt;
    return declared->second.text;
  }
  const auto standard = standard_entity(name);
  if (!standard) return fmt::format("&#38;{};", name);
  if (standard->starts_with('&') || standard->starts_with('<')) {
    return fmt::format("&#{};{}", int{standard->front()}, standard->substr(1));
  }
  return std::string(*standard);
}

/// The entities for all that looks like a reference anywhere in the DTD.
Entities referenced_entities(const Dtd& dtd, std::string_view prolog) {
  Entities found;
  const auto scan = [&](std::string_view text) {
    for (size_t at = text.find('&'); at != std::string_view::npos; at = text.find('&', at + 1)) {
      const size_t end = text.find_first_of(";&#%<>'\" \t\r\n", at + 1);
      if (end == std::string_view::npos || text[end] != ';') continue;
      const std::string_view name = text.substr(at + 1, end - at - 1);
      if (found.contains(name)) continue;
      if (auto replacement = presumed_text(dtd, name)) found.emplace(name, std::move(*replacement));
    }
  };
  scan(prolog);
  for (const Dtd::File& file : dtd.files) scan(*file.text);
  for (const auto& [name, entity] : dtd.entities) scan(entity.text);
  for (const char* predefined : {"amp", "lt", "gt", "quot", "apos"}) found.erase(predefined);
  return found;
}

}  // namespace

Dtd load_dtd(std::string_view prolog, const Place& place, const std::string& base, Resolver& resolver,
             uint64_t expansion) {
  Dtd dtd = DtdReader(resolver, place, expansion, {}).read(prolog, base);
  if (!dtd.refers_outside || dtd.attributes.empty()) return dtd;

  // In such a DTD, Expat drops from an attribute default any entity that is not declared yet, and tells
  // nobody. A second pass, with every entity declared beforehand, gives the whole values.
  Entities referenced = referenced_entities(dtd, prolog);
  if (!referenced.empty()) {
    dtd.attributes =
        DtdReader(resolver, place, expansion, std::move(referenced)).read(prolog, base).attributes;
  }
  return dtd;
}

}  // namespace xylem::formats
