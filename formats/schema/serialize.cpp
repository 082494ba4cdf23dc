// The stored form of a schema. Indexes keep it, so a change needs a new version. Numbers are LEB128.
//
//     schema    = version(1) matches_local_names count element*
//     element   = string(name) content global string(data_type) count child* count attribute*
//     child     = type least (most + 1, or 0 for unbounded)
//     attribute = string(name) string(data_type) required
//     string    = 0 size bytes     at its first use
//               | n                for the n-th distinct string
#include <unordered_map>

#include "formats/schema/schema.h"

namespace xylem::formats {
namespace {

constexpr uint64_t kVersion = 1;

/// Repeated strings may take no more than this when they are spelled out again.
constexpr uint64_t kMaxStringBytes = 256 << 20;

class Encoder {
 public:
  void number(uint64_t value) {
    for (; value >= 0x80; value >>= 7) bytes_ += static_cast<char>(value | 0x80);
    bytes_ += static_cast<char>(value);
  }

  void string(std::string_view text) {
    const auto [entry, is_new] = numbers_.emplace(text, numbers_.size() + 1);
    number(is_new ? 0 : entry->second);
    if (!is_new) return;
    number(text.size());
    bytes_ += text;
  }

  std::string take() { return std::move(bytes_); }

 private:
  std::string bytes_;
  std::unordered_map<std::string_view, uint64_t> numbers_;
};

class Decoder {
 public:
  explicit Decoder(std::string_view bytes) : rest_(bytes) {}

  static void require(bool sound) {
    if (!sound) throw InputError(InputError::Kind::malformed, {}, "the stored schema is damaged");
  }

  uint32_t number(uint64_t most = UINT32_MAX) {
    uint64_t value = 0;
    for (int shift = 0;; shift += 7) {
      require(!rest_.empty() && shift < 35);
      const auto byte = static_cast<unsigned char>(rest_.front());
      rest_.remove_prefix(1);
      value |= uint64_t{byte & 0x7FU} << shift;
      if (byte < 0x80) break;
    }
    require(value <= most && value <= UINT32_MAX);
    return static_cast<uint32_t>(value);
  }

  bool flag() { return number(1) == 1; }

  /// The number of items that follow, each of which takes at least `item_size` bytes.
  uint32_t count(size_t item_size) {
    const uint32_t items = number();
    require(items <= rest_.size() / item_size);
    return items;
  }

  std::string_view string() {
    const uint32_t earlier = number(strings_.size());
    if (earlier == 0) {
      const size_t size = count(1);
      strings_.push_back(rest_.substr(0, size));
      rest_.remove_prefix(size);
    }
    const std::string_view text = earlier == 0 ? strings_.back() : strings_[earlier - 1];
    string_bytes_ += text.size();
    require(string_bytes_ <= kMaxStringBytes);
    return text;
  }

  bool at_end() const { return rest_.empty(); }

 private:
  std::string_view rest_;
  std::vector<std::string_view> strings_;
  uint64_t string_bytes_ = 0;
};

void decode_element(Decoder& in, size_t types, Schema::Element& element) {
  using Content = Schema::Element::Content;
  element.name = in.string();
  Decoder::require(!element.name.empty());
  element.content = static_cast<Content>(in.number(static_cast<uint64_t>(Content::any)));
  element.global = in.flag();
  element.data_type = in.string();
  element.children.resize(in.count(3));
  for (Schema::Child& child : element.children) {
    child.type = in.number(types - 1);
    child.least = in.number();
    child.most = in.number() - 1;
  }
  element.attributes.resize(in.count(3));
  for (Schema::Attribute& attribute : element.attributes) {
    attribute.name = in.string();
    attribute.data_type = in.string();
    attribute.required = in.flag();
  }
}

}  // namespace

std::string serialize(const Schema& schema) {
  Encoder out;
  out.number(kVersion);
  out.number(schema.matches_local_names ? 1 : 0);
  out.number(schema.elements.size());
  for (const Schema::Element& element : schema.elements) {
    out.string(element.name);
    out.number(static_cast<uint64_t>(element.content));
    out.number(element.global ? 1 : 0);
    out.string(element.data_type);
    out.number(element.children.size());
    for (const Schema::Child& child : element.children) {
      out.number(child.type);
      out.number(child.least);
      out.number(child.most == Schema::kUnbounded ? 0 : child.most + 1);
    }
    out.number(element.attributes.size());
    for (const Schema::Attribute& attribute : element.attributes) {
      out.string(attribute.name);
      out.string(attribute.data_type);
      out.number(attribute.required ? 1 : 0);
    }
  }
  return out.take();
}

Schema deserialize_schema(std::string_view bytes) {
  Decoder in(bytes);
  if (in.number() != kVersion) {
    throw InputError(InputError::Kind::malformed, {}, "the stored schema is damaged, or of a later release");
  }
  Schema schema;
  schema.matches_local_names = in.flag();
  schema.elements.resize(in.count(6));
  for (Schema::Element& element : schema.elements) decode_element(in, schema.elements.size(), element);
  Decoder::require(in.at_end());
  return schema;
}

}  // namespace xylem::formats
