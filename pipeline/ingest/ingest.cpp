#include "pipeline/ingest/ingest.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>

#include "pipeline/ingest/member_names.h"
#include "pipeline/ingest/part_names.h"
#include "pipeline/revise/tree_diff.h"

namespace xylem::pipeline {

using namespace indexfmt;

namespace {

constexpr size_t kCachedContexts = 256;

/// Opening so many documents adds little to a search.
constexpr uint64_t kFewRevisions = 32;

bool same_bytes(DocumentView& view, TokenSequence& tokens) {
  uint64_t done = 0;
  bool same = true;
  for (uint64_t i = 0; same && i < tokens.size(); ++i) {
    std::string_view rest = tokens.at(i).source;
    const uint64_t begin = std::exchange(done, done + rest.size());
    if (done > view.size().bytes()) return false;
    view.stream_bytes(begin, done, [&](std::string_view stored) {
      same = same && rest.starts_with(stored);
      rest.remove_prefix(stored.size());
    });
  }
  return same && done == view.size().bytes();
}

/// Whether a file is as it was stored, but this run has not found all of its DTD. A new version would only
/// lose the entities' words.
bool only_lacks_dtd(DocumentView& stored, const DocumentContext& context, TokenSequence& tokens) {
  const DocumentContext& old = stored.corpus().context(stored);
  return context.dtd_files.size() < old.dtd_files.size() && context.doctype == old.doctype &&
         context.encoding == old.encoding && context.inherited == old.inherited && same_bytes(stored, tokens);
}

}  // namespace

Ingest::Ingest(Workspace& workspace, bool skip_bad, InputReport& report)
    : workspace_(workspace),
      skip_bad_(skip_bad),
      report_(report),
      stack_(workspace.types()),
      first_new_(DocumentId{workspace.record().documents}),
      new_names_(workspace.resources().budget.name_filter),
      seen_(raw(first_new_)) {}

std::optional<DocumentId> Ingest::settled_id(const std::string& name) {
  const bool any_settled = raw(workspace_.corpus()->end()) > 0;
  if (!any_settled || (raw(first_new_) == 0 && !new_names_.may_have(name))) return std::nullopt;
  if (++lookups_ % kLookupsBetweenReleases == 0) workspace_.corpus()->store().release_pages();
  return workspace_.corpus()->catalog().find(name);
}

bool Ingest::is_known(const std::string& name) {
  return workspace_.segments().is_unsettled(name) || settled_id(name);
}

/// Returns whether this run has met the name before.
bool Ingest::note_seen(const std::string& name) {
  const std::optional<DocumentId> id = settled_id(name);
  if (!id || *id >= first_new_) return true;
  const bool seen = seen_[raw(*id)];
  seen_[raw(*id)] = true;
  return seen;
}

BlobId Ingest::context_id(const std::shared_ptr<const ParseContext>& context) {
  if (!context) return BlobId::none;
  if (const auto found = contexts_.find(context); found != contexts_.end()) return found->second;
  if (contexts_.size() >= kCachedContexts) contexts_.clear();
  return contexts_[context] = workspace_.catalog_writer().put_context(context->stored);
}

void Ingest::skip(const Part& part) {
  stack_.skip(part.fragment_count);
  if (part.kind == Part::Kind::last) note_seen(part.name);
}

void Ingest::take(const Part& part) {
  if (part.kind == Part::Kind::deletion && commit_ && part.is_record && is_known(part.name))
    return wait_in_line(part.name, {});
  if (part.kind == Part::Kind::deletion) return remove(part.name);
  if (part.kind == Part::Kind::abandoned) {
    stack_.skip(part.fragment_count);
    in_document_ = false;
    return;
  }
  if (!in_document_) begin_document(part);
  for (size_t i = 0; i < part.fragment_count; ++i) push(stack_.next());
  if (part.kind == Part::Kind::last) end_document(part);
}

void Ingest::begin_document(const Part& part) {
  assert(part.kind == Part::Kind::more || part.kind == Part::Kind::last);
  const bool in_parts = part.kind == Part::Kind::more;
  in_document_ = true;
  const StackBuilder::Bytes bytes = stack_.bytes_ahead(part.fragment_count);
  is_large_ = in_parts || bytes.source.size() + bytes.asides > kLargeDocumentBytes;
  buffering_ = is_known(part.name) || (in_parts && (skip_bad_ || is_known(part.name + "#1")));
  workspace_.types().use_dtd(part.context ? part.context->dtd : nullptr);
  if (buffering_) {
    if (!buffer_) buffer_ = std::make_unique<TokenBuffer>(workspace_.resources().spill_place);
    buffer_->clear();
  } else {
    workspace_.segments().inverter().begin_stretch(is_large_ ? StretchKind::large_document
                                                             : StretchKind::document);
    if (!is_large_) workspace_.segments().builder().add_source_ahead(bytes.source);
    workspace_.analyzer().start(workspace_.segments().inverter());
  }
  stack_.enter(PathId::document);
  push(document_token(TokenKind::start));
}

void Ingest::push(const RawToken& token) {
  report_.elements += static_cast<uint64_t>(token.token.is_element());
  report_.bytes += token.source.size();
  if (buffering_) {
    buffer_->push_back(token);
  } else {
    workspace_.analyzer().push(token);
  }
}

void Ingest::add_new(const Part& part, const Extent& stretch, bool is_large) {
  const bool is_no_part =
      !part.is_record && !part.has_made_up_name && without_part_number(part.name) != part.name;
  add_document(workspace_, part.name,
               {stretch, 0, 1, context_id(part.context), is_large, part.is_record, is_no_part});
  if (raw(first_new_) == 0) new_names_.add(part.name);
  if (!waiting_.empty()) waiting_.erase(part.name);  // a deletion that came before it
  ++report_.added;
  changed_ = true;
  workspace_.segments().make_room();
}

void Ingest::end_document(const Part& part) {
  push(document_token(TokenKind::end));
  in_document_ = false;
  report_.mistyped_values = stack_.mistyped_values();
  if (!buffering_) {
    workspace_.analyzer().finish();
    return add_new(part, workspace_.segments().inverter().end_stretch(), is_large_);
  }
  if (!is_known(part.name))
    return add_new(part, write_stretch(workspace_, StretchKind::large_document, *buffer_), true);

  if (note_seen(part.name)) {
    if (!part.is_record) throw NameClash(part.name);
    ++report_.repeated_keys;
  }
  const BlobId context = context_id(part.context);
  if (commit_ && part.is_record) return wait_in_line(part.name, {std::move(buffer_), context});
  const std::optional<DocumentId> id =
      workspace_.segments().is_unsettled(part.name) ? std::nullopt : settled_id(part.name);
  const ViewPointer stored = id ? workspace_.corpus()->open(*id) : nullptr;
  if (stored && part.has_made_up_name && workspace_.corpus()->catalog().row(*id).is_no_part) {
    throw Error(ErrorCode::bad_input,
                fmt::format("a document of {} would replace '{}', which came from another file; give --name "
                            "or --base so that their names differ",
                            without_part_number(part.name), part.name));
  }
  if (stored && (stored->version().context == context
                     ? same_tokens(*stored, *buffer_)
                     : part.context && only_lacks_dtd(*stored, part.context->stored, *buffer_))) {
    waiting_.erase(part.name);
    ++report_.unchanged;
    return;
  }
  ++revisions_;
  wait(part.name, {std::move(buffer_), context, part.is_record || part.has_made_up_name});
}

void Ingest::wait(const std::string& name, Waiting waiting) {
  waiting_memory_ += waiting.memory();
  waiting.order = order_++;
  waiting_[name] = std::move(waiting);
  if (waiting_memory_ > workspace_.resources().budget.deferred) drain();
}

void Ingest::apply(const std::string& name, Waiting& waiting) {
  std::optional<Revision> revision;
  if (is_known(name)) revision.emplace(workspace_, name);
  const ViewPointer stored = revision ? revision->view() : nullptr;
  const bool added_by_this_run = revision && revision->id() >= first_new_;
  if (!waiting.tokens) {
    if (stored) {
      revision->remove();
      report_.removed_names.push_back(name);
      ++report_.removed;
      changed_ = true;
    } else if (!revision && workspace_.catalog_writer().put_tombstone(name, workspace_.commit())) {
      changed_ = true;
    }
  } else if (stored && stored->version().context == waiting.context &&
             same_tokens(*stored, *waiting.tokens)) {
    report_.unchanged += static_cast<uint64_t>(!added_by_this_run);
  } else {
    if (stored && stored->version().is_edited) report_.replaced_edits.push_back(name);
    revision->context = waiting.context;
    revision->is_edited = false;
    revision->is_in_bulk = waiting.may_be_in_bulk && revisions_ > kFewRevisions;
    revise(*revision, *waiting.tokens);
    if (!added_by_this_run) ++(stored ? report_.changed : report_.added);
    changed_ = true;
  }
}

void Ingest::drain() {
  assert(!in_document_);
  std::vector<std::pair<const std::string, Waiting>*> in_order;
  in_order.reserve(waiting_.size());
  for (auto& entry : waiting_) in_order.push_back(&entry);
  std::ranges::sort(in_order, {}, [](const auto* entry) { return entry->second.order; });
  for (auto* entry : in_order) {
    apply(entry->first, entry->second);
    entry->second.tokens.reset();
  }
  waiting_.clear();
  apply_lines();
  waiting_memory_ = 0;
}

}  // namespace xylem::pipeline
