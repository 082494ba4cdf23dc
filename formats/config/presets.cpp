#include <fmt/core.h>

#include <algorithm>

#include "formats/config/config.h"
#include "formats/error.h"
#include "formats/output/escape.h"
#include "formats/xml/names.h"

namespace xylem::formats {
namespace {

struct PresetFile {
  std::string_view file_name;
  std::string_view text;

  std::string_view name() const { return file_name.substr(0, file_name.rfind('.')); }

  bool is_named(std::string_view given) const {
    return std::ranges::equal(given, name(),
                              [](char letter, char lower) { return (letter | 0x20) == lower; });
  }
};

constexpr PresetFile kPresets[] = {
#include "embedded/presets.inc"
};

/// As the first release had them. They never change.
constexpr PresetFile kVersion1Presets[] = {
#include "embedded/version1_presets.inc"
};

/// How a format's root element looks.
struct Hallmark {
  std::string_view preset;
  std::string_view namespace_start;  ///< empty for a format that has no namespace
  std::string_view roots;            ///< each between spaces; empty for any
};

constexpr Hallmark kHallmarks[] = {
    {"alto", "http://www.loc.gov/standards/alto/", ""},
    {"alto", "http://schema.ccs-gmbh.com/ALTO", ""},
    {"alto", "", " alto "},
    {"dblp", "", " dblp "},
    {"docbook", "http://docbook.org/ns/docbook", ""},
    {"docbook", "", " book chapter refentry appendix sect1 "},
    {"jats", "https://jats.nlm.nih.gov/", ""},
    {"jats", "", " article "},
    {"marcxml", "http://www.loc.gov/MARC21/slim", ""},
    {"mediawiki", "http://www.mediawiki.org/xml/export", ""},
    {"mediawiki", "", " mediawiki "},
    {"oai", "http://www.openarchives.org/OAI/2.0/", ""},
    {"oai", "", " OAI-PMH "},
    {"osm", "", " osm osmChange "},
    {"pubmed", "", " PubmedArticleSet PubmedBookArticleSet MedlineCitationSet "},
    {"stackexchange", "", " posts comments users badges votes tags posthistory postlinks "},
    {"tei", "http://www.tei-c.org/ns/", ""},
    {"tei", "", " TEI TEI.2 teiCorpus teiCorpus.2 "},
};

}  // namespace

std::vector<std::string_view> preset_names() {
  std::vector<std::string_view> names;
  for (const PresetFile& preset : kPresets) names.push_back(preset.name());
  return names;
}

std::string_view preset_text(std::string_view name) {
  std::string valid;
  for (const PresetFile& preset : kPresets) {
    if (preset.is_named(name)) return preset.text;
    (valid += valid.empty() ? "" : ", ") += preset.name();
  }
  throw InputError(InputError::Kind::usage, {},
                   fmt::format("unknown preset \"{}\"; the valid ones are {}", terminal_safe(name), valid));
}

std::string_view version1_preset_text(std::string_view name) {
  for (const PresetFile& preset : kVersion1Presets) {
    if (preset.is_named(name)) return preset.text;
  }
  return preset_text(name);
}

std::optional<std::string_view> suggest_preset(std::string_view root_name, std::string_view root_namespace) {
  const std::string root = fmt::format(" {} ", local_part(root_name));
  for (const Hallmark& hallmark : kHallmarks) {
    const bool fits = hallmark.namespace_start.empty()
                          ? root_namespace.empty() && hallmark.roots.find(root) != std::string_view::npos
                          : root_namespace.starts_with(hallmark.namespace_start);
    if (fits) return hallmark.preset;
  }
  return std::nullopt;
}

}  // namespace xylem::formats
