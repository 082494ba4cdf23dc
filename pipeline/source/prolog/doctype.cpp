#include "pipeline/source/prolog/doctype.h"

#include "indexfmt/text/markup.h"
#include "pipeline/source/parsing/not_found.h"

namespace xylem::pipeline {
namespace {

/// Caches start afresh at this size, as in some corpora every document has a DOCTYPE of its own.
constexpr size_t kMostCached = 256;

constexpr std::string_view kStandalone = R"(<?xml version="1.0" standalone="yes"?>)";

bool may_refer_outside(std::string_view declaration) {
  return declaration.find("SYSTEM") != kNone || declaration.find("PUBLIC") != kNone ||
         declaration.find('%') != kNone;
}

}  // namespace

Doctype::Doctype(std::shared_ptr<const formats::Dtd> dtd, std::string declaration)
    : dtd_(std::move(dtd)), declaration_(std::move(declaration)) {
  if (!dtd_) return;
  for (const auto& [element, attributes] : dtd_->attributes) {
    for (const formats::AttributeDeclaration& attribute : attributes) {
      if (attribute.type != "CDATA") rules_[element].tokenised.insert(attribute.name);
      if (!attribute.default_value) continue;
      std::string markup = ' ' + attribute.name + "=\"";
      indexfmt::append_escaped_attribute(*attribute.default_value, markup);
      rules_[element].defaults.push_back({attribute.name, markup + '"'});
    }
  }
}

std::shared_ptr<const ParseContext> Doctype::context(const std::string& encoding,
                                                     const std::vector<Pair>& inherited) const {
  const std::lock_guard lock(mutex_);
  if (contexts_.size() > kMostCached) contexts_.clear();
  auto& known = contexts_[{encoding, inherited}];
  if (known) return known;

  indexfmt::DocumentContext stored{.encoding = encoding, .doctype = declaration_, .inherited = inherited};
  if (dtd_) {
    stored.internal_subset = measure_doctype(declaration_).internal_subset;
    for (const formats::Dtd::File& file : dtd_->files)
      stored.dtd_files.push_back({file.system_id, file.text});
    for (const auto& [element, attributes] : dtd_->attributes) {
      for (const formats::AttributeDeclaration& attribute : attributes) {
        if (attribute.type == "ID") stored.id_attributes.emplace_back(element, attribute.name);
      }
    }
  }
  known = std::make_shared<const ParseContext>(ParseContext{std::move(stored), dtd_});
  return known;
}

std::shared_ptr<const Doctype> DoctypeCache::load(std::string_view declaration, bool standalone,
                                                  const std::string& base, const Diagnostics& diagnostics) {
  const std::string prolog = std::string(standalone ? kStandalone : "").append(declaration);
  const std::string folder = base.empty() ? "" : '@' + base.substr(0, base.rfind('/') + 1);
  const auto entry = entry_for(may_refer_outside(declaration) ? prolog + folder : prolog);
  const std::lock_guard lock(entry->loading);
  if (!entry->doctype) {
    auto dtd = std::make_shared<formats::Dtd>(
        formats::load_dtd(prolog, diagnostics.place(), base, resolver_, expansion_));
    entry->doctype = std::make_shared<Doctype>(std::move(dtd), std::string(declaration));
  }
  const std::vector<std::string>& missing = entry->doctype->dtd()->missing;
  for (size_t i = 0; warns_of_missing_ && i < missing.size(); ++i)
    diagnostics.warn("missing DTD", "the DTD is incomplete: " + missing[i]);
  return entry->doctype;
}

std::shared_ptr<DoctypeCache::Entry> DoctypeCache::entry_for(const std::string& key) {
  const std::lock_guard lock(mutex_);
  if (entries_.size() > kMostCached) entries_.clear();
  auto& entry = entries_[key];
  if (!entry) entry = std::make_shared<Entry>();
  return entry;
}

DoctypeExtent measure_doctype(std::string_view text) {
  DoctypeExtent extent;
  size_t subset = kNone;  // where it begins, while inside it
  for (size_t at = 0; (at = text.find_first_of("\"'<>[]", at + 1)) != kNone;) {
    const std::string_view rest = text.substr(at);
    if (rest[0] == '"' || rest[0] == '\'') {
      at = text.find(rest[0], at + 1);
    } else if (rest.starts_with("<!--")) {
      at = text.find("-->", at + 4);
    } else if (rest.starts_with("<?")) {
      at = text.find("?>", at + 2);
    } else if (rest[0] == '[' && subset == kNone) {
      subset = at + 1;
    } else if (rest[0] == ']' && subset != kNone) {
      extent.internal_subset = text.substr(subset, at - subset);
      subset = kNone;
    } else if (rest[0] == '>' && subset == kNone) {
      extent.size = at + 1;
      break;
    }
    if (at == kNone) break;
  }
  return extent;
}

}  // namespace xylem::pipeline
