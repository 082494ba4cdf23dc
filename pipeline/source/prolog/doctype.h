// DTDs in the form that parsing needs, shared between the documents of a run.
#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "formats/dtd/dtd.h"
#include "pipeline/source/fragment.h"
#include "pipeline/source/parsing/diagnostics.h"

namespace xylem::pipeline {

/// What a DTD does to the start tags of one element type.
struct AttributeRules {
  struct Default {
    std::string_view name;
    std::string markup;  ///< ` name="value"`
  };

  std::vector<Default> defaults;
  std::unordered_set<std::string_view> tokenised;  ///< the attributes whose blanks are collapsed
};

/// A DOCTYPE declaration with its DTD, or the lack of one. Safe to use from several threads.
class Doctype {
 public:
  using Pair = indexfmt::DocumentContext::Pair;

  explicit Doctype(std::shared_ptr<const formats::Dtd> dtd = nullptr, std::string declaration = {});

  /// Null without a DOCTYPE.
  const formats::Dtd* dtd() const { return dtd_.get(); }

  const AttributeRules* rules_for(std::string_view element) const {
    if (rules_.empty()) return nullptr;
    const auto found = rules_.find(element);
    return found == rules_.end() ? nullptr : &found->second;
  }

  /// Equal arguments give the same object.
  std::shared_ptr<const ParseContext> context(const std::string& encoding,
                                              const std::vector<Pair>& inherited = {}) const;

 private:
  std::shared_ptr<const formats::Dtd> dtd_;
  std::string declaration_;
  std::unordered_map<std::string_view, AttributeRules> rules_;

  mutable std::mutex mutex_;
  mutable std::map<std::pair<std::string, std::vector<Pair>>, std::shared_ptr<const ParseContext>> contexts_;
};

/// Reads each distinct DTD of a run once. Safe to use from several threads.
class DoctypeCache {
 public:
  DoctypeCache(formats::Resolver& resolver, uint64_t expansion, bool warns_of_missing)
      : resolver_(resolver), expansion_(expansion), warns_of_missing_(warns_of_missing) {}

  const std::shared_ptr<const Doctype>& none() const { return none_; }

  /// `declaration` stands where `diagnostics` points, in the file at `base`.
  std::shared_ptr<const Doctype> load(std::string_view declaration, bool standalone, const std::string& base,
                                      const Diagnostics& diagnostics);

 private:
  struct Entry {
    std::mutex loading;
    std::shared_ptr<const Doctype> doctype;
  };

  std::shared_ptr<Entry> entry_for(const std::string& key);

  formats::Resolver& resolver_;
  uint64_t expansion_;
  bool warns_of_missing_;
  std::shared_ptr<const Doctype> none_ = std::make_shared<Doctype>();
  std::mutex mutex_;
  std::unordered_map<std::string, std::shared_ptr<Entry>> entries_;
};

/// Where the parts of a DOCTYPE declaration lie, going by its quotes, comments and brackets alone.
struct DoctypeExtent {
  size_t size = 0;  ///< 0 if it does not end within the text
  std::string_view internal_subset;
};

DoctypeExtent measure_doctype(std::string_view text);

}  // namespace xylem::pipeline
