#include "formats/xml/parser.h"

#include <algorithm>
#include <climits>
#include <new>

namespace xylem::formats {

XmlParser::XmlParser(XML_Parser parser, void* owner, Place start)
    : parser_(parser), owner_(owner), start_(std::move(start)) {
  if (parser_ == nullptr) throw std::bad_alloc();
  XML_SetUserData(parser_, this);
}

XmlParser::XmlParser(void* owner, Place start)
    : XmlParser(XML_ParserCreate("UTF-8"), owner, std::move(start)) {}

XmlParser::XmlParser(const XmlParser& parent, Place start)
    : XmlParser(XML_ExternalEntityParserCreate(parent.parser_, nullptr, "UTF-8"), parent.owner_,
                std::move(start)) {
  expansion_refusal = parent.expansion_refusal;
  refusal_opening = parent.refusal_opening;
}

Place XmlParser::place() const {
  const uint64_t line = XML_GetCurrentLineNumber(parser_);
  const uint64_t first_column = line == 1 ? std::max<uint64_t>(start_.column, 1) : 1;
  return {start_.file, std::max<uint64_t>(start_.line, 1) + line - 1,
          first_column + XML_GetCurrentColumnNumber(parser_)};
}

void XmlParser::parse(std::string_view text) {
  if (text.size() > INT_MAX / 2) {
    throw InputError(InputError::Kind::limit, {start_.file},
                     "past the limit of 1 GB for a file of this kind");
  }
  const XML_Status status = XML_Parse(parser_, text.data(), static_cast<int>(text.size()), XML_TRUE);
  if (failure_) std::rethrow_exception(failure_);
  if (status == XML_STATUS_OK) return;

  const XML_Error error = XML_GetErrorCode(parser_);
  if (error == XML_ERROR_AMPLIFICATION_LIMIT_BREACH || error == XML_ERROR_NO_MEMORY) {
    throw InputError(InputError::Kind::limit, place(), expansion_refusal);
  }
  throw InputError(InputError::Kind::malformed, place(),
                   refusal_opening + XML_ErrorString(error) + "; correct the markup at this place");
}

}  // namespace xylem::formats
