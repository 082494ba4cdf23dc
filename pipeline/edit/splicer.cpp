#include "pipeline/edit/splicer.h"

#include <algorithm>
#include <cassert>
#include <optional>

#include "indexfmt/codec/hash.h"
#include "pipeline/edit/ledger.h"
#include "pipeline/edit/piece_list.h"

namespace xylem::pipeline {

using namespace indexfmt;

namespace {

/// An element's value depends on the two tokens before its end.
constexpr uint64_t kValueReach = 2;

/// Old tokens around some splices, outside which nothing can come out differently.
struct Window {
  TokenRange range;
  std::span<const Splice> splices;
};

/// A part of the sequence that is pushed through the analyser, counted in tokens pushed.
struct ChangedTokens {
  uint64_t begin;
  uint64_t end;
  TokenRange old;
};

/// Hashes what each token outside the changed parts holds.
class Fingerprints : public AnalysisSink {
 public:
  explicit Fingerprints(std::span<const ChangedTokens> skipped) : skipped_(skipped) {}

  void begin_token(const RawToken&) override {
    while (!skipped_.empty() && skipped_.front().end <= index_) skipped_ = skipped_.subspan(1);
    wanted_ = skipped_.empty() || index_ < skipped_.front().begin;
    ++index_;
    if (wanted_) prints.push_back(0);
  }
  void word(KeyKind kind, std::string_view word) override { mix(word, static_cast<uint64_t>(kind)); }
  void value(std::string_view key) override { mix(key, 1); }
  void attribute(PathId) override {}
  void end_token(const RawToken&) override {}

  std::vector<uint64_t> prints;

 private:
  void mix(std::string_view bytes, uint64_t salt) {
    if (wanted_) prints.back() = hash(bytes, prints.back() + salt);
  }

  std::span<const ChangedTokens> skipped_;
  uint64_t index_ = 0;
  bool wanted_ = false;
};

/// Passes the tokens of the changed parts to the ledger, and added ones to the inverter too.
class Recorder : public AnalysisSink {
 public:
  Recorder(std::span<const ChangedTokens> changed, Ledger::Side side, Ledger& ledger, Inverter& inverter,
           std::vector<Piece>& written)
      : changed_(changed), side_(side), ledger_(ledger), inverter_(inverter), written_(written) {}

  void begin_token(const RawToken& token) override {
    while (!changed_.empty() && changed_.front().end <= index_) changed_ = changed_.subspan(1);
    inside_ = !changed_.empty() && index_ >= changed_.front().begin;
    if (inside_ && index_ == changed_.front().begin) {
      ledger_.begin_range(side_, changed_.front().old);
      if (side_ == Ledger::Side::added) inverter_.begin_stretch(StretchKind::delta);
    }
    forward([&](AnalysisSink& sink) { sink.begin_token(token); });
  }
  void word(KeyKind kind, std::string_view word) override {
    forward([&](AnalysisSink& sink) { sink.word(kind, word); });
  }
  void value(std::string_view key) override {
    forward([&](AnalysisSink& sink) { sink.value(key); });
  }
  void attribute(PathId path) override {
    forward([&](AnalysisSink& sink) { sink.attribute(path); });
  }
  void end_token(const RawToken& token) override {
    forward([&](AnalysisSink& sink) { sink.end_token(token); });
    ++index_;
    if (!inside_ || index_ != changed_.front().end) return;
    ledger_.end_range();
    if (side_ == Ledger::Side::added) written_.push_back({inverter_.end_stretch(), inverter_.least_level()});
  }

 private:
  template <class Call>
  void forward(Call call) {
    if (!inside_) return;
    call(ledger_);
    if (side_ == Ledger::Side::added) call(inverter_);
  }

  std::span<const ChangedTokens> changed_;
  Ledger::Side side_;
  Ledger& ledger_;
  Inverter& inverter_;
  std::vector<Piece>& written_;
  uint64_t index_ = 0;
  bool inside_ = false;
};

/// The same changes as parts of a window's old sequence and of its new one.
struct Changes {
  std::vector<ChangedTokens> removed;
  std::vector<ChangedTokens> added;

