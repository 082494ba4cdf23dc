// The one place where documents meet Expat, which checks them and tells where their markup lies.
#pragma once

#include <cstdint>
#include <exception>
#include <string_view>

struct XML_ParserStruct;

namespace xylem::pipeline {

/// A tag, comment, instruction or reference. Character data is what lies between them.
struct Markup {
  enum class Kind : uint8_t { start, end, comment, instruction, reference };

  Kind kind = Kind::start;
  bool has_qualified_attribute = false;  ///< `xmlns`, or one with a colon
  uint32_t attributes = 0;
  uint64_t begin = 0;
  uint64_t end = 0;  ///< equals `begin` for the end of an empty element
};

/// Expat, set up to check UTF-8 content and say where its markup lies. It knows no DTD and no namespaces, and
/// reports every entity but the five predefined ones as a reference. So a document's elements, a run of
/// records, an entity's text and the XML of an edit are all read alike.
class MarkupScanner {
 public:
  class Handler {
   public:
    /// Returns whether to go on.
    virtual bool on_markup(const Markup& item) = 0;

   protected:
    ~Handler() = default;
  };

  enum class Status {
    hungry,    ///< all is well so far
    stopped,   ///< by the handler
    finished,  ///< the last bytes closed every element
    failed,
  };

  struct Failure {
    enum class Kind {
      invalid_token,
      forbidden_reference,
      mismatched_end,
      stray_end,
      truncated,
      misplaced_declaration,
      other
    };
    Kind kind = Kind::other;
    uint64_t offset = 0;
    std::string_view description;
  };

  MarkupScanner();
  ~MarkupScanner();
  MarkupScanner(const MarkupScanner&) = delete;
  MarkupScanner& operator=(const MarkupScanner&) = delete;

  /// Begins anew, with text that stands at `offset` and inside `depth` elements, given by their start tags.
  void restart(Handler& handler, uint64_t offset, std::string_view open_tags = {}, size_t depth = 0);

  /// Throws what the handler throws. REQUIRES: since the last restart, each call has returned `hungry`.
  Status feed(std::string_view text, bool is_last);

  const Failure& failure() const { return failure_; }

 private:
  void report(Markup::Kind kind, const char** attributes = nullptr) noexcept;
  void stop(Status status) noexcept;
  uint64_t offset() const;
  Status diagnose();

  XML_ParserStruct* parser_;
  Handler* handler_ = nullptr;
  uint64_t origin_ = 0;  ///< the offset that Expat's first byte would have, modulo 2^64
  size_t depth_ = 0;
  Status status_ = Status::hungry;
  Failure failure_;
  std::exception_ptr thrown_;
};

}  // namespace xylem::pipeline
