#include "pipeline/source/inputs/document_reader.h"

#include <fmt/core.h>

#include <utility>

#include "formats/input/file_kind.h"
#include "indexfmt/text/markup.h"
#include "pipeline/source/prolog/prolog.h"
#include "pipeline/source/records/record_splitter.h"
#include "pipeline/source/records/recovery.h"

namespace xylem::pipeline {
namespace {

using formats::InputError;
using formats::starts_with_any_case;

constexpr size_t kHeadBytes = 512;

Tolerance tolerance_of(const SourceOptions& options) {
  return options.strict ? Tolerance::strict : options.repair ? Tolerance::repair : Tolerance::input;
}

/// Notes the first element of a file on its way to the splitter.
class RootSpy final : public FragmentSink {
 public:
  RootSpy(Splitter& splitter, SourceReport& report) : splitter_(splitter), report_(report) {}

  void add(const FragmentView& fragment) override {
    if (report_.root_name.empty() && fragment.kind == FragmentKind::start) {
      report_.root_name = fragment.name;
      report_.root_namespace = fragment.uri;
    }
    splitter_.add(fragment);
  }

 private:
  Splitter& splitter_;
  SourceReport& report_;
};

/// Walks the top level of a file. Elements, comments and instructions go to the fragmenter one at a time.
class DocumentReader {
 public:
  DocumentReader(const XmlInput& input, ParserSetup& setup, ParserKit& kit, BatchWriter& writer,
                 SourceReport& report)
      : input_(input),
        setup_(setup),
        report_(report),
        window_(kit.window),
        diagnostics_(window_, setup.warnings, tolerance_of(setup.options)),
        documents_(writer, input.name),
        records_(writer, input.name, setup.records, setup.options, window_, diagnostics_, report),
        splitter_(setup.records.are_used() ? static_cast<Splitter&>(records_) : documents_),
        spy_(splitter_, report),
        fragmenter_(window_, kit.scanner, diagnostics_, *setup.resolver, setup.options.limits, spy_,
                    input.helpers),
        prolog_(window_, fragmenter_, diagnostics_, setup.forced_encoding) {
    window_.open(input.bytes, input.location);
  }

  void read() {
    for (bool another = true; another;) {
      try {
        another = read_document();
        splitter_.end_document(another);
      } catch (const InputError& error) {
        if (!can_skip()) throw;
        report_.skipped.emplace_back(error.what());
        another = skip_document();
      }
    }
    report_.repairs += fragmenter_.repairs();
    window_.throw_if_damaged();
  }

 private:
  struct Document {
    formats::Declaration declaration;
    std::shared_ptr<const Doctype> doctype;
    bool has_doctype = false;
    bool has_markup = false;  ///< other than the XML declaration
    bool has_root = false;
    bool looks_like_html = false;
  };

  bool can_skip() const { return setup_.options.skip_bad && !window_.is_broken(); }

  /// Returns whether another follows.
  bool read_document() {
    const bool goes_on_in_encoding = window_.cursor() > 0 && !prolog_.is_at_document();
    document_ = {.doctype = setup_.doctypes.none()};
    fragmenter_.use(document_.doctype, false);
    if (!goes_on_in_encoding) document_.declaration = prolog_.begin_document();
    for (;;) {
      try {
        if (fragmenter_.depth() > 0) fragmenter_.read_item(false);
        if (!read_top_level()) return !ahead().empty();
      } catch (const InputError& error) {
        if (document_.looks_like_html && error.kind() == InputError::Kind::malformed &&
            !window_.is_broken()) {
          refuse_html(fmt::format(" ({})", error.what()));
        }
        if (!can_skip() || !setup_.records.are_used() || !document_.has_root || !skip_damage(error)) throw;
      }
    }
  }

  std::string_view ahead() { return window_.text_at(window_.cursor(), kHeadBytes).substr(0, kHeadBytes); }