  /// The next `count` new tokens take the place of `old`. Changes that touch are joined.
  void add(const Window& window, TokenRange old, uint64_t count) {
    if (!removed.empty() && removed.back().old.end == old.begin) {
      removed.back().end += old.end - old.begin;
      added.back().end += count;
      removed.back().old.end = added.back().old.end = old.end;
      return;
    }
    const uint64_t at = old.begin - window.range.begin;
    const uint64_t new_at = removed.empty() ? at : added.back().end + (at - removed.back().end);
    removed.push_back({at, at + old.end - old.begin, old});
    added.push_back({new_at, new_at + count, old});
  }
};

[[maybe_unused]] bool are_in_order(std::span<const Splice> splices, uint64_t old_size, uint64_t new_size) {
  TokenIndex done = 0;
  for (const Splice& splice : splices) {
    if (splice.begin < done || splice.end < splice.begin) return false;
    if (splice.last < splice.first || splice.last > new_size) return false;
    done = splice.end;
  }
  return done <= old_size;
}

class Splicer {
 public:
  Splicer(Workspace& workspace, DocumentView* old, TokenSequence& tokens)
      : analyzer_(workspace.analyzer()),
        old_count_(old != nullptr ? old->token_count() : 0),
        tokens_(tokens) {
    if (old != nullptr) old_.emplace(*old);
  }

  std::vector<Window> windows(std::span<const Splice> splices) {
    std::vector<Window> found;
    for (size_t i = 0; i < splices.size(); ++i) {
      const TokenIndex floor = found.empty() ? 0 : found.back().range.end;
      const TokenIndex ceiling = i + 1 < splices.size() ? splices[i + 1].begin : old_count_;
      const TokenRange range{reach_back(splices[i].begin, floor), reach_on(splices[i].end, ceiling)};
      if (found.empty() || range.begin > floor) {
        found.push_back({range, splices.subspan(i, 1)});
      } else {
        found.back().range.end = range.end;
        found.back().splices = {found.back().splices.data(), found.back().splices.size() + 1};
      }
    }
    return found;
  }

  /// The window's splices, widened by the tokens that come out differently.
  Changes changes_in(const Window& window) {
    Changes given;
    uint64_t kept = window.range.end - window.range.begin;
    for (const Splice& splice : window.splices) {
      given.add(window, {splice.begin, splice.end}, splice.last - splice.first);
      kept -= splice.end - splice.begin;
    }
    if (kept == 0) return given;
    Fingerprints before(given.removed);
    Fingerprints after(given.added);
    push_old(window, before);
    push_new(window, after);

    assert(before.prints.size() == kept && after.prints.size() == kept);

    Changes all;
    size_t print = 0;
    TokenIndex at = window.range.begin;
    const auto compare_up_to = [&](TokenIndex end) {
      for (; at < end; ++at, ++print) {
        if (before.prints[print] != after.prints[print]) all.add(window, {at, at + 1}, 1);
      }
    };
    for (const Splice& splice : window.splices) {
      compare_up_to(splice.begin);
      all.add(window, {splice.begin, splice.end}, splice.last - splice.first);
      at = splice.end;
    }
    compare_up_to(window.range.end);
    return all;
  }

  void push_old(const Window& window, AnalysisSink& sink) {
    analyzer_.start(sink);
    push_kept(window.range.begin, window.range.end);
    analyzer_.finish();
  }

  void push_new(const Window& window, AnalysisSink& sink) {
    analyzer_.start(sink);
    TokenIndex at = window.range.begin;
    for (const Splice& splice : window.splices) {
      push_kept(at, splice.begin);
      for (uint64_t i = splice.first; i < splice.last; ++i) analyzer_.push(tokens_.at(i));
      at = splice.end;
    }
    push_kept(at, window.range.end);
    analyzer_.finish();
  }

 private:
  void push_kept(TokenIndex begin, TokenIndex end) {
    for (; begin < end; ++begin) analyzer_.push(old_->at(begin));
  }

  TokenIndex reach_back(TokenIndex splice, TokenIndex floor) {
    TokenIndex at = splice;
    while (at > floor && !analyzer_.breaks_after(old_->at(at - 1)) &&
           (at == splice || !analyzer_.breaks_before(old_->at(at))))
      --at;
    return at - std::min(at, kValueReach);
  }

  TokenIndex reach_on(TokenIndex splice, TokenIndex ceiling) {
    TokenIndex at = std::min(splice + kValueReach, ceiling);
    while (at < ceiling && !analyzer_.breaks_after(old_->at(at - 1)) &&
           !analyzer_.breaks_before(old_->at(at)))
      ++at;
    return at;
  }

