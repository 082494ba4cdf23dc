#include "pipeline/source/parsing/edit_text.h"

#include <fmt/core.h>

#include <map>

#include "formats/text/encoding.h"
#include "formats/text/transcoder.h"
#include "indexfmt/text/markup.h"
#include "pipeline/source/batch_writer.h"
#include "pipeline/source/parsing/fragmenter.h"
#include "pipeline/source/parsing/not_found.h"

namespace xylem::pipeline {
namespace {

using formats::InputError;
using StoredFile = indexfmt::DocumentContext::File;

/// Serves the files of a stored DTD. One system id may have led to several files, which then come in order.
class StoredResolver final : public formats::Resolver {
 public:
  explicit StoredResolver(const std::vector<StoredFile>& files) : files_(files) {}

  formats::Resource resolve(const formats::ExternalId& id) override {
    std::vector<size_t>& bound = bound_[id.system_id];
    const auto [known, is_new] = outcomes_.try_emplace({id.base, id.system_id}, kNone);
    for (size_t i = bound.empty() ? 0 : bound.back() + 1; is_new && i < files_.size(); ++i) {
      if (files_[i].system_id != id.system_id) continue;
      bound.push_back(i);
      break;
    }
    if (is_new && !bound.empty()) known->second = bound.back();
    if (known->second == kNone) {
      return {id.system_id, nullptr, fmt::format("\"{}\" is not stored in the index", id.system_id)};
    }
    return {fmt::format("{} (stored file {})", id.system_id, known->second + 1), files_[known->second].text};
  }

 private:
  const std::vector<StoredFile>& files_;
  std::map<std::string, std::vector<size_t>> bound_;                ///< by system id: the files given out
  std::map<std::pair<std::string, std::string>, size_t> outcomes_;  ///< by base and system id
};

char32_t code_point_of(std::string_view character) {
  char32_t value = static_cast<unsigned char>(character[0]);
  if (character.size() > 1) value &= 0x7FU >> character.size();
  for (const char c : character.substr(1)) value = value << 6 | (c & 0x3F);
  return value;
}

/// Follows markup just far enough to tell where a character reference may stand.
class ReferenceTracker {
 public:
  /// Steps over the character that `rest` begins with.
  void advance(std::string_view rest) {
    if (closing_.empty()) {
      if (rest[0] == '&') closing_ = ";";
      if (rest[0] != '<') return;
      closing_ = rest.starts_with("<!--")  ? "-->"
                 : rest.starts_with("<![") ? "]]>"
                 : rest.starts_with("<?")  ? "?>"
                                           : ">";
    } else if (closing_ == ">" && (rest[0] == '"' || rest[0] == '\'') && (quote_ == 0 || quote_ == rest[0])) {
      quote_ = quote_ == 0 ? rest[0] : '\0';
    } else if (quote_ == 0 && rest.starts_with(closing_)) {
      closing_ = {};
    }
  }

  bool allows_reference() const { return closing_.empty() || quote_ != 0; }

 private:
  std::string_view closing_;  ///< what ends the markup that is open
  char quote_ = 0;
};

}  // namespace

std::shared_ptr<const ParseContext> restore_context(indexfmt::DocumentContext stored) {
  auto context = std::make_shared<ParseContext>(ParseContext{std::move(stored)});
  if (!context->stored.doctype.empty()) {
    StoredResolver resolver(context->stored.dtd_files);
    context->dtd = std::make_shared<formats::Dtd>(
        formats::load_dtd(context->stored.doctype, {"the stored DTD", 1}, "", resolver));
  }
  return context;
}

std::string encode_content(std::string_view utf8, const ParseContext& context, const std::string& name) {
  const auto refuse = [&](const std::string& problem) {
    return InputError(InputError::Kind::malformed, {name}, problem);
  };
  if (formats::find_invalid_utf8(utf8) != kNone) throw refuse("it is not UTF-8; convert it");
  const std::string& encoding = context.stored.encoding;
  if (encoding.empty()) return std::string(utf8);
  if (formats::has_shift_state(encoding)) {
    throw refuse(
        fmt::format("a document in {} cannot be edited in place; index it again as UTF-8", encoding));
  }
  formats::Encoder encoder(encoding);
  if (auto whole = encoder.encode(utf8)) return std::move(*whole);

  std::string bytes;
  ReferenceTracker tracker;
  for (std::string_view rest = utf8; !rest.empty();) {
    const std::string_view character = rest.substr(0, formats::utf8_character_size(rest));
    tracker.advance(rest);
    auto encoded = encoder.encode(character);
    if (!encoded && tracker.allows_reference()) {
      encoded = encoder.encode(fmt::format("&#x{:X};", static_cast<uint32_t>(code_point_of(character))));
    }
    if (!encoded) {
      throw refuse(fmt::format(
          "the document is in {}, which has no `{}`; use that only in text or an attribute's value", encoding,
          character));
    }
    bytes += *encoded;
    rest.remove_prefix(character.size());
  }
  return bytes;
}

std::string decode_content(std::string_view source, const ParseContext& context) {
  return std::string(Repairer().repair(formats::decode_all(source, context.stored.encoding)));
}

Fragments parse_content(std::string_view source, const ParseContext& context,
                        const std::vector<indexfmt::DocumentContext::Pair>& namespaces,
                        const std::string& name, const formats::Warn& warn, bool stored,
                        std::shared_ptr<const Doctype>* doctype) {
  formats::MemoryStream stream(source);
  Window window;
  window.open(stream, name);
  window.set_encoding(context.stored.encoding);
  Warnings warnings(warn);
  Diagnostics diagnostics(window, warnings, stored ? Tolerance::repair : Tolerance::edit_text);
  MarkupScanner scanner;
  StoredResolver resolver(context.stored.dtd_files);
  FragmentWriter writer;

  Fragmenter fragmenter(window, scanner, diagnostics, resolver, {}, writer);
  if (doctype != nullptr && !*doctype) *doctype = std::make_shared<Doctype>(context.dtd);
  fragmenter.use(doctype != nullptr ? *doctype : std::make_shared<Doctype>(context.dtd), false);
  for (const auto& [attribute, uri] : namespaces) {
    if (indexfmt::is_namespace_declaration(attribute)) fragmenter.namespaces().declare(attribute, uri, 0);
  }
  fragmenter.read_content();
  warnings.flush();
  return writer.take();
}

}  // namespace xylem::pipeline
