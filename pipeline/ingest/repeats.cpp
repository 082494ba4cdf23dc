// Ingest under `--keep-repeats`. A commit holds one version of a document, so what waits is applied in
// rounds: the first of each key, a commit, the second of each, and so on.
#include <algorithm>
#include <cassert>

#include "pipeline/ingest/ingest.h"
#include "pipeline/revise/tree_diff.h"

namespace xylem::pipeline {

using namespace indexfmt;

void Ingest::keep_repeats(std::function<void()> commit) {
  commit_ = std::move(commit);
  first_commit_ = workspace_.commit();
}

void Ingest::wait_in_line(const std::string& name, Waiting waiting) {
  const auto [line, is_new] = lines_.try_emplace(name);
  // A history lists a key's versions together, and they are best compared with the stored ones together.
  if (waiting_memory_ > workspace_.resources().budget.deferred * (is_new ? 1 : 2)) {
    drain();
    return wait_in_line(name, std::move(waiting));
  }
  waiting_memory_ += waiting.memory();
  waiting.order = order_++;
  line->second.push_back(std::move(waiting));
}

void Ingest::apply_lines() {
  std::vector<std::pair<const std::string, Line>*> open;
  for (auto& entry : lines_) {
    if (!entry.second.empty()) open.push_back(&entry);
  }
  std::ranges::sort(open, {}, [](const auto* entry) { return entry->second.front().order; });
  for (auto* entry : open) drop_stored_history(entry->first, entry->second);
  const auto is_done = [](const auto* entry) { return entry->second.empty(); };
  for (std::erase_if(open, is_done); !open.empty(); std::erase_if(open, is_done)) {
    if (take_changed()) commit_();
    for (auto* entry : open) {
      apply(entry->first, entry->second.front());
      entry->second.pop_front();
    }
  }
  lines_.clear();
}

/// A history that is indexed again lies within the stored versions, and a later edition begins with the last
/// of them. Those are not made a second time.
void Ingest::drop_stored_history(const std::string& name, Line& line) {
  assert(!line.empty());
  const std::optional<DocumentId> id = line.size() > 1 ? settled_id(name) : std::nullopt;
  if (!id || workspace_.segments().is_unsettled(name)) return;
  const std::shared_ptr<Corpus> corpus = workspace_.corpus();
  const auto versions = corpus->catalog().history(*id, corpus->commit());
  if (versions.empty() || versions.back().commit >= first_commit_) return;  // this run has begun on it
  for (size_t first = 0; first < versions.size(); ++first) {
    auto next = line.begin();
    size_t i = first;
    for (; i < versions.size(); ++i) {
      const Version& version = versions[i];
      const ViewPointer stored = version.removed ? nullptr : corpus->open(*id, version);
      const auto is_stored = [&](const Waiting& waiting) {
        if (!stored || !waiting.tokens) return !stored && !waiting.tokens;
        return version.context == waiting.context && same_tokens(*stored, *waiting.tokens);
      };
      const auto after = std::find_if_not(next, line.end(), is_stored);
      if (std::exchange(next, after) != after) continue;
      if (next == line.begin()) break;
      // Edits, removals and attachments make versions that no dump has.
      if (!version.is_edited && !version.removed && !is_stored(*std::prev(next))) break;
    }
    if (i == versions.size()) {
      line.erase(line.begin(), next == line.end() ? std::prev(next) : next);
      return;
    }
    if (next == line.end()) {  // later versions are stored too, and stay the latest
      line.clear();
      ++report_.unchanged;
      return;
    }
  }
}

}  // namespace xylem::pipeline
