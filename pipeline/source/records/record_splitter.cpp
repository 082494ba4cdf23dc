#include "pipeline/source/records/record_splitter.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <map>

#include "indexfmt/text/markup.h"
#include "pipeline/source/parsing/not_found.h"

namespace xylem::pipeline {
namespace {

constexpr size_t kMostRecordNames = 1000;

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

RecordSplitter::RecordSplitter(BatchWriter& writer, std::string file_name, const RecordRules& rules,
                               const SourceOptions& options, Window& window, Diagnostics& diagnostics,
                               SourceReport& report)
    : writer_(writer),
      file_name_(std::move(file_name)),
      rules_(rules),
      options_(options),
      window_(window),
      diagnostics_(diagnostics),
      report_(report),
      records_may_hold_deletions_(std::ranges::any_of(rules.deletions(), &PathPattern::has_predicates)) {}

void RecordSplitter::begin_content(std::shared_ptr<const Doctype> doctype, const std::string& encoding) {
  doctype_ = std::move(doctype);
  encoding_ = encoding;
  record_tracker_.reset();
  deletion_tracker_.reset();
  context_.reset();
}

void RecordSplitter::end_document(bool another_follows) {
  if (another_follows || found_any_) return;
  if (has_other_content_) report_.files_without_records.push_back(file_name_);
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
  if (!path_.empty() && fragment.kind != FragmentKind::end && fragment.kind != FragmentKind::comment)
    has_other_content_ = has_other_content_ || !indexfmt::trim_space(fragment.markup).empty();
  if (fragment.kind == FragmentKind::start) {
    path_.emplace_back(fragment.name);
    const PathPattern* record = record_tracker_.enter(path_.size(), fragment.name, fragment.markup);
    const PathPattern* deletion = deletion_tracker_.enter(path_.size(), fragment.name, fragment.markup);
    deleted_key_.clear();
    if (deletion != nullptr) deleted_key_.begin(*deletion, fragment, 1);
    if (is_deletion() || (record != nullptr && rules_.is_record(*record, fragment.name)))
      return begin(fragment);
    inherit_from(fragment.markup);
    if (path_.size() == 2 && path_[0] == "osmChange" && path_[1] == "delete" && rules_.deletions().empty()) {
      diagnostics_.warn(
          "deletions",
          "the objects that this change file deletes are indexed like the others, as the "
          "configuration has no `delete`; `xylem preset osm` shows the line to add with --config");
    }
  } else if (fragment.kind == FragmentKind::end) {
    leave_element();
  }
  report_.bytes_outside_records += fragment.source.size();
}

void RecordSplitter::begin(const FragmentView& start) {
  assert(!open_);
  open_ = Open{start.from_entity, start.position.text, start.position.source};
  window_.hold(start.position);
  namesakes_.clear();
  found_any_ = true;
  key_.clear();
  key_tracker_.reset();
  if (is_deletion()) return;
  ++number_;
  if (!options_.skip_bad) return;
  if (record_names_.size() < kMostRecordNames && !record_names_.contains(start.name)) {
    record_names_.emplace(start.name);
  }
  if (unclosed_.erase(open_->offset) != 0) diagnostics_.fail(lacks_end_tag(start.name));
}

void RecordSplitter::add_inside(const FragmentView& fragment) {
  size_t& depth = open_->depth;
  if (fragment.kind == FragmentKind::start) {
    follow_start(fragment);
  } else {
    key_.add(fragment, depth);
    deleted_key_.add(fragment, depth);
  }
  if (fragment.kind == FragmentKind::end) --depth;
  if (options_.skip_bad && depth > 0) note_namesakes(fragment);
  if (fragment.kind == FragmentKind::start) ++depth;

  if (is_deletion()) {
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

void RecordSplitter::follow_start(const FragmentView& start) {
  const size_t depth = open_->depth + 1;
  if (const PathPattern* key = key_tracker_.enter(depth, start.name, start.markup))
    key_.begin(*key, start, depth);
  if (!records_may_hold_deletions_ || depth == 1) return;
  const PathPattern* deletion = deletion_tracker_.enter(path_.size() + depth - 1, start.name, start.markup);
  if (deletion == nullptr || !deletion->has_predicates()) return;
  report_.bytes_outside_records += is_deletion() ? 0 : start.position.source - open_->source_offset;
  writer_.abandon();
  deleted_key_.begin(*deletion, start, depth);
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
  assert(open_ && open_->depth == 0);
  const KeyCollector& collector = is_deletion() ? deleted_key_ : key_;
  const std::string key = collector.key();
  if (rules_.key().empty()) {
    writer_.close({Part::Kind::last, false, fmt::format("{}#{}", file_name_, number_), context(), 0, true});
  } else if (collector.matches() != 1 || key.empty()) {
    reject_key(collector);
  } else if (is_deletion()) {
    writer_.close({Part::Kind::deletion, true, rules_.name(key, path_.back(), file_name_)});
  } else {
    writer_.close({Part::Kind::last, true, rules_.name(key, path_.back(), file_name_), context()});
  }
  window_.release();
  open_.reset();
  path_.pop_back();
}

void RecordSplitter::reject_key(const KeyCollector& key) {
  const std::string what = is_deletion() ? "key to delete" : "key " + rules_.key_text();
  const std::string problem = key.matches() == 0   ? "has no " + what
                              : key.matches() == 1 ? "has an empty " + what
                                                   : fmt::format("has the {} {} times", what, key.matches());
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
  const bool result = rules_.may_be_record(path_);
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
  assert(!path_.empty());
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