  /// Reads one thing outside all elements. Returns false at the end of the document.
  bool read_top_level() {
    prolog_.skip_space();
    diagnostics_.point_at(window_.cursor());
    if (ahead().empty()) {
      if (!document_.has_root) refuse_rootless();
      return false;
    }
    const bool is_doctype = starts_with_any_case(ahead(), "<!doctype");
    if (document_.has_root && (is_doctype || prolog_.is_at_document())) {
      if (setup_.options.strict)
        diagnostics_.fail("a second document follows; split the file, or leave out --strict");
      return false;
    }
    const std::string_view text = ahead();
    if (is_doctype) {
      read_doctype();
    } else if (formats::begins_with_declaration(text)) {
      diagnostics_.fail("the XML declaration must come first; move it to the top");
    } else if (text.starts_with("<!--") || text.starts_with("<?") || text.starts_with("</")) {
      fragmenter_.read_item(false);
    } else if (text.starts_with('<') && !text.starts_with("<!")) {
      read_element();
    } else if (document_.has_root && begins_with_forbidden_character(text)) {
      read_padding(text);
    } else {
      refuse_text();
    }
    document_.has_markup = true;
    return true;
  }

  /// Programs that crash leave zeros after the root, and DOS ends a file with a control character.
  void read_padding(std::string_view text) {
    if (!diagnostics_.repairs())
      diagnostics_.fail_repairable("a character that XML does not allow follows the root element; remove it");
    fragmenter_.add_gap(text[0] == '\0' ? std::min(text.find_first_not_of('\0'), text.size())
                                        : formats::utf8_character_size(text));
    ++report_.repairs;
  }

  void read_doctype() {
    if (document_.has_doctype) diagnostics_.fail("there is a second DOCTYPE declaration; remove one");
    const std::string_view head = ahead();
    document_.looks_like_html =
        may_be_html() && starts_with_any_case(indexfmt::trim_space(head.substr(9)), "html");
    const std::string_view declaration = prolog_.find_doctype(setup_.options.limits.node_bytes);
    document_.doctype = setup_.doctypes.load(declaration, is_standalone(), input_.base, diagnostics_);
    document_.has_doctype = true;
    fragmenter_.add_gap(declaration.size());
  }

  void read_element() {
    if (!document_.has_root) {
      check_for_html();
      fragmenter_.use(document_.doctype, is_standalone());
      splitter_.begin_content(document_.doctype, window_.encoding());
      document_.has_root = true;
    } else if (!setup_.records.are_used()) {
      diagnostics_.fail(
          fmt::format("a second root element follows; if the file is a run of records, pass --record {}",
                      excerpt(start_tag_at_cursor(window_))));
    } else if (setup_.options.strict) {
      diagnostics_.fail("a second root element follows; wrap the records in one, or leave out --strict");
    }
    fragmenter_.read_item(elements_read_++ == 0);
  }

  bool is_standalone() const { return document_.declaration.standalone == "yes"; }
  bool is_xml() const { return document_.declaration.size > 0 || document_.has_markup; }
  bool may_be_html() const { return document_.declaration.size == 0; }

  /// An error page may happen to be well-formed. XHTML has a namespace, or at least the suffix.
  void check_for_html() {
    const std::string_view text = ahead();
    if (!may_be_html() || !starts_with_any_case(indexfmt::markup_name(text), "html") ||
        indexfmt::markup_name(text).size() != 4) {
      document_.looks_like_html = false;
      return;
    }
    const bool has_html_doctype = std::exchange(document_.looks_like_html, true);
    const bool is_meant = text.substr(0, text.find('>')).find("xmlns") != std::string_view::npos ||
                          formats::ends_with_any_case(input_.name, "html") ||
                          formats::ends_with_any_case(input_.name, "htm");
    if (is_meant) return;
    if (has_html_doctype || has_error_title(text)) {
      document_.looks_like_html = false;
      refuse_html("");
    }
    diagnostics_.warn("html",
                      "this looks like an HTML page; check that the download gave the file you meant");
  }

