#include "pipeline/source/records/record_splitter.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "indexfmt/text/markup.h"
#include "pipeline/source/parsing/not_found.h"

namespace xylem::pipeline {
namespace {

constexpr size_t kMostRecordNames = 1000;

std::optional<std::string_view> attribute_of(std::string_view tag, std::string_view name,
                                             std::string& scratch) {
  for (indexfmt::AttributeScanner attribute(tag); attribute.next();) {
    if (attribute.name() == name) return indexfmt::decode_attribute(attribute.raw_value(), scratch);
  }
  return std::nullopt;
}

std::string lacks_end_tag(std::string_view name) {
  return fmt::format("the record <{}> is not closed before the next one; check its tags", excerpt(name));
}

/// One `xml:base` that means what `inner` means inside `outer`.
std::string join_bases(std::string_view outer, std::string_view inner) {
  if (inner.empty()) return std::string(outer);
  if (inner.find(':') < inner.find('/')) return std::string(inner);
  const size_t host = outer.find("//");
  const size_t path = host == kNone ? 0 : std::min(outer.find('/', host + 2), outer.size());
  if (inner.starts_with('/')) {
    return fmt::format("{}{}", outer.substr(0, inner.starts_with("//") && host != kNone ? host : path),
                       inner);
  }
  if (host != kNone && path == outer.size()) return fmt::format("{}/{}", outer, inner);
  return fmt::format("{}{}", outer.substr(0, outer.rfind('/') + 1), inner);
}

}  // namespace

void KeyCollector::begin(std::span<const PathPattern> paths) {
  paths_ = paths;
  matched_.assign(paths.size(), 0);
  matches_ = 0;
  value_.clear();
}

void KeyCollector::add(const FragmentView& fragment, size_t depth) {
  for (size_t i = 0; i < paths_.size(); ++i) follow(paths_[i], matched_[i], fragment, depth);
}

void KeyCollector::follow(const PathPattern& path, size_t& matched, const FragmentView& fragment,
                          size_t depth) {
  const size_t steps = path.steps.size();
  if (fragment.kind == FragmentKind::start) {
    if (depth != matched || depth > steps || (depth > 0 && !path.matches_step(depth - 1, fragment.name)))
      return;
    if (++matched <= steps) return;
    if (path.attribute.empty()) {
      ++matches_;
    } else if (const auto value = attribute_of(fragment.markup, path.attribute, scratch_)) {
      ++matches_;
      value_ = *value;
    }
  } else if (fragment.kind == FragmentKind::end) {
    matched = std::min(matched, depth);
  } else if (fragment.kind == FragmentKind::text && matched > steps && path.attribute.empty()) {
    value_ += indexfmt::decode_text(fragment.markup, scratch_);
  }
}

std::string_view KeyCollector::value() const { return indexfmt::trim_space(value_); }

RecordSplitter::RecordSplitter(BatchWriter& writer, std::string file_name, const RecordRules& rules,
                               const SourceOptions& options, Window& window, Diagnostics& diagnostics,
                               SourceReport& report)
    : writer_(writer),
      file_name_(std::move(file_name)),
      rules_(rules),
      options_(options),
      window_(window),
      diagnostics_(diagnostics),
      report_(report) {
  if (rules.deletion() != nullptr) deletion_key_.attribute = rules.deletion()->attribute;
}

void RecordSplitter::begin_content(std::shared_ptr<const Doctype> doctype, const std::string& encoding) {
  doctype_ = std::move(doctype);
  encoding_ = encoding;
  context_.reset();
}

void RecordSplitter::end_document(bool another_follows) {
  if (another_follows || found_any_) return;
  diagnostics_.warn("no records", "no element of this file is a record; check --record or the preset");
}

void RecordSplitter::abandon() {
  writer_.abandon();
  window_.release();
  open_.reset();
  while (!path_.empty()) leave_element();
}

void RecordSplitter::add(const FragmentView& fragment) {
  if (!open_) add_outside(fragment);
  if (open_) add_inside(fragment);
}

void RecordSplitter::add_outside(const FragmentView& fragment) {
  if (fragment.kind == FragmentKind::start) {
    path_.emplace_back(fragment.name);
    if (is_deletion(fragment)) return begin(fragment, true);
    if (rules_.is_record(path_)) return begin(fragment, false);
    inherit_from(fragment.markup);
  } else if (fragment.kind == FragmentKind::end) {
    leave_element();
  }
  report_.bytes_outside_records += fragment.source.size();
}

bool RecordSplitter::is_deletion(const FragmentView& start) const {
  const PathPattern* deletion = rules_.deletion();
  if (deletion == nullptr || !deletion->matches(path_)) return false;
  std::string scratch;
  return deletion->attribute.empty() || attribute_of(start.markup, deletion->attribute, scratch);
}

void RecordSplitter::begin(const FragmentView& start, bool deletes) {
  open_ = Open{deletes, start.from_entity, start.position.text};
  window_.hold(start.position);
  namesakes_.clear();
  found_any_ = true;
  if (deletes) return key_.begin({&deletion_key_, 1});
  ++number_;
  key_.begin(rules_.key());
  if (!options_.skip_bad) return;
  if (record_names_.size() < kMostRecordNames && !record_names_.contains(start.name)) {
    record_names_.emplace(start.name);
  }
  if (unclosed_.erase(open_->offset) != 0) diagnostics_.fail(lacks_end_tag(start.name));
}

void RecordSplitter::add_inside(const FragmentView& fragment) {
  size_t& depth = open_->depth;
  if (fragment.kind == FragmentKind::end) --depth;
  key_.add(fragment, depth);
  if (options_.skip_bad && depth > 0) note_namesakes(fragment);
  if (fragment.kind == FragmentKind::start) ++depth;

  if (open_->is_deletion) {
    report_.bytes_outside_records += fragment.source.size();
  } else if (open_->from_entity) {
    // Such a record has no bytes in the file, so it gets its markup instead.
    writer_.add({fragment.kind, false, fragment.position, fragment.markup, fragment.markup, fragment.name,
                 fragment.uri});
  } else {
    writer_.add(fragment);
  }
  const uint64_t limit = options_.limits.record_bytes;
  if (std::max<uint64_t>(writer_.open_bytes(), window_.cursor() - open_->offset) > limit) {
    namesakes_.clear();  // they may yet be closed
    diagnostics_.point_at(open_->offset);
    diagnostics_.fail_limit(fmt::format("the record <{}> lacks its end tag, or is", excerpt(path_.back())),
                            fmt::format("{} bytes", limit), "--limit-record");
  }
  if (depth == 0) end();
}

void RecordSplitter::note_namesakes(const FragmentView& fragment) {
  if (fragment.kind == FragmentKind::start && fragment.name == path_.back()) {
    open_->has_namesake = true;
    namesakes_.emplace_back(open_->depth, fragment.position.text);
  } else if (fragment.kind == FragmentKind::end && !namesakes_.empty() &&
             namesakes_.back().first == open_->depth) {
    namesakes_.pop_back();
  }
}

void RecordSplitter::end() {
  if (rules_.key().empty()) {
    writer_.close({Part::Kind::last, false, fmt::format("{}#{}", file_name_, number_), context()});
  } else if (key_.matches() != 1 || key_.value().empty()) {
    reject_key();
  } else if (open_->is_deletion) {
    writer_.close({Part::Kind::deletion, true, rules_.name(key_.value(), path_.back(), file_name_)});
  } else {
    writer_.close({Part::Kind::last, true, rules_.name(key_.value(), path_.back(), file_name_), context()});
  }
  window_.release();
  open_.reset();
  path_.pop_back();
}

void RecordSplitter::reject_key() {
  const std::string key = open_->is_deletion ? "key to delete" : "key " + rules_.key_text();
  const std::string problem = key_.matches() == 0   ? "has no " + key
                              : key_.matches() == 1 ? "has an empty " + key
                                                    : fmt::format("has the {} {} times", key, key_.matches());
  const auto error = [&](std::string_view remedy) {
    return formats::InputError(formats::InputError::Kind::malformed,
                               {window_.file_name(), window_.line_at(open_->offset)},
                               fmt::format("<{}> {}; {}", excerpt(path_.back()), problem, remedy));
  };
  if (!options_.skip_bad) throw error("choose a --key that every record has once, or pass --skip-bad");
  report_.skipped.emplace_back(error("it is left out").what());
  writer_.abandon();
}

RecordSplitter::Damage RecordSplitter::drop_damaged() {
  Damage damage;
  if (open_) {
    damage.is_in_record = !open_->from_entity;
    if (open_->has_namesake) damage.explanation = lacks_end_tag(path_.back());
    // The innermost may hold the error itself, and is read again to find that out.
    for (size_t i = 0; i + 1 < namesakes_.size(); ++i) unclosed_.insert(namesakes_[i].second);
    writer_.abandon();
    window_.rewind();
    open_.reset();
    path_.pop_back();
  }
  damage.parent_depth = path_.size();
  return damage;
}

bool RecordSplitter::would_be_record(std::string_view name) {
  path_.emplace_back(name);
  const bool result = rules_.is_record(path_);
  path_.pop_back();
  return result;
}

void RecordSplitter::inherit_from(std::string_view start_tag) {
  std::string scratch;
  for (indexfmt::AttributeScanner attribute(start_tag); attribute.next();) {
    const std::string_view name = attribute.name();
    if (!indexfmt::is_namespace_declaration(name) && name != "xml:lang" && name != "xml:base") continue;
    inherited_.emplace_back(path_.size(),
                            Pair(name, indexfmt::decode_attribute(attribute.raw_value(), scratch)));
    context_.reset();
  }
}

void RecordSplitter::leave_element() {
  for (; !inherited_.empty() && inherited_.back().first == path_.size(); inherited_.pop_back())
    context_.reset();
  path_.pop_back();
}

std::shared_ptr<const ParseContext> RecordSplitter::context() {
  if (context_ && !open_->from_entity) return context_;
  std::vector<Pair> nearest;
  std::map<std::string_view, size_t> places;
  for (const auto& [depth, pair] : inherited_) {
    const auto [place, is_new] = places.emplace(pair.first, nearest.size());
    if (is_new) {
      nearest.push_back(pair);
    } else {
      std::string& value = nearest[place->second].second;
      value = pair.first == "xml:base" ? join_bases(value, pair.second) : pair.second;
    }
  }
  if (open_->from_entity) return doctype_->context("", nearest);
  return context_ = doctype_->context(encoding_, nearest);
}

}  // namespace xylem::pipeline
