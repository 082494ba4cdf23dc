// The one way to read a document. A view numbers the tokens, bytes and words of one version from 0, and hides
// whether they lie on the tape in one piece or in thousands.
//
// No token points to another; the tree is read from their levels. Both tags of an element have its level, and
// all between them lies deeper. So the end of an element is the first token after its start that is no
// deeper, and a node's parent is the last token before it that is shallower. A search scans the nearest
// blocks, then passes over each piece whose least level is too deep. Within a piece it uses the segment's
// depth tree, in which a leaf has the least level of a block and any other node the least of its children's.
// A subtree whose least level is too deep cannot hold the token, so the search climbs to the first that can
// and descends into it, in logarithmic time.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "indexfmt/catalog/piece_table.h"
#include "indexfmt/catalog/records.h"
#include "reader/storage/tape_reader.h"

namespace xylem::reader {

class Corpus;
struct MemberTable;

/// The number of a token within its view. A node is known by its first token; the document node's is 0.
using TokenIndex = uint64_t;
inline constexpr TokenIndex kNoToken = UINT64_MAX;

/// Made by Corpus, which it keeps alive and whose thread it belongs to. Steps near the last one are cheapest.
/// A returned string_view is valid until the next read of bytes through any view of the corpus.
class DocumentView : public std::enable_shared_from_this<DocumentView> {
 public:
  DocumentView(std::shared_ptr<Corpus> corpus, DocumentId id, const indexfmt::Version& version,
               indexfmt::Pieces pieces);

  Corpus& corpus() const { return *corpus_; }
  DocumentId id() const { return id_; }
  const indexfmt::Version& version() const { return version_; }

  /// Differs between any two views of a corpus.
  uint64_t serial() const { return serial_; }

  const Offsets& size() const { return starts_.back(); }
  TokenIndex token_count() const { return size().tokens(); }

  Token token(TokenIndex i) { return focus(i).token(i + to_block_); }
  Level level(TokenIndex i) { return focus(i).levels()[i + to_block_]; }

  /// The offset in a lane before token `i`, which may be `token_count()`. The words of an element or a text
  /// node `n` are those from `offset(lane, n)` to `offset(lane, words_end(n))`.
  uint64_t offset(Lane lane, TokenIndex i) {
    if (i == 0 || i == token_count()) return i == 0 ? 0 : size()[lane];
    const uint64_t on_tape = focus(i).offset(lane, i + to_block_);
    return on_tape + shift_[lane];
  }
  Offsets offsets(TokenIndex i);
  TokenIndex words_end(TokenIndex node) {
    return token(node).kind == TokenKind::start ? end_of(node) : node + 1;
  }

  /// The token that holds a position of a lane.
  TokenIndex token_holding(Lane lane, uint64_t position);

  /// The element whose own word stands at a position of a lane of words, and that element's path.
  TokenIndex owner_of(Lane lane, uint64_t position);
  PathId owner_path_of(Lane lane, uint64_t position);

  /// The end token of a start token, and the reverse.
  TokenIndex end_of(TokenIndex start);
  TokenIndex start_of(TokenIndex end);

  /// The last token of a node.
  TokenIndex last_of(TokenIndex node) { return token(node).kind == TokenKind::start ? end_of(node) : node; }

  /// These give kNoToken where there is none. Gaps are not nodes, and are passed over.
  TokenIndex parent(TokenIndex i);
  TokenIndex first_child(TokenIndex node);
  TokenIndex last_child(TokenIndex node);
  TokenIndex next_sibling(TokenIndex node) { return node == 0 ? kNoToken : node_from(last_of(node) + 1); }
  TokenIndex previous_sibling(TokenIndex node) { return node == 0 ? kNoToken : node_before(node); }

  /// The start of the element on `level` that token `i`, which is no less deep, lies in or is a tag of.
  TokenIndex ancestor_on(Level level, TokenIndex i);

  TokenIndex root();

  /// The first token from `begin` on, or the last before `end`, that is no deeper than `level`.
  TokenIndex first_reaching(TokenIndex begin, Level level);
  TokenIndex last_reaching(TokenIndex end, Level level);

  /// An element's own label step.
  indexfmt::Step step(TokenIndex element) { return focus(element).step(element + to_block_); }

  /// A token as UTF-8 that indexfmt/text/markup.h can read. Not for ends and gaps.
  std::string_view markup(TokenIndex i);

  std::string_view source(TokenIndex i);
  std::string_view aside(TokenIndex i);

  /// The stored bytes from one offset of Lane::bytes to another.
  void stream_bytes(uint64_t begin, uint64_t end, const ByteSink& sink);

  /// Lets go of the block of tokens that was read last, for a view that is put aside.
  void release_window() {
    window_size_ = 0;
    block_.reset();
    member_table_.reset();
  }

  std::shared_ptr<MemberTable>& member_table() { return member_table_; }

  // For those who map tape positions into the view, or splice it.
  std::span<const indexfmt::Piece> pieces() const { return pieces_; }
  const Offsets& piece_start(size_t piece) const { return starts_[piece]; }
  size_t piece_holding(Lane lane, uint64_t position) const;

  /// Long pieces in view order, and short ones in tape order.
  struct PieceOrder {
    std::vector<uint32_t> long_pieces;
    std::vector<uint32_t> short_pieces;
  };
  const PieceOrder& piece_order();

 private:
  /// Moves the window over token `i`, which is then token `i + to_block_` of the result.
  const indexfmt::TokenBlock& focus(TokenIndex i) {
    if (i - window_begin_ >= window_size_) [[unlikely]] {
      move_window(i);
    }
    return *block_;
  }
  void move_window(TokenIndex i);
  TokenIndex node_from(TokenIndex i);
  TokenIndex node_before(TokenIndex end);

  std::shared_ptr<Corpus> corpus_;
  TapeReader& tape_;
  DocumentId id_;
  indexfmt::Version version_;
  uint64_t serial_;
  indexfmt::Pieces pieces_;
  std::vector<Offsets> starts_;  // of each piece, and then the size
  std::optional<PieceOrder> piece_order_;
  std::shared_ptr<MemberTable> member_table_;

  // The window: the tokens of the view that one piece has in one block.
  std::shared_ptr<const indexfmt::TokenBlock> block_;
  size_t piece_ = 0;
  TokenIndex window_begin_ = 0;
  uint64_t window_size_ = 0;
  uint64_t to_block_ = 0;  // modulo 2^64
  Offsets shift_;          // from the tape to the view, likewise
};

using ViewPointer = std::shared_ptr<DocumentView>;

}  // namespace xylem::reader
