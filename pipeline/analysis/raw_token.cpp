#include "pipeline/analysis/raw_token.h"

#include "reader/view/corpus.h"

namespace xylem::pipeline {

using namespace indexfmt;

namespace {

constexpr uint64_t kResidentBytes = uint64_t{16} << 20;

}  // namespace

const RawToken& ViewTokens::at(uint64_t i) {
  current_.token = view_.token(i);
  current_.token.exact = false;
  current_.step = current_.token.is_element() ? view_.step(i) : Step();
  if (!paths_.empty()) current_.token.path = paths_[raw(current_.token.path)];
  current_.aside = aside_ = view_.aside(i);
  current_.source = view_.source(i);
  bytes_read_ += current_.source.size();
  if (bytes_read_ > kResidentBytes) {
    view_.corpus().store().release_pages();
    bytes_read_ = 0;
  }
  return current_;
}

const RawToken& TokenBuffer::at(uint64_t i) {
  const Item item = items_[i];
  const char* bytes = bytes_.at(item.offset);
  current_.token = item.token;
  current_.source = {bytes, item.source_size};
  current_.aside = {bytes + item.source_size, item.aside_size};
  current_.step.whole = item.whole_step;
  const auto fraction = fractions_.empty() ? fractions_.end() : fractions_.find(i);
  current_.step.fraction = fraction != fractions_.end() ? fraction->second : std::string_view();
  return current_;
}

void TokenBuffer::push_back(const RawToken& token) {
  items_.push_back({token.token, static_cast<uint32_t>(token.source.size()),
                    static_cast<uint32_t>(token.aside.size()), bytes_.size(), token.step.whole});
  bytes_.append(token.source.data(), token.source.size());
  bytes_.append(token.aside.data(), token.aside.size());
  if (!token.step.fraction.empty()) fractions_[size() - 1] = token.step.fraction;
}

void TokenBuffer::set_step(uint64_t i, const Step& step) {
  items_[i].whole_step = step.whole;
  if (step.fraction.empty()) {
    fractions_.erase(i);
  } else {
    fractions_[i] = step.fraction;
  }
}

void TokenBuffer::clear() {
  items_.clear();
  bytes_.clear();
  if (!fractions_.empty()) fractions_.clear();
}

}  // namespace xylem::pipeline
