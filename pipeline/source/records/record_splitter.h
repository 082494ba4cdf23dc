// Cuts a dump into records, names them by their keys, and finds the deletions between and inside them.
#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "pipeline/source/records/key_collector.h"
#include "pipeline/source/records/record_rules.h"
#include "pipeline/source/records/splitter.h"
#include "pipeline/source/source_options.h"

namespace xylem::pipeline {

/// Makes a document of each record, and drops what lies between them.
class RecordSplitter final : public Splitter {
 public:
  RecordSplitter(BatchWriter& writer, std::string file_name, const RecordRules& rules,
                 const SourceOptions& options, Window& window, Diagnostics& diagnostics,
                 SourceReport& report);

  void add(const FragmentView& fragment) override;
  void begin_content(std::shared_ptr<const Doctype> doctype, const std::string& encoding) override;
  void end_document(bool another_follows) override;
  void abandon() override;

  /// What was being read when an error struck.
  struct Damage {
    bool is_in_record = false;
    std::string explanation;  ///< of what is wrong with the record, if the error is a later record's
    size_t parent_depth = 0;
  };

  /// After an error: drops the open record, if any, and moves the window back to its start.
  Damage drop_damaged();

  /// Keeps the numbers of later records when one is lost with its start tag.
  void count_lost_record() { ++number_; }

  /// Whether an element of this name would be a record where the splitter stands.
  bool would_be_record(std::string_view name);

  /// Whether an element of this name is known to be a record, or to list deletions.
  bool is_landmark(std::string_view name) const {
    return record_names_.contains(name) || rules_.mentions(name);
  }

 private:
  using Pair = indexfmt::DocumentContext::Pair;

  /// A record, or an element that holds the key of a deletion.
  struct Open {
    bool from_entity = false;
    uint64_t offset = 0;
    uint64_t source_offset = 0;
    size_t depth = 0;  ///< of the elements that are open in it, itself included
    bool has_namesake = false;
  };

  void add_outside(const FragmentView& fragment);
  void add_inside(const FragmentView& fragment);
  void begin(const FragmentView& start);
  bool is_deletion() const { return deleted_key_.matches() > 0; }
  void end();
  void follow_start(const FragmentView& start);
  void note_namesakes(const FragmentView& fragment);
  void reject_key(const KeyCollector& key);
  void inherit_from(std::string_view start_tag);
  void leave_element();
  std::shared_ptr<const ParseContext> context();

  BatchWriter& writer_;
  std::string file_name_;
  const RecordRules& rules_;
  const SourceOptions& options_;
  Window& window_;
  Diagnostics& diagnostics_;
  SourceReport& report_;

  std::shared_ptr<const Doctype> doctype_;
  std::string encoding_;
  std::vector<std::string> path_;                   ///< down to the open record, and no further
  std::vector<std::pair<size_t, Pair>> inherited_;  ///< with the depth of the ancestor that has it
  std::shared_ptr<const ParseContext> context_;     ///< null once the above have changed

  std::optional<Open> open_;
  PatternTracker record_tracker_{rules_.records()};
  PatternTracker deletion_tracker_{rules_.deletions()};
  PatternTracker key_tracker_{rules_.key()};  ///< takes each record for a document
  bool records_may_hold_deletions_;
  KeyCollector key_{rules_.version_attribute()};
  KeyCollector deleted_key_{rules_.version_attribute()};  ///< has a match if what is open is a deletion
  uint64_t number_ = 0;
  bool found_any_ = false;
  bool has_other_content_ = false;  // than an empty root
  std::set<std::string, std::less<>> record_names_;

  // A record without an end tag swallows those after it, up to some error. Any of them that is still open
  // then would fail at the same place, and is noted so that the stretch is not parsed again for each.
  std::vector<std::pair<size_t, uint64_t>> namesakes_;  ///< depth and offset, inside the open record
  std::set<uint64_t> unclosed_;
};

}  // namespace xylem::pipeline