  Analyzer& analyzer_;
  std::optional<ViewTokens> old_;
  uint64_t old_count_;
  TokenSequence& tokens_;
};

/// Whether one small version gives way to another, or to none, with no token kept.
bool replaces_small_whole(DocumentView* old, std::span<const Splice> splices, TokenSequence& tokens) {
  const Offsets old_size = old != nullptr ? old->size() : Offsets{};
  if (splices.size() != 1 || splices[0].end - splices[0].begin != old_size.tokens() ||
      splices[0].last - splices[0].first != tokens.size())
    return false;
  uint64_t bytes = 0;
  for (uint64_t i = 0; i < tokens.size() && bytes <= kLargeDocumentBytes; ++i)
    bytes += tokens.at(i).source.size() + tokens.at(i).aside.size();
  return std::max(bytes, old_size.bytes()) <= kLargeDocumentBytes;
}

/// That needs no ledger: the old version is taken back, and the new one is counted as a new document is.
Spliced replace_whole(Workspace& workspace, DocumentId document, DocumentView* old, TokenSequence& tokens) {
  Spliced result;
  if (old != nullptr) {
    ViewTokens stored(*old);
    workspace.retraction().retract(stored, workspace.analyzer(), workspace.segments().builder());
    result.bytes_removed = old->size().bytes();
  }
  if (tokens.size() == 0) return result;
  const Extent stretch = write_stretch(workspace, StretchKind::document, tokens);
  workspace.segments().builder().add_stretch({stretch, document});
  result.pieces = {{stretch, 0}};
  result.bytes_added = stretch.size.bytes();
  return result;
}

}  // namespace

Extent write_stretch(Workspace& workspace, StretchKind kind, TokenSequence& tokens) {
  workspace.segments().inverter().begin_stretch(kind);
  workspace.analyzer().start(workspace.segments().inverter());
  for (uint64_t i = 0, size = tokens.size(); i < size; ++i) workspace.analyzer().push(tokens.at(i));
  workspace.analyzer().finish();
  return workspace.segments().inverter().end_stretch();
}

Spliced apply_splices(Workspace& workspace, Corpus& corpus, DocumentId document, DocumentView* old,
                      std::span<const Splice> splices, TokenSequence& tokens) {
  assert(are_in_order(splices, old != nullptr ? old->token_count() : 0, tokens.size()));
  const bool is_large = corpus.catalog().row(document).is_large;
  if (!is_large && replaces_small_whole(old, splices, tokens))
    return replace_whole(workspace, document, old, tokens);
  Splicer splicer(workspace, old, tokens);
  const std::vector<Window> windows = splicer.windows(splices);
  std::vector<Changes> changes;
  std::vector<TokenRange> changed;
  for (const Window& window : windows) {
    for (const ChangedTokens& removed : changes.emplace_back(splicer.changes_in(window)).removed)
      changed.push_back(removed.old);
  }

  Ledger ledger(workspace, corpus, old, changed, !is_large);
  const Offsets tape_begin = workspace.segments().builder().tape_end();
  std::vector<Piece> written;
  for (size_t i = 0; i < windows.size(); ++i) {
    Recorder removed(changes[i].removed, Ledger::Side::removed, ledger, workspace.segments().inverter(),
                     written);
    splicer.push_old(windows[i], removed);
    Recorder added(changes[i].added, Ledger::Side::added, ledger, workspace.segments().inverter(), written);
    splicer.push_new(windows[i], added);
  }
  ledger.finish();
  const Extent stretch{tape_begin, workspace.segments().builder().tape_end() - tape_begin};
  if (stretch.size.tokens() > 0) workspace.segments().builder().add_stretch({stretch, document});

  Spliced result{{}, stretch.size.bytes(), 0};
  PieceList pieces;
  Offsets kept_from;
  auto next_written = written.begin();
  for (const Changes& in_window : changes) {
    for (const ChangedTokens& added : in_window.added) {
      if (old != nullptr) {
        const Offsets begin = old->offsets(added.old.begin);
        pieces.append(*old, kept_from, begin);
        kept_from = old->offsets(added.old.end);
        result.bytes_removed += kept_from.bytes() - begin.bytes();
      }
      if (added.begin < added.end) pieces.append(*next_written++);
    }
  }
  assert(next_written == written.end());
  if (old != nullptr) pieces.append(*old, kept_from, old->size());
  result.pieces = pieces.pieces();
  return result;
}

}  // namespace xylem::pipeline
