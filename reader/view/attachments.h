// The files that are attached to the elements of a document.
#pragma once

#include <vector>

#include "reader/view/siblings.h"

namespace xylem::reader {

/// The files attached to a version. An attachment goes with its element, and a label is never given again, so
/// an edit need not update the stored list.
inline std::vector<indexfmt::Attachment> attachments_of(DocumentView& view) {
  std::vector<indexfmt::Attachment> attachments =
      view.corpus().catalog().attachments(view.version().attachments);
  std::erase_if(attachments, [&](const indexfmt::Attachment& attachment) {
    const std::optional<indexfmt::Label> label = indexfmt::parse_label(attachment.label);
    return !label || find_label(view, *label) == kNoToken;
  });
  return attachments;
}

}  // namespace xylem::reader
