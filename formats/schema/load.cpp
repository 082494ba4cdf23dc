// Tells a DTD, an XML Schema and a document with a DOCTYPE apart, and reads each in its way.
#include <fmt/core.h>

#include "formats/dtd/local_file.h"
#include "formats/schema/schema.h"
#include "formats/schema/xsd.h"
#include "formats/xml/names.h"
#include "formats/xml/parser.h"

namespace xylem::formats {
namespace {

/// Whether the first markup past comments and processing instructions is what a DTD is made of.
bool is_dtd(std::string_view text) {
  for (text = trim_space(text); text.starts_with("<!--") || text.starts_with("<?");) {
    const std::string_view closer = text[1] == '?' ? "?>" : "-->";
    const size_t end = text.find(closer);
    if (end == std::string_view::npos) return true;
    text = trim_space(text.substr(end + closer.size()));
  }
  return text.empty() || text.starts_with('%') || (text.starts_with("<!") && !text.starts_with("<!DOCTYPE"));
}

/// An XML document up to its root's start tag.
class DocumentStart {
 public:
  explicit DocumentStart(const Resource& file) : parser_(this, {file.location}) {
    XML_SetStartElementHandler(parser_.get(), XmlParser::handler<&DocumentStart::on_root>);
    try {
      parser_.parse(*file.text);
    } catch (const RootReached&) {
      prolog = std::string_view(*file.text).substr(0, prolog_size_);
    }
  }

  std::string_view prolog;
  std::string root;

 private:
  struct RootReached : std::exception {};

  void on_root(const char* name, const char** /*attributes*/) {
    root = name;
    prolog_size_ = parser_.offset();
    throw RootReached();
  }

  XmlParser parser_;
  size_t prolog_size_ = 0;
};

/// Answers the first reference with a file that is already read, and passes on the others.
class MainFileResolver : public Resolver {
 public:
  MainFileResolver(const Resource& main, Resolver& modules) : main_(main), modules_(modules) {}

  Resource resolve(const ExternalId& id) override { return id.base.empty() ? main_ : modules_.resolve(id); }

 private:
  const Resource& main_;
  Resolver& modules_;
};

Schema read_either(const Resource& file, Resolver& resolver, const Warn& warn) {
  Dtd dtd;
  if (is_dtd(*file.text)) {
    MainFileResolver with_main(file, resolver);
    dtd = load_dtd("<!DOCTYPE root SYSTEM 'main'>", {file.location}, "", with_main);
  } else {
    const DocumentStart start(file);
    if (local_part(start.root) == "schema") return read_xsd(file, resolver, warn);
    dtd = load_dtd(start.prolog, {file.location}, file.location, resolver);
  }
  for (const std::string& sentence : dtd.missing) warn(fmt::format("{}: {}", file.location, sentence));
  return schema_of(dtd);
}

}  // namespace

Schema load_schema(const std::filesystem::path& file, ResolverOptions where, const Warn& warn) {
  // Modules lie beside the real file, not beside a link to it.
  std::error_code error;
  const std::filesystem::path real = is_symlink(file, error) ? regular_file(file).value_or(file) : file;
  const Resource main{real.string(), std::make_shared<const std::string>(read_text_file(real))};
  where.input_folders.push_back(real.parent_path());

  Schema schema = read_either(
      main, *make_disk_resolver(std::move(where)), warn ? warn : [](const std::string&) {});
  if (schema.elements.empty()) {
    throw InputError(InputError::Kind::malformed, {main.location},
                     "declares no elements; give a DTD or a W3C XML Schema (RELAX NG is not read)");
  }
  return schema;
}

}  // namespace xylem::formats
