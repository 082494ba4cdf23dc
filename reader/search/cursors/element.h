// An element as ranking sees it: a path, and a range in each lane.
#pragma once

#include <array>

#include "reader/view/corpus.h"

namespace xylem::reader::search {

inline constexpr std::array kWordLanes = {Lane::words, Lane::attribute_words};

/// An element of a view, and the stretch that it takes of each lane but that of bytes.
struct Element {
  PathId path{};
  Offsets begin;
  Offsets end;

  static Element between(DocumentView& view, PathId path, TokenIndex start, TokenIndex end) {
    const auto place = [&](TokenIndex token) {
      Offsets offsets;
      offsets[Lane::tokens] = token;
      for (const Lane lane : {Lane::words, Lane::attribute_words, Lane::exact_words}) {
        offsets[lane] = view.offset(lane, token);
      }
      return offsets;
    };
    return {path, place(start), place(end)};
  }

  static Element at(DocumentView& view, TokenIndex start) {
    const PathId path = view.token(start).path;
    return between(view, path, start, view.end_of(start));
  }

  /// The root, without reading a token. It starts where the document does.
  static Element root(const DocumentView& view, PathId path) { return {path, {}, view.size()}; }

  TokenIndex start() const { return begin.tokens(); }
  uint64_t length() const { return (end - begin).scored_words(); }
};

}  // namespace xylem::reader::search
