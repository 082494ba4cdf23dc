#include <fmt/core.h>

#include "reader/api/access.h"
#include "reader/view/attachments.h"
#include "reader/view/siblings.h"
#include "xylem/index.h"

namespace xylem {

using namespace indexfmt;

using namespace reader;

uint64_t Document::version() const { return Access::document(top_).view->version().number; }

Node Document::element(std::string_view label) const {
  return Access::relative(top_, {require_label(*Access::document(top_).view, label)});
}

Node Document::element_with_oetid(std::string_view oetid) const {
  const std::optional<std::vector<uint64_t>> ordinals = parse_ordinals(oetid);
  if (!ordinals || ordinals->empty() || ordinals->size() % 2 != 0) {
    throw Error(
        ErrorCode::usage,
        fmt::format("'{}' is not an oetid; `xylem extract` prints them, and the root's is 11", oetid));
  }
  OpenDocument& open = Access::document(top_);
  TokenIndex found = 0;
  for (size_t i = 0; i < ordinals->size() && found != kNoToken; i += 2)
    found = nth_child(*open.view, found, (*ordinals)[i], [](PathId) { return true; });
  if (found == kNoToken || open.locator.oetid(found) != oetid) {
    throw Error(ErrorCode::not_found,
                fmt::format("version {} of '{}' has no element with the oetid {}", version(), name(), oetid));
  }
  return Access::relative(top_, {found});
}

std::string Document::bytes(uint64_t offset, uint64_t size) const {
  DocumentView& view = *Access::document(top_).view;
  const uint64_t begin = std::min(offset, view.size().bytes());
  std::string all;
  view.stream_bytes(begin, begin + std::min(size, view.size().bytes() - begin),
                    [&](std::string_view part) { all += part; });
  return all;
}

std::string Document::dtd() const {
  const DocumentView& view = *Access::document(top_).view;
  const DocumentContext context = view.corpus().catalog().context(view.version().context, true);
  std::string text = context.internal_subset;
  for (const DocumentContext::File& file : context.dtd_files) {
    if (!text.empty() && !text.ends_with('\n')) text.push_back('\n');
    text.append(*file.text);
  }
  return text;
}

std::vector<AttachmentInfo> Document::attachments() const {
  std::vector<AttachmentInfo> infos;
  for (const Attachment& attachment : attachments_of(*Access::document(top_).view)) {
    infos.push_back({attachment.name, attachment.label, attachment.size});
  }
  return infos;
}

std::string Document::attachment(std::string_view name, std::string_view label) const {
  DocumentView& view = *Access::document(top_).view;
  std::vector<Attachment> found = attachments_of(view);
  std::erase_if(found,
                [&](const Attachment& a) { return a.name != name || (!label.empty() && a.label != label); });
  if (found.empty()) {
    throw Error(
        ErrorCode::not_found,
        fmt::format("version {} of '{}' has no attachment '{}'{}{}; `xylem get --attachments` lists them",
                    version(), this->name(), name, label.empty() ? "" : " at ", label));
  }
  if (found.size() > 1) {
    throw Error(ErrorCode::usage, fmt::format("{} elements have an attachment '{}'; give a label, such as {}",
                                              found.size(), name, found.front().label));
  }
  return view.corpus().catalog().blob(found.front().content);
}

}  // namespace xylem
