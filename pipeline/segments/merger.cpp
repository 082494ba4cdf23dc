#include "pipeline/segments/merger.h"

#include <algorithm>
#include <map>

#include "indexfmt/btree/merged_cursor.h"
#include "indexfmt/codec/compression.h"
#include "indexfmt/columns/column_writer.h"
#include "indexfmt/lists/entry.h"
#include "pipeline/inversion/document_spans.h"

namespace xylem::pipeline {

using namespace indexfmt;

namespace {

/// Mapped pages count as memory, so they are let go whenever about this much has been read.
constexpr uint64_t kResidentBytes = uint64_t{4} << 20;

class Merger {
 public:
  Merger(std::span<const MergeInput> inputs, const Marks& begin, std::span<const Level> depths,
         SegmentWriter& out, const std::function<void()>& poll)
      : inputs_(inputs), depths_(depths), out_(out), poll_(poll), coverage_{begin, begin, UINT64_MAX, 0} {
    for (const MergeInput& input : inputs) {
      const Coverage& own = input.file->coverage();
      starts_.push_back(coverage_.end.tape - begin.tape);
      coverage_.end.tape += own.tape().size;
      coverage_.end.documents += own.end.documents - own.begin.documents;
      coverage_.end.piece_bytes += own.end.piece_bytes - own.begin.piece_bytes;
      if (!is_foreign(input)) coverage_.end.summary = own.end.summary;
      coverage_.first_commit = std::min(coverage_.first_commit, own.first_commit + input.commit_shift);
      coverage_.last_commit = std::max(coverage_.last_commit, own.last_commit + input.commit_shift);
    }
  }

  Coverage run(std::span<const uint64_t> column_ids) {
    merge_bytes(section::kSource, section::kSourceDirectory);
    merge_bytes(section::kAsides, section::kAsideDirectory);
    merge_tokens();
    out_.write_section(section::kDocuments, [&](Sink& sink) { merge_documents(sink); });
    out_.write_section(section::kStretches, [&](Sink& sink) { merge_runs(sink); });
    spans_.finish();
    for (const Dictionary dictionary : {Dictionary::values, Dictionary::structure, Dictionary::words}) {
      out_.write_section(section::of(dictionary), [&](Sink& sink) { merge_dictionary(dictionary, sink); });
    }
    out_.write_section(section::kCatalog, [&](Sink& sink) { merge_catalog(sink); });
    for (const std::string_view name : {section::kPieces, section::kSummary}) {
      out_.write_section(name, [&](Sink& sink) {
        for (const Region& part : sections(name, false)) sink.append(part.read());
      });
    }
    out_.write_section(section::kColumns, [&](Sink& sink) {
      merge_columns(sections(section::kColumns, false), column_ids, sink,
                    [&](uint64_t bytes) { account(bytes); });
    });
    return coverage_;
  }

 private:
  /// One input's entry for a key.
  struct InputEntry {
    size_t input;
    Entry entry;
  };

  static bool is_foreign(const MergeInput& input) { return !input.paths.empty(); }

  void account(uint64_t bytes) {
    read_ += bytes;
    if (read_ < kResidentBytes) return;
    read_ = 0;
    for (const MergeInput& input : inputs_) input.file->release_pages();
    poll_();
  }

  std::vector<Region> sections(std::string_view name, bool with_foreign = true) const {
    std::vector<Region> regions;
    for (const MergeInput& input : inputs_) {
      regions.push_back(with_foreign || !is_foreign(input) ? input.file->segment().section(name) : Region());
    }
    return regions;
  }

  /// Frames are copied as they are, but for the tiny ones of single edits, which compress better together.
  void merge_bytes(std::string_view name, std::string_view directory_name) {
    std::string directory;
    out_.write_section(name, [&](Sink& sink) {
      ByteStoreWriter writer(sink);
      std::string joined;
      std::string part;
      const auto write_joined = [&] {
        if (!joined.empty()) writer.add_frame(compress(joined), joined.size());
        joined.clear();
      };
      for (const MergeInput& input : inputs_) {
        const ByteStore store(input.file->segment().section(name),
                              input.file->segment().section(directory_name));
        for (uint64_t i = 0; i < store.block_count(); ++i) {
          const ByteStore::Block block = store.block(i);
          if (joined.size() + block.size > kDeltaBlockBytes) write_joined();
          if (block.size > kDeltaBlockBytes / 2 && joined.empty()) {
            writer.add_frame(block.frame.read(), block.size);
          } else {
            block.decompress(part);
            joined.append(part);
          }
          account(block.frame.size());
        }
      }
      write_joined();
      directory = writer.finish();
    });
    out_.add_section(directory_name, directory);
  }

  void copy_tokens(const MergeInput& input, TokenStoreWriter& writer) {
    const TokenStore store = input.file->segment().tokens();
    const auto block = std::make_unique<TokenBlock>();
    const Offsets before = writer.size();
    Step step;
    for (uint64_t number = 0; number < store.block_count(); ++number) {
      account(2 * kBlockTokens);
      if (!is_foreign(input) && writer.copy_block(store, number)) continue;
      store.load(number, is_foreign(input) ? input.depths : depths_, *block);
      for (size_t i = 0; i < block->size(); ++i) {
        Token token = block->token(i);
        if (token.is_element()) step = block->step(i);
        if (is_foreign(input)) token.path = input.paths[raw(token.path)];
        writer.add(token, block->levels()[i], block->sizes(i), step);
      }
    }
    input.file->segment().body().require(writer.size() - before == input.file->coverage().tape().size,
                                         "its tokens do not add up");
  }