  static bool has_error_title(std::string_view page) {
    const size_t title = page.find("<title>");
    const std::string_view status = title == std::string_view::npos ? "" : page.substr(title + 7, 3);
    return status.size() == 3 && status >= "400" && status <= "599";
  }

  [[noreturn]] void refuse_html(std::string_view detail) const {
    throw InputError(
        InputError::Kind::malformed, {input_.location, 1, 1},
        fmt::format("this is an HTML page, not XML{}; if it is a server's error page, download the "
                    "file again",
                    detail));
  }

  [[noreturn]] void refuse_rootless() {
    diagnostics_.fail(is_xml() ? "there is no root element; the file may be truncated"
                               : "the file is empty; remove it, or download it again");
  }

  [[noreturn]] void refuse_text() {
    if (document_.has_root) diagnostics_.fail("text stands outside the root element; remove it");
    if (is_xml() || ahead().starts_with('<')) {
      diagnostics_.fail("this may not stand before the root element; remove it");
    }
    diagnostics_.fail(fmt::format("this is {}, not XML; unpack or convert it, or leave it out",
                                  formats::identify_content(ahead())));
  }

  /// Moves past the damage that `error` tells of. Returns false if the rest of the document is lost with it.
  bool skip_damage(const InputError& error) {
    const RecordSplitter::Damage damage = records_.drop_damaged();
    if (!damage.is_in_record && fragmenter_.is_expanding()) return false;
    if (setup_.options.strict && damage.parent_depth == 0) return false;  // nothing may follow the root
    fragmenter_.unwind(damage.parent_depth);
    prolog_.skip_space();
    const formats::Place from{input_.location, window_.line_at(window_.cursor())};
    const std::string name = start_tag_at_cursor(window_);
    const bool is_record = !name.empty() && (damage.is_in_record || records_.would_be_record(name));
    if (!is_record && !name.empty() && damage.parent_depth == 0 && elements_read_ == 1) return false;

    if (is_record) {
      if (!damage.is_in_record) records_.count_lost_record();
      skip_record(window_, {name, fragmenter_.open_name(damage.parent_depth),
                            [&](std::string_view other) { return records_.is_landmark(other); },
                            setup_.options.limits.record_bytes});
    } else {
      skip_to_tag(window_);
    }
    report_.skipped.push_back(
        fmt::format("{} (left out: lines {} to {})",
                    damage.explanation.empty() ? error.what() : from.describe() + ": " + damage.explanation,
                    from.line, window_.line_at(window_.cursor())));
    if (ahead().empty() || formats::begins_with_declaration(ahead())) close_all();
    return true;
  }

  /// Returns whether another document follows the bad one.
  bool skip_document() {
    close_all();
    if (setup_.options.strict) return false;  // which allows no second document
    if (document_.has_root || document_.declaration.size > 0) return skip_to_declaration(window_);
    // Otherwise this is no XML at all, or its declaration is misplaced, or it stands at a bad declaration.
    if (document_.has_markup || !formats::begins_with_declaration(ahead())) return false;
    window_.take(window_.cursor() + 1);
    return skip_to_declaration(window_);
  }

  void close_all() {
    splitter_.abandon();
    fragmenter_.unwind(0);
  }

  const XmlInput& input_;
  ParserSetup& setup_;
  SourceReport& report_;
  Window& window_;
  Diagnostics diagnostics_;
  DocumentSplitter documents_;
  RecordSplitter records_;
  Splitter& splitter_;
  RootSpy spy_;
  Fragmenter fragmenter_;
  PrologReader prolog_;

  Document document_;
  uint64_t elements_read_ = 0;  ///< at the top level
};

}  // namespace

void read_documents(const XmlInput& input, ParserSetup& setup, ParserKit& kit, BatchWriter& writer,
                    SourceReport& report) {
  DocumentReader(input, setup, kit, writer, report).read();
}

}  // namespace xylem::pipeline
