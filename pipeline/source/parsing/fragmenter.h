// From markup to fragments: finds the text between the markup, and applies the DTD and the namespaces.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "pipeline/source/fragment.h"
#include "pipeline/source/parsing/diagnostics.h"
#include "pipeline/source/parsing/entities.h"
#include "pipeline/source/parsing/limits.h"
#include "pipeline/source/parsing/markup_scanner.h"
#include "pipeline/source/parsing/namespaces.h"
#include "pipeline/source/parsing/repair.h"
#include "pipeline/source/parsing/scan_ahead.h"
#include "pipeline/source/parsing/start_tag.h"
#include "pipeline/source/parsing/window.h"
#include "pipeline/source/prolog/doctype.h"

namespace xylem::pipeline {

/// A fragment in passing. Its views last for one call.
struct FragmentView {
  FragmentKind kind = FragmentKind::gap;
  bool from_entity = false;
  Window::Position position;  ///< where its source begins
  std::string_view source;
  std::string_view markup;  ///< self-contained UTF-8
  std::string_view name;    ///< of a start
  std::string_view uri;     ///< of a start
};

class FragmentSink {
 public:
  virtual ~FragmentSink() = default;
  virtual void add(const FragmentView& fragment) = 0;
};

/// Reads at a window's cursor, which always stands at the end of the last fragment.
class Fragmenter final : MarkupScanner::Handler, Entities::Handler {
 public:
  /// So many `helpers` are threads that may scan a large file ahead of this one.
  Fragmenter(Window& window, MarkupScanner& scanner, Diagnostics& diagnostics, formats::Resolver& resolver,
             const ParseLimits& limits, FragmentSink& sink, unsigned helpers = 0);

  void use(std::shared_ptr<const Doctype> doctype, bool standalone);
  Namespaces& namespaces() { return namespaces_; }

  /// Reads one element, comment or instruction, or else the rest of the elements that are open.
  /// `may_be_all` tells that little is likely to follow it.
  void read_item(bool may_be_all);

  /// Reads well-balanced content up to the end of the stream.
  void read_content();

  /// Passes on so many bytes of text as a gap.
  void add_gap(size_t size);

  uint64_t repairs() const { return repairer_.repairs(); }
  size_t depth() const { return open_.size(); }

  /// The name of the open element at `depth`, which is 1 for the root; empty for 0.
  std::string_view open_name(size_t depth) const;

  /// Whether the last error arose inside an entity's content.
  bool is_expanding() const { return expanding_; }

  /// After an error: forgets all but the outermost `depth` elements, and the text that was being gathered.
  /// REQUIRES: so many are open.
  void unwind(size_t depth);

 private:
  struct OpenElement {
    uint64_t offset;
    size_t name_begin;  ///< in `open_names_`
  };

  bool on_markup(const Markup& item) override;
  void on_entity_text(std::string_view value) override;
  void on_entity_markup(const Markup& item, std::string_view markup) override;

  void scan(size_t first_slice);
  void scan_alone(size_t first_slice);
  bool add_watched_end(const Markup& item);
  std::string_view slice_at(uint64_t offset, size_t size);
  std::string_view text_between(uint64_t from, uint64_t to);
  void expand(const Markup& reference);
  void add_text(uint64_t end);
  void add_markup(const Markup& item, std::string_view markup, uint64_t end, bool from_entity);
  void open_element(const Markup& item, FragmentView& fragment);
  void close_to(size_t depth);
  void check_names(std::string_view tag) const;
  void emit(FragmentView& fragment, uint64_t end);
  void check_node_size(uint64_t size);

  Window& window_;
  MarkupScanner& scanner_;
  Diagnostics& diagnostics_;
  ParseLimits limits_;
  FragmentSink& sink_;
  ScanAhead ahead_;

  std::shared_ptr<const Doctype> doctype_;
  Entities entities_;
  StartTagCompleter completer_{entities_};
  Namespaces namespaces_;
  FaultMask mask_;
  Repairer repairer_;
  std::vector<OpenElement> open_;
  std::string open_names_;
  bool stops_at_top_ = true;

  // A text node with references in it is gathered as a value. Any other is only a range of the window.
  bool gathering_ = false;
  bool gathered_from_markup_ = false;  ///< some of it comes from an entity that holds markup
  uint64_t gathered_to_ = 0;
  std::string value_;
  std::string scratch_;

  bool expanding_ = false;
  Markup reference_;  ///< the outermost one that is being expanded
  size_t value_before_entity_ = 0;
};

}  // namespace xylem::pipeline
