#include "pipeline/source/parsing/markup_scanner.h"

#include <expat.h>

#include <array>
#include <cassert>
#include <climits>
#include <cstring>
#include <new>
#include <random>
#include <utility>

// Expat has this since 2.7.2, and distributions add it to older versions, so it is looked for at run time.
extern "C" [[gnu::weak]] XML_Bool XML_SetAllocTrackerActivationThreshold(XML_Parser, unsigned long long);

namespace xylem::pipeline {
namespace {

/// With an external subset that is never read, an undeclared entity is no error. The element makes all
/// that follows content.
constexpr std::string_view kPreamble = R"(<!DOCTYPE x SYSTEM "x"><xylem.content>)";

/// Expat would ask the kernel for a new salt for every document.
void set_hash_salt(XML_Parser parser) {
  static const std::array<uint64_t, 2> salt = [] {
    std::random_device device;
    std::uniform_int_distribution<uint64_t> any(1);
    return std::array{any(device), any(device)};
  }();
#if XML_MAJOR_VERSION * 100 + XML_MINOR_VERSION >= 208
  XML_SetHashSalt16Bytes(parser, reinterpret_cast<const uint8_t*>(salt.data()));
#else
  XML_SetHashSalt(parser, salt[0]);
#endif
}

bool is_qualified(const char* name) {
  return std::strchr(name, ':') != nullptr || (name[0] == 'x' && std::strcmp(name, "xmlns") == 0);
}

MarkupScanner::Failure::Kind kind_of(XML_Error error) {
  using enum MarkupScanner::Failure::Kind;
  switch (error) {
    case XML_ERROR_INVALID_TOKEN:
    case XML_ERROR_PARTIAL_CHAR: return invalid_token;
    case XML_ERROR_BAD_CHAR_REF: return forbidden_reference;
    case XML_ERROR_TAG_MISMATCH: return mismatched_end;
    case XML_ERROR_NO_ELEMENTS:
    case XML_ERROR_UNCLOSED_TOKEN:
    case XML_ERROR_UNCLOSED_CDATA_SECTION: return truncated;
    case XML_ERROR_MISPLACED_XML_PI: return misplaced_declaration;
    default: return other;
  }
}

XML_Status parse(XML_Parser parser, std::string_view text, bool is_last) {
  return XML_Parse(parser, text.data(), static_cast<int>(text.size()), is_last ? 1 : 0);
}

}  // namespace

MarkupScanner::MarkupScanner() : parser_(XML_ParserCreate("UTF-8")) {
  if (parser_ == nullptr) throw std::bad_alloc();
}

MarkupScanner::~MarkupScanner() { XML_ParserFree(parser_); }

void MarkupScanner::restart(Handler& handler, uint64_t offset, std::string_view open_tags, size_t depth) {
  XML_ParserReset(parser_, "UTF-8");
  set_hash_salt(parser_);
  // Expat would hold the memory that it kept from earlier documents against the bytes of this one. It expands
  // no entities here, so its memory follows from the sizes that we limit.
  if (XML_SetAllocTrackerActivationThreshold != nullptr)
    XML_SetAllocTrackerActivationThreshold(parser_, ULLONG_MAX);
  parse(parser_, kPreamble, false);
  if (!open_tags.empty()) parse(parser_, open_tags, false);
  handler_ = &handler;
  origin_ = offset - kPreamble.size() - open_tags.size();
  depth_ = depth;
  status_ = Status::hungry;

  using enum Markup::Kind;
  static constexpr auto self = [](void* data) { return static_cast<MarkupScanner*>(data); };
  XML_SetUserData(parser_, this);
  XML_SetElementHandler(
      parser_,
      [](void* data, const char*, const char** attributes) { self(data)->report(start, attributes); },
      [](void* data, const char*) { self(data)->report(end); });
  XML_SetCommentHandler(parser_, [](void* data, const char*) { self(data)->report(comment); });
  XML_SetProcessingInstructionHandler(
      parser_, [](void* data, const char*, const char*) { self(data)->report(instruction); });
  XML_SetSkippedEntityHandler(parser_, [](void* data, const char*, int) { self(data)->report(reference); });
}

MarkupScanner::Status MarkupScanner::feed(std::string_view text, bool is_last) {
  constexpr size_t kLargestCall = size_t{1} << 26;
  assert(handler_ != nullptr && status_ == Status::hungry);
  XML_Status result = XML_STATUS_OK;
  do {
    const std::string_view slice = text.substr(0, kLargestCall);
    text.remove_prefix(slice.size());
    result = parse(parser_, slice, is_last && text.empty());
  } while (result == XML_STATUS_OK && !text.empty());
  if (thrown_) std::rethrow_exception(std::exchange(thrown_, nullptr));
  return result == XML_STATUS_OK || status_ != Status::hungry ? status_ : diagnose();
}

MarkupScanner::Status MarkupScanner::diagnose() {
  const XML_Error error = XML_GetErrorCode(parser_);
  if (error == XML_ERROR_NO_MEMORY) throw std::bad_alloc();
  if (error == XML_ERROR_NO_ELEMENTS && depth_ == 0) return Status::finished;
  failure_ = {kind_of(error), offset(), XML_ErrorString(error)};
  if (failure_.kind == Failure::Kind::mismatched_end) {
    failure_.offset -= 2;  // from the name back to `</`
    if (depth_ == 0) failure_.kind = Failure::Kind::stray_end;
  }
  return Status::failed;
}

uint64_t MarkupScanner::offset() const {
  return origin_ + static_cast<uint64_t>(XML_GetCurrentByteIndex(parser_));
}

void MarkupScanner::report(Markup::Kind kind, const char** attributes) noexcept {
  if (status_ != Status::hungry) return;
  Markup item{kind};
  for (; attributes != nullptr && *attributes != nullptr; attributes += 2, ++item.attributes)
    item.has_qualified_attribute |= is_qualified(*attributes);
  item.begin = offset();
  item.end = item.begin + static_cast<uint64_t>(XML_GetCurrentByteCount(parser_));
  if (kind == Markup::Kind::start) ++depth_;
  if (kind == Markup::Kind::end && depth_-- == 0) {
    failure_ = {Failure::Kind::stray_end, item.begin, XML_ErrorString(XML_ERROR_TAG_MISMATCH)};
    return stop(Status::failed);
  }
  try {
    if (!handler_->on_markup(item)) stop(Status::stopped);
  } catch (...) {
    thrown_ = std::current_exception();
    stop(Status::stopped);
  }
}

void MarkupScanner::stop(Status status) noexcept {
  status_ = status;
  XML_StopParser(parser_, XML_FALSE);
}

}  // namespace xylem::pipeline
