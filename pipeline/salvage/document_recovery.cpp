#include "pipeline/salvage/document_recovery.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "indexfmt/text/markup.h"
#include "pipeline/edit/revision.h"
#include "pipeline/source/inputs/fragment_source.h"
#include "pipeline/source/parsing/edit_text.h"
#include "reader/inspect/version_check.h"

namespace xylem::pipeline {

using namespace indexfmt;

namespace {

/// A record has no prolog, and is read in what it inherits. Nothing if the bytes are not one bare element.
std::vector<FragmentBatch> parse_record(std::string_view bytes, const ParseContext& context,
                                        const std::string& name) {
  std::vector<DocumentContext::Pair> namespaces = context.stored.inherited;
  std::erase_if(namespaces, [](const auto& pair) { return !is_namespace_declaration(pair.first); });
  try {
    FragmentBatch batch{parse_content(
        bytes, context, namespaces, name, [](const std::string&) {}, true)};
    const std::vector<Fragment>& list = batch.fragments.list;
    if (list.empty() || list.front().kind != FragmentKind::start || list.back().kind != FragmentKind::end)
      return {};
    batch.parts.push_back({Part::Kind::last, false, name, nullptr, list.size()});
    return {std::move(batch)};
  } catch (const formats::InputError&) {
    return {};
  }
}

std::vector<FragmentBatch> parse_document(std::string bytes, const std::string& name, SourceOptions options) {
  std::vector<FragmentBatch> batches;
  try {
    FragmentSource source(name, std::move(bytes), std::move(options));
    while (std::optional<FragmentBatch> batch = source.next()) batches.push_back(std::move(*batch));
  } catch (const formats::InputError&) {
    batches.clear();
  }
  return batches;
}

}  // namespace

DocumentRecovery::DocumentRecovery(const std::shared_ptr<const reader::Store>& source, Workspace& target,
                                   CommitNumber kept, Tell lost, reader::ByteSink loose_text)
    : source_(
          std::make_shared<Corpus>(source, source->manifest().head, target.resources().options.cancelled)),
      reader_(source->files()),
      target_(target),
      kept_(kept),
      lost_(std::move(lost)),
      loose_text_(std::move(loose_text)),
      paths_(target.types().adopt(source->summary())),
      ingest_(target, false, report_) {}

DocumentRecovery::DamagedDocument DocumentRecovery::examine(DocumentId id, bool was_replayed) {
  DamagedDocument document{id, fmt::format("lost+found/{}", raw(id) + 1), was_replayed};
  const std::optional<ByteReader> name = reader_.get(catalog_key::document(id));
  if (name) document.name = name->rest();
  is_readable([&] {
    const DocumentRow row = source_->catalog().row(id);
    const bool is_empty = row.stretch.size.tokens() == 0;
    document.is_record = row.is_record;
    document.is_no_part = row.is_no_part;
    document.versions[row.commit] = {row.commit,   row.version,  is_empty,   row.context,
                                     BlobId::none, std::nullopt, row.stretch};
  });
  document.knows_history =
      reader_.scan(catalog_key::versions(id), [&](std::string_view key, ByteReader value) {
        const Version version = read_version(key, value);
        document.versions[version.commit] = version;
      });
  if (!name)
    lost_(
        fmt::format("the name of document number {}, which is called '{}' here", raw(id) + 1, document.name));
  return document;
}

void DocumentRecovery::save(DocumentId id, bool was_replayed) {
  const DamagedDocument document = examine(id, was_replayed);
  const auto lose = [&](const std::string& what) { lost_(fmt::format("'{}': {}", document.name, what)); };
  if (!document.knows_history) lose("its list of versions, so there may have been newer ones");
  if (document.versions.empty()) return lose("all of it");
  const Version& newest = document.versions.begin()->second;
  if (was_replayed && newest.commit <= kept_) return;
  if (newest.removed) {
    if (was_replayed) remove(document);
    return lose(was_replayed ? "its last changes before it was removed" : "its past; it had been removed");
  }
  for (const auto& [commit, version] : document.versions) {
    if (version.removed) continue;
    const bool is_there = was_replayed && commit <= kept_;
    const bool has_labels = is_there || save_tokens(document, version);
    if (!has_labels && !save_bytes(document, version)) {
      if (&version == &newest) save_loose_text(document, version);
      continue;
    }
    if (!has_labels) lose("its labels and attachments; it was parsed again from its bytes");
    if (&version != &newest)
      lose(fmt::format("all versions after {}, up to {}", version.number, newest.number));
    if (is_there) return;
    const auto kept = document.versions.lower_bound(kept_);
    const uint64_t next = was_replayed && kept != document.versions.end() ? kept->second.number + 1 : 1;
    if (version.number > next)
      lose(fmt::format("its history from version {}; version {} is saved", next, version.number));
    return;
  }
  lose("all versions");
}

DocumentContext DocumentRecovery::context_of(const Version& version) const {
  return read_context({reader_.blob(version.context), "the index"},
                      [&](BlobId file) { return reader_.blob(file); });
}

BlobId DocumentRecovery::copy_attachments(const DamagedDocument& document, const Version& version) {
  std::vector<Attachment> stored;
  if (!is_readable([&] { stored = read_attachments({reader_.blob(version.attachments), "the index"}); })) {
    lost_(fmt::format("'{}': its attachments", document.name));
  }
  std::vector<Attachment> saved;
  for (Attachment& attachment : stored) {
    if (is_readable([&] {
          attachment.content = target_.catalog_writer().put_blob(reader_.blob(attachment.content));
        })) {
      saved.push_back(attachment);
    } else {
      lost_(fmt::format("'{}': the attachment '{}'", document.name, attachment.name));
    }
  }
  return target_.catalog_writer().put_blob(encode(saved));
}

bool DocumentRecovery::save_tokens(const DamagedDocument& document, const Version& version) {
  ViewPointer view;
  DocumentContext context;
  // Writing cannot be taken back, so all is read once before.
  if (!is_readable([&] {
        view = source_->open(document.id, version);
        reader::check_view(*view, {}, reader::Reading::everything);
        context = context_of(version);
      })) {
    return false;
  }
  ViewTokens tokens(*view, paths_);
  const BlobId context_id = target_.catalog_writer().put_context(context);
  const BlobId attachments = copy_attachments(document, version);
  DocumentId ours{};
  if (document.was_replayed) {
    Revision revision(target_, document.name);
    ours = revision.id();
    revision.context = context_id;
    revision.attachments = attachments;
    revision.splice(
        std::array{Splice{0, revision.view() ? revision.view()->token_count() : 0, 0, tokens.size()}},
        tokens);
  } else {
    const uint64_t bytes = view->size().bytes();
    const bool is_large = bytes > kLargeDocumentBytes;
    const Extent stretch =
        write_stretch(target_, is_large ? StretchKind::large_document : StretchKind::document, tokens);
    ours = add_document(
        target_, document.name,
        {stretch, 0, version.number, context_id, is_large, document.is_record, document.is_no_part});
    if (attachments != BlobId::none) {
      const Version attached{0,       version.number, false, context_id, attachments, std::nullopt,
                             stretch, bytes,          bytes};
      target_.segments().builder().put(catalog_key::version(ours, target_.commit()), encode(attached));
    }
  }
  const std::string prefix = catalog_key::retired(document.id);
  reader_.scan(prefix, [&](std::string_view key, ByteReader steps) {
    target_.segments().builder().put(catalog_key::retired(ours).append(key.substr(prefix.size())),
                                     encode(read_retired(steps)));
  });
  target_.segments().make_room();
  return true;
}

bool DocumentRecovery::save_bytes(const DamagedDocument& document, const Version& version) {
  std::string bytes;
  uint64_t missing = 0;
  if (!is_readable([&] {
        for (const Piece& piece : source_->catalog().pieces(version)) {
          missing += reader_.read_source(piece.extent, [&](std::string_view part) { bytes.append(part); });
        }
      }) ||
      missing > 0) {
    return false;
  }
  std::shared_ptr<const ParseContext> context;
  if (!is_readable([&] { context = restore_context(context_of(version)); })) {
    lost_(fmt::format("'{}': the DTD and namespaces that version {} was read with", document.name,
                      version.number));
  }
  std::vector<FragmentBatch> batches =
      context ? parse_record(bytes, *context, document.name) : std::vector<FragmentBatch>();
  if (batches.empty()) {
    SourceOptions options;
    options.repair = true;
    options.encoding = context ? context->stored.encoding : "";
    options.warn = target_.resources().options.warn;
    batches = parse_document(std::move(bytes), document.name, std::move(options));
  }
  for (FragmentBatch& batch : batches) {
    ingest_.begin_batch(batch);
    for (Part& part : batch.parts) {
      part.is_record = document.is_record;
      part.has_made_up_name = !document.is_no_part;
      if (context) part.context = context;
      ingest_.take(part);
    }
  }
  return !batches.empty();
}

void DocumentRecovery::save_loose_text(const DamagedDocument& document, const Version& version) {
  bool is_first = true;
  const auto write = [&](std::string_view bytes) {
    if (std::exchange(is_first, false))
      loose_text_(fmt::format("\n==> {}, version {} <==\n", document.name, version.number));
    loose_text_(bytes);
  };
  is_readable([&] {
    for (const Piece& piece : source_->catalog().pieces(version)) reader_.read_source(piece.extent, write);
  });
}

void DocumentRecovery::remove(const DamagedDocument& document) {
  if (Revision revision(target_, document.name); revision.view()) revision.remove();
}

}  // namespace xylem::pipeline
