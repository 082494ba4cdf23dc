#include "tools/common/reading.h"

#include "formats/output/escape.h"

namespace xylem::tools {

void IndexArguments::declare(CommandLine& line) {
  line.argument("INDEX", path, "An index folder, or a packed file");
  line.option("--at", "COMMIT", "Read the index as of a commit's number, a tag or a date",
              [this](const std::string& commit) {
                if (commit.empty()) usage_error("--at takes a commit's number, a tag or a date");
                at = commit;
              });
  line.option("--with", "INDEX", with, "Read another index too, as one corpus; repeatable");
}

Snapshot IndexArguments::open() const {
  if (!with.empty() && !at.empty() && at.find_first_not_of("0123456789") == std::string::npos) {
    usage_error("with --with, --at takes only a tag or a date, since each index numbers its own commits");
  }
  const auto snapshot_of = [&](const std::string& location) {
    const Index index = Index::open(location);
    return at.empty() ? index.latest() : index.at(at);
  };
  Snapshot snapshot = snapshot_of(path);
  for (const std::string& other : with) snapshot = snapshot.with(snapshot_of(other));
  return snapshot;
}

void declare_document(CommandLine& line, std::string& name, CommandLine::Times times) {
  line.argument("DOC", "A document's name, as `xylem ls` prints it", times,
                [&name](const std::string& word) { name = formats::unescape_name(word); });
}

void declare_document_filter(CommandLine& line, std::vector<std::string>& patterns) {
  line.option("--doc", "NAME", "Only this document, or those that a glob matches; repeatable",
              [&patterns](const std::string& word) { patterns.push_back(formats::unescape_name(word)); });
}

void declare_xpath_options(CommandLine& line, QueryOptions& options) {
  line.option("--ns", "PREFIX=URI", "Bind a namespace prefix; repeatable",
              [&options](const std::string& word) {
                auto [prefix, uri] = parse_assignment(word, "--ns");
                options.namespaces[prefix] = std::move(uri);
              });
  line.flag("--strict-ns", options.strict_namespaces, "Match names by XPath 1.0's own rule");
  line.option("--limit-nesting", "N", options.nesting_limit,
              "How deep brackets may nest; 100 by default, and at most 400");
  line.option("--var", "NAME=VALUE", "Bind $NAME to a string; repeatable",
              [&options](const std::string& word) {
                auto [name, value] = parse_assignment(word, "--var");
                options.variables[name] = std::move(value);
              });
}

}  // namespace xylem::tools
