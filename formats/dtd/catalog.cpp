#include "formats/dtd/catalog.h"

#include <algorithm>
#include <tuple>

#include "formats/dtd/local_file.h"
#include "formats/input/file_kind.h"
#include "formats/xml/tree.h"

namespace xylem::formats {
namespace fs = std::filesystem;
namespace {

constexpr size_t kMaxCatalogDepth = 64;

std::string normalize_public_id(std::string_view id) {
  std::string normal;
  for (const char c : trim_space(id)) {
    if (!trim_space({&c, 1}).empty()) {
      normal += c;
    } else if (normal.back() != ' ') {
      normal += ' ';
    }
  }
  return normal;
}

/// The public identifier that a `urn:publicid:` stands for (RFC 3151), or nothing if `id` is no such URN.
std::optional<std::string> unwrap_urn(std::string_view id) {
  constexpr std::string_view kScheme = "urn:publicid:";
  constexpr std::pair<std::string_view, std::string_view> kTranscriptions[] = {
      {"+", " "},   {":", "//"},  {";", "::"},  {"%2b", "+"}, {"%3a", ":"}, {"%2f", "/"},
      {"%3b", ";"}, {"%27", "'"}, {"%3f", "?"}, {"%23", "#"}, {"%25", "%"}};
  if (!starts_with_any_case(id, kScheme)) return std::nullopt;
  std::string unwrapped;
  for (id.remove_prefix(kScheme.size()); !id.empty();) {
    const auto* known = std::ranges::find_if(
        kTranscriptions, [&](const auto& pair) { return starts_with_any_case(id, pair.first); });
    const bool is_known = known != std::end(kTranscriptions);
    unwrapped += is_known ? known->second : id.substr(0, 1);
    id.remove_prefix(is_known ? known->first.size() : 1);
  }
  return normalize_public_id(unwrapped);
}

/// `reference` as seen from `base`. What is not on this disk has the empty path.
fs::path locate(const fs::path& base, std::string_view reference) {
  if (is_remote(reference)) return {};
  const fs::path path = path_of_reference(reference);
  return base.empty() && path.is_relative() ? fs::path() : base.parent_path() / path;
}

/// The document chooses `rest`, so it must not lead out of the folder that the catalog names.
std::optional<Catalogs::Target> rewrite(const fs::path& prefix, std::string_view rest) {
  std::error_code error;
  const fs::path folder =
      fs::canonical(fs::is_directory(prefix, error) ? prefix : prefix.parent_path(), error);
  const auto file = regular_file(prefix.string() + path_of_reference(rest).string());
  if (!file || !lies_in(*file, folder)) return std::nullopt;
  return Catalogs::Target{*file, folder};
}

}  // namespace

Catalogs::Catalogs(std::vector<fs::path> files) : files_(std::move(files)) {
  for (fs::path& file : files_) {
    file = regular_file(file).value_or(file);
    entries_[file] = read_entries(file);
  }
}

void Catalogs::collect(const XmlElement& element, fs::path base, bool prefer_system,
                       std::vector<Entry>& entries) {
  struct Syntax {
    std::string_view element, match, target;
    Rule rule;
  };
  static constexpr Syntax kSyntax[] = {
      {"system", "systemId", "uri", Rule::exact},
      {"uri", "name", "uri", Rule::exact},
      {"public", "publicId", "uri", Rule::exact},
      {"rewriteSystem", "systemIdStartString", "rewritePrefix", Rule::rewrite},
      {"rewriteURI", "uriStartString", "rewritePrefix", Rule::rewrite},
      {"systemSuffix", "systemIdSuffix", "uri", Rule::suffix},
      {"uriSuffix", "uriSuffix", "uri", Rule::suffix},
      {"delegateSystem", "systemIdStartString", "catalog", Rule::delegate},
      {"delegateURI", "uriStartString", "catalog", Rule::delegate},
      {"delegatePublic", "publicIdStartString", "catalog", Rule::delegate},
      {"nextCatalog", "", "catalog", Rule::next},
  };

  if (const auto own_base = element.attribute("xml:base")) base = locate(base, *own_base);
  if (const auto prefer = element.attribute("prefer")) prefer_system = *prefer == "system";
  if (element.name == "catalog" || element.name == "group") {
    for (const XmlElement& child : element.children) collect(child, base, prefer_system, entries);
    return;
  }
  const auto* syntax = std::ranges::find(kSyntax, element.name, &Syntax::element);
  if (syntax == std::end(kSyntax)) return;
  const std::string_view match = element.attribute(syntax->match).value_or("");
  const bool is_public = syntax->match.starts_with("public");
  entries.push_back({syntax->rule, is_public, is_public && prefer_system,
                     is_public ? normalize_public_id(match) : std::string(match),
                     locate(base, element.attribute(syntax->target).value_or(""))});
}

std::vector<Catalogs::Entry> Catalogs::read_entries(const fs::path& file) {
  const auto tree = parse_tree(read_text_file(file), file.string());
  const XmlElement& root = tree.front();
  if (root.name != "catalog") {
    throw InputError(InputError::Kind::malformed, {file.string(), root.line},
                     "the root is <" + root.name + ">; give an OASIS XML catalog, whose root is <catalog>");
  }
  std::vector<Entry> entries;
  collect(root, file, false, entries);
  // The standard's order: system before public identifiers, then by rule, then the longest match.
  std::ranges::stable_sort(entries, {}, [](const Entry& entry) {
    return std::tuple(entry.rule == Rule::next, entry.for_public_id, entry.rule,
                      SIZE_MAX - entry.match.size());
  });
  return entries;
}

const std::vector<Catalogs::Entry>& Catalogs::entries_of(const fs::path& file) {
  const auto [known, is_new] = entries_.try_emplace(file);
  try {
    if (is_new) known->second = read_entries(file);
  } catch (const InputError&) {
    known->second
        .clear();  // the standard (section 8) has a catalog that cannot be read count as an empty one
  }
  return known->second;
}

std::optional<Catalogs::Target> Catalogs::search(const fs::path& file, Query& query, size_t depth) {
  const auto catalog = regular_file(file);
  if (!catalog || depth > kMaxCatalogDepth || !query.visited.insert(*catalog).second) return std::nullopt;

  for (const Entry& entry : entries_of(*catalog)) {
    const std::string& id = entry.for_public_id ? query.public_id : query.system_id;
    const bool applies = !id.empty() && (!entry.yields_to_system_id || query.system_id.empty());
    std::optional<Target> found;
    if (entry.rule == Rule::next) {
      found = search(entry.target, query, depth + 1);
    } else if (!applies) {
      continue;
    } else if (entry.rule == Rule::rewrite && id.starts_with(entry.match)) {
      found = rewrite(entry.target, std::string_view(id).substr(entry.match.size()));
    } else if (entry.rule == Rule::delegate && id.starts_with(entry.match)) {
      Query narrowed = entry.for_public_id ? Query{id, ""} : Query{"", id};
      const bool narrows = !query.public_id.empty() && !query.system_id.empty();
      found = search(entry.target, narrows ? narrowed : query, depth + 1);
    } else if (id == entry.match || (entry.rule == Rule::suffix && id.ends_with(entry.match))) {
      if (const auto target = regular_file(entry.target)) found = Target{*target, target->parent_path()};
    }
    if (found) return found;
  }
  return std::nullopt;
}

std::optional<Catalogs::Target> Catalogs::find(const ExternalId& id) {
  Query query{normalize_public_id(id.public_id), id.system_id};
  query.public_id = unwrap_urn(query.public_id).value_or(query.public_id);
  // Such a system identifier is a public one, and yields to one that is given as such (section 7.1.1).
  if (const auto unwrapped = unwrap_urn(query.system_id)) {
    if (query.public_id.empty()) query.public_id = *unwrapped;
    query.system_id.clear();
  }
  for (const fs::path& file : files_) {
    if (auto found = search(file, query, 0)) return found;
  }
  return std::nullopt;
}

}  // namespace xylem::formats