  void merge_tokens() {
    std::string directory;
    std::string levels;
    out_.write_section(section::kTokens, [&](Sink& sink) {
      TokenStoreWriter writer(sink);
      for (const MergeInput& input : inputs_) copy_tokens(input, writer);
      writer.finish();
      directory = writer.directory();
      levels = writer.levels();
    });
    out_.add_section(section::kTokenDirectory, directory);
    out_.add_section(section::kLevels, levels);
  }

  void merge_documents(Sink& sink) {
    TableWriter writer(sink, DocumentRow::kColumns);
    for (size_t i = 0; i < inputs_.size(); ++i) {
      const Table table(inputs_[i].file->segment().section(section::kDocuments), DocumentRow::kColumns);
      const Offsets shift = coverage_.begin.tape + starts_[i] - inputs_[i].file->coverage().begin.tape;
      for (uint64_t number = 0; number < table.rows(); ++number) {
        DocumentRow row = DocumentRow::read(table, number);
        row.stretch.begin += shift;
        row.commit += inputs_[i].commit_shift;
        row.write_to(writer);
        spans_.add(row, coverage_.begin.tape);
        account(16);
      }
    }
    writer.finish();
  }

  void merge_runs(Sink& sink) {
    TableWriter writer(sink, StretchRow::kColumns);
    for (const Region& region : sections(section::kStretches, false)) {
      const Table table(region, StretchRow::kColumns);
      for (uint64_t number = 0; number < table.rows(); ++number) {
        const StretchRow row = StretchRow::read(table, number);
        row.write_to(writer);
        spans_.add(row, coverage_.begin.tape);
      }
    }
    writer.finish();
  }

  void merge_catalog(Sink& sink) {
    BTreeWriter writer(sink);
    MergedCursor records(sections(section::kCatalog, false));
    for (records.seek(""); records.valid(); records.next()) {
      const std::string_view value = records.newest_value().rest();
      writer.add(records.key(), value);
      account(records.key().size() + value.size());
    }
    writer.finish();
  }

  void write_entry(ListWriter& lists, DictionaryWriter& writer, std::string_view key,
                   std::span<const InputEntry> sources) {
    const KeyKind kind = kind_of(key);
    uint64_t count = 0;
    for (const InputEntry& source : sources) count += source.entry.postings().count;
    lists.begin(count, kind, spans_.of(kind));
    changes_.clear();
    for (const auto& [input, entry] : sources) {
      PostingCursor(entry.postings(), starts_[input][lane_of(kind)]).for_each([&](uint64_t position) {
        lists.add(position);
      });
      const CommitNumber first = inputs_[input].file->coverage().first_commit + inputs_[input].commit_shift;
      entry.for_each_change([&](TallyChange change) {
        change.commit += first - coverage_.first_commit;
        if (changes_.empty() || changes_.back().commit != change.commit) changes_.push_back({change.commit});
        changes_.back().tally += change.tally;
        if (changes_.back().tally == Tally{}) changes_.pop_back();
      });
    }
    writer.add(key, lists.end(), 0, changes_);
    account(key.size() + 2 * count);
  }

  void merge_dictionary(Dictionary dictionary, Sink& sink) {
    ListWriter lists(sink);
    DictionaryWriter writer(sink);
    // Keys that hold a foreign path id sort differently once it is ours.
    const bool renumbers = dictionary == Dictionary::structure && std::ranges::any_of(inputs_, is_foreign);
    std::map<std::string, std::vector<InputEntry>> renumbered;
    std::vector<InputEntry> sources;
    MergedCursor keys(sections(section::of(dictionary)));
    for (keys.seek(""); keys.valid(); keys.next()) {
      sources.clear();
      for (const size_t input : keys.holders()) sources.push_back({input, Entry(keys.tree(input))});
      if (!renumbers) {
        write_entry(lists, writer, keys.key(), sources);
        continue;
      }
      for (const InputEntry& source : sources)
        renumbered[our_key(keys.key(), inputs_[source.input])].push_back(source);
    }
    for (auto& [key, holders] : renumbered) {
      std::ranges::sort(holders, {}, &InputEntry::input);
      write_entry(lists, writer, key, holders);
    }
    writer.finish();
  }

  static std::string our_key(std::string_view key, const MergeInput& input) {
    const std::optional<PathId> path = is_foreign(input) ? path_in_key(key) : std::nullopt;
    if (!path) return std::string(key);
    input.file->segment().body().require(raw(*path) < input.paths.size(), "a list has an unknown path");
    return path_key(kind_of(key), input.paths[raw(*path)]);
  }

  std::span<const MergeInput> inputs_;
  std::span<const Level> depths_;
  SegmentWriter& out_;
  const std::function<void()>& poll_;
  Coverage coverage_;
  std::vector<Offsets> starts_;  // of each input within the result
  DocumentSpans spans_;
  std::vector<TallyChange> changes_;
  uint64_t read_ = 0;
};

}  // namespace

Coverage merge_segments(std::span<const MergeInput> inputs, const Marks& begin, std::span<const Level> depths,
                        std::span<const uint64_t> column_ids, SegmentWriter& out,
                        const std::function<void()>& poll) {
  return Merger(inputs, begin, depths, out, poll).run(column_ids);
}

}  // namespace xylem::pipeline
