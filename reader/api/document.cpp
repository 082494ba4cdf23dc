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
