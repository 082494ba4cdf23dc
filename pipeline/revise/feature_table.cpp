#include "pipeline/revise/feature_table.h"

#include <algorithm>
#include <bit>
#include <cassert>

#include "indexfmt/codec/hash.h"
#include "indexfmt/text/markup.h"

namespace xylem::pipeline {

using namespace indexfmt;

namespace {

/// Of an element's content the smallest hashes are kept, which are the same sample in both revisions.
constexpr size_t kSampleSize = 128;

/// An element is read again for each ancestor that changed, so only this much of one is read.
constexpr uint64_t kReadTokens = 4096;
constexpr size_t kReadFeatures = 16384;

uint64_t attribute_hash(const AttributeScanner& attribute) {
  return hash(attribute.raw_value(), hash(attribute.name()));
}

void add_word_hashes(std::string_view text, std::vector<uint64_t>& out) {
  uint64_t before_last = 0;
  uint64_t last = 0;
  for (text = trim_space(text); !text.empty() && out.size() < kReadFeatures;) {
    const auto size = static_cast<size_t>(std::ranges::find_if(text, is_xml_space) - text.begin());
    const uint64_t word = hash(text.substr(0, size));
    out.push_back(word);
    if (before_last != 0) out.push_back(word ^ std::rotl(last, 21) ^ std::rotl(before_last, 42));
    before_last = std::exchange(last, word);
    text = trim_space(text.substr(size));
  }
}

void sample_content(HashedTree& tree, uint64_t element, std::vector<uint64_t>& out) {
  out.clear();
  const uint64_t end = tree.last_of(element);
  uint64_t i = element + 1;
  for (; i < std::min(end, element + kReadTokens) && out.size() < kReadFeatures; ++i) {
    const RawToken& token = tree.at(i);
    if (token.token.kind == TokenKind::start) {
      for (AttributeScanner scanner(token.markup()); scanner.next();) out.push_back(attribute_hash(scanner));
    } else if (token.token.kind != TokenKind::end) {
      add_word_hashes(token.markup(), out);
    }
  }
  std::ranges::sort(out);
  out.erase(std::unique(out.begin(), out.end()), out.end());
  out.resize(std::min(out.size(), kSampleSize));
  if (i == end) return;
  // Much may have been added at the front of a large element, so its children speak for the rest.
  const auto first_child = static_cast<std::ptrdiff_t>(out.size());
  tree.for_each_child_element(element, [&](uint64_t child) { out.push_back(tree.hash_of(child)); });
  std::sort(out.begin() + first_child, out.end());
  out.erase(std::unique(out.begin() + first_child, out.end()), out.end());
  out.resize(std::min(out.size(), 2 * kSampleSize));
}

}  // namespace

FeatureTable::FeatureTable(size_t first_new, const SpillPlace& place)
    : first_new_(first_new), place_(place), features_(place), ends_(place) {}

void FeatureTable::add(size_t number, HashedTree& tree, uint64_t element) {
  assert(number >= ends_.size());
  while (ends_.size() < number) ends_.push_back(features_.size());
  const size_t begin = features_.size();
  for (AttributeScanner scanner(tree.at(element).markup()); scanner.next();)
    features_.push_back({~attribute_hash(scanner), 0, true});
  sample_content(tree, element, sample_);
  for (const uint64_t feature : sample_) features_.push_back({feature, 0, false});
  std::ranges::sort(features_.span().subspan(begin), {}, &Feature::hash);
  ends_.push_back(features_.size());
}

std::span<const FeatureTable::Feature> FeatureTable::features_of(size_t number) const {
  const uint64_t begin = number == 0 ? 0 : ends_[number - 1];
  return features_.span().subspan(begin, ends_[number] - begin);
}

void FeatureTable::weigh(SpillArray<Vote>& votes) {
  struct Holder {
    uint64_t hash;
    uint32_t element;
    uint32_t from_end;  // of the element's features
  };
  SpillArray<Holder> holders(place_);
  for (size_t element = 0, i = 0; element < ends_.size(); ++element) {
    for (const uint64_t end = ends_[element]; i < end; ++i)
      holders.push_back({features_[i].hash, static_cast<uint32_t>(element), static_cast<uint32_t>(end - i)});
  }
  std::ranges::sort(holders.span(), {}, &Holder::hash);
  for (size_t begin = 0, end = 0; begin < holders.size(); begin = end) {
    size_t old_ones = 0;
    for (; end < holders.size() && holders[end].hash == holders[begin].hash; ++end)
      old_ones += static_cast<size_t>(holders[end].element < first_new_);
    const size_t most = std::max(old_ones, end - begin - old_ones);
    const float weight = 1 / (static_cast<float>(most) * static_cast<float>(most));
    for (size_t i = begin; i < end; ++i)
      features_[ends_[holders[i].element] - holders[i].from_end].weight = weight;
    if (most > 1 || end - begin < 2) continue;
    const auto [old_one, new_one] = std::minmax(holders[begin].element, holders[begin + 1].element);
    votes.push_back({old_one, new_one});
  }
}

void FeatureTable::find_pairs(const std::function<void(size_t, size_t, size_t)>& visit) {
  struct Favourite {
    uint32_t element = 0;
    uint32_t votes = 0;
    bool is_tied = true;

    void consider(uint32_t candidate, uint32_t count) {
      if (count >= votes) *this = {candidate, count, count == votes};
    }
  };
  SpillArray<Vote> votes(place_);
  weigh(votes);
  std::ranges::sort(votes.span());
  SpillArray<Favourite> favourites(place_);
  while (favourites.size() < ends_.size()) favourites.push_back({});
  for (size_t begin = 0, end = 0; begin < votes.size(); begin = end) {
    const Vote vote = votes[begin];
    while (end < votes.size() && votes[end] == vote) ++end;
    favourites[vote.old_one].consider(vote.new_one, static_cast<uint32_t>(end - begin));
    favourites[vote.new_one].consider(vote.old_one, static_cast<uint32_t>(end - begin));
  }
  for (size_t old_one = 0; old_one < std::min(first_new_, favourites.size()); ++old_one) {
    const Favourite ours = favourites[old_one];
    const Favourite theirs = favourites[ours.element];
    if (!ours.is_tied && !theirs.is_tied && theirs.element == old_one)
      visit(old_one, ours.element, ours.votes);
  }
}

Likeness FeatureTable::likeness(size_t old_one, size_t new_one) const {
  Likeness likeness;
  double shared = 0;
  double all = 0;
  const auto look_up = [&](std::span<const Feature> ours, std::span<const Feature> theirs) {
    size_t other_words = 0;
    auto other = theirs.begin();
    for (const Feature& feature : ours) {
      while (other != theirs.end() && other->hash < feature.hash) ++other;
      all += feature.weight;
      if (other != theirs.end() && other->hash == feature.hash) {
        shared += feature.weight;
      } else if (feature.is_attribute) {
        likeness.has_own_attribute |= feature.weight == 1;
      } else {
        ++other_words;
      }
    }
    likeness.other_words = std::max(likeness.other_words, other_words);
  };
  look_up(features_of(old_one), features_of(new_one));
  look_up(features_of(new_one), features_of(old_one));
  if (all > 0) likeness.overlap = shared / all;
  return likeness;
}

}  // namespace xylem::pipeline
