#include "tests/fuzz/targets.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdlib>
#include <sstream>
#include <stdexcept>

#include "formats/input/archives/archive.h"
#include "formats/schema/schema.h"
#include "indexfmt/codec/hash.h"
#include "indexfmt/segment/mend.h"
#include "indexfmt/text/path_pattern.h"
#include "pipeline/source/inputs/fragment_source.h"
#include "pipeline/source/parsing/repair.h"
#include "tests/pipeline/source/collect.h"
#include "tests/support/answers.h"
#include "tests/support/test_index.h"

namespace xylem::test {
namespace {

using namespace indexfmt;

void insist(bool condition, const char* what) {
  if (!condition) throw std::logic_error(what);
}

template <class Refusal, class Work>
bool is_accepted(Work work) {
  try {
    work();
    return true;
  } catch (const Refusal&) {
    return false;
  }
}

std::filesystem::path sample_path() { return source_path("tests/format_samples/v1"); }

const Snapshot& sample() {
  static const Snapshot snapshot = Index::open(sample_path()).latest();
  return snapshot;
}

/// A short query may rightly ask for very much work.
std::function<bool()> patience() {
  return [polls = std::make_shared<std::atomic<int>>()] { return ++*polls > 2000; };
}

/// In an allocation of just its size, so that a sanitizer sees a read past its end.
reader::Mapping held(const std::string& bytes) {
  const auto copy = std::make_shared<const std::vector<char>>(bytes.begin(), bytes.end());
  return {{copy->data(), copy->size()}, copy};
}

StorePointer changed_sample(std::string_view changes) {
  static const StorePointer sound = reader::Store::open(sample_path());
  std::string bytes = encode(sound->manifest());
  bytes.resize(bytes.size() - 8);
  const size_t manifest_size = bytes.size();
  for (const auto& file : sound->files()) bytes += file->segment().body().read();
  for (; changes.size() >= 3; changes.remove_prefix(3)) {
    char& byte = bytes[load_short(changes.substr(0, 2)) % bytes.size()];
    byte = static_cast<char>(byte + changes[2]);
  }

  std::string stored = bytes.substr(0, manifest_size);
  put_fixed(stored, hash(stored), 8);
  Manifest manifest = read_manifest(stored, "manifest");
  manifest.segments.clear();
  reader::SegmentFiles files;
  size_t offset = manifest_size;
  for (const auto& file : sound->files()) {
    const SegmentLayout layout = *find_layout(file->bytes());
    const std::string body = bytes.substr(std::exchange(offset, offset + layout.body_size), layout.body_size);
    const reader::Mapping mapping = held(body + segment_tail(layout, page_checksums(body)));
    const Segment segment(file->name(), mapping.bytes);
    manifest.segments.push_back(
        {file->info().file, mapping.bytes.size(), segment.digest(), segment.coverage()});
    files.push_back(
        std::make_shared<const reader::SegmentFile>(file->name(), manifest.segments.back(), mapping));
  }
  return std::make_shared<const reader::Store>("index", read_manifest(encode(manifest), "manifest"),
                                               std::move(files));
}

bool fuzz_index(std::string_view input) {
  StorePointer store;
  if (!is_accepted<Error>([&] { store = changed_sample(input); })) return false;
  ask_everything(store);
  ask_everything(store, std::min<uint64_t>(2, store->manifest().head));
  return problems_of(store).empty();
}

bool fuzz_xpath(std::string_view input) {
  QueryOptions options;
  options.variables["v"] = 2.0;
  options.cancelled = patience();
  return is_accepted<Error>([&] {
    uint64_t items = 0;
    Results results = sample().query(input, options);
    for (const Item& item : results) {
      if (const Node* node = std::get_if<Node>(&item)) node->xml();
      ++items;
    }
    results.explain();
    results.hints();
    insist(sample().query(input, options).count() == items, "counting and reading disagree");
  });
}

bool fuzz_search(std::string_view input) {
  return is_accepted<Error>([&] {
    for (const char* in : {"", "//entry"}) {
      SearchOptions options;
      options.in = in;
      options.explain = true;
      options.cancelled = patience();
      insist(sample().search(input, options).size() == sample().count_hits(input, options),
             "hits are miscounted");
    }
  });
}

bool fuzz_patch(std::string_view input) {
  TestIndex index("inline = ['b']");
  index.add("d.xml", "<r xmlns:n='urn:n' k='1'> <a>one <b>t</b>wo</a><!--c--><n:c/><?p x?></r>");
  if (!is_accepted<Error>([&] { index.writer().patch("d.xml", input); })) return false;
  index.writer().commit();
  insist(problems_of(reader::Store::open(index.path())).empty(), "a patch leaves the index unsound");
  // This throws if the result is not well-formed.
  index.writer().add("again.xml", index.latest().document("d.xml").node().bytes());
  return true;
}

bool fuzz_schema(std::string_view input) {
  is_accepted<formats::InputError>([&] { formats::deserialize_schema(input); });
  const Scratch scratch;
  formats::Schema schema;
  if (!is_accepted<formats::InputError>(
          [&] { schema = formats::load_schema(scratch.write("schema", input), {}, {}); })) {
    return false;
  }
  insist(formats::deserialize_schema(formats::serialize(schema)) == schema,
         "a schema changes when it is stored");
  return true;
}

bool split_records(std::string_view input, bool skip_bad) {
  pipeline::SourceOptions options{{"rec"}, "@k", "", "del/k"};
  options.skip_bad = skip_bad;
  options.warn = [](const std::string&) {};
  return is_accepted<formats::InputError>([&] {
    pipeline::FragmentSource source("records.xml", std::string(input), options);
    while (const std::optional<pipeline::FragmentBatch> batch = source.next()) {
      size_t bytes = 0;
      size_t fragments = 0;
      for (const pipeline::Fragment& fragment : batch->fragments.list) bytes += fragment.source_size;
      for (const pipeline::Part& part : batch->parts) fragments += part.fragment_count;
      insist(bytes == batch->fragments.source.size() && fragments == batch->fragments.list.size(),
             "a batch does not add up");
    }
  });
}

/// The source of all documents, and their markup.
std::optional<std::pair<std::string, std::string>> read_whole(std::string_view input, bool repair) {
  Parsed parsed = parse_bytes(std::string(input), {.repair = repair});
  if (!parsed.error.empty()) return std::nullopt;
  std::pair<std::string, std::string> whole;
  for (const ParsedDocument& document : parsed.documents) {
    whole.first += document.source;
    whole.second += document.nodes;
  }
  return whole;
}

bool has_long_reference(std::string_view input) {
  for (size_t at = input.find('&'); at != std::string_view::npos; at = input.find('&', at + 1)) {
    if (std::min(input.find(';', at), input.size()) - at >= pipeline::kLongestReference) return true;
  }
  return false;
}

bool fuzz_repair(std::string_view input) {
  const auto repaired = read_whole(input, true);
  const auto plain = read_whole(input, false);
  insist(!plain || repaired == plain || has_long_reference(input), "repair changes a sound document");
  if (!repaired) return false;
  const bool may_be_container = !input.starts_with('<') || formats::identify_archive(input.substr(0, 512));
  insist(repaired->first == input || may_be_container, "repair changes the stored bytes");
  const auto is_control = [](char c) { return static_cast<unsigned char>(c) < ' ' && !is_xml_space(c); };
  insist(std::ranges::none_of(repaired->second, is_control), "a control character is left");
  return true;
}

/// The input is a record's pattern, a key and a deletion, on a line each.
bool fuzz_patterns(std::string_view input) {
  std::array<std::string, 3> lines;
  std::istringstream text{std::string(input)};
  for (std::string& line : lines) {
    std::getline(text, line);
    PathPattern::alternatives(line);  // which takes any text
  }
  const Parsed parsed = parse_bytes(
      "<s><r k='1' t='x'><a t='x'>1</a><a>2</a></r><n:r xmlns:n='u' k='2'><r k='3'/></n:r>"
      "<r k='4'><h gone=''><a>4</a></h></r><r k='5'>&</r></s>",
      {.record = {lines[0]}, .key = lines[1], .deletion = lines[2], .skip_bad = true});
  return parsed.error.empty();
}

bool fuzz_containers(std::string_view input) {
  const Parsed parsed =
      parse_bytes(std::string(input),
                  {.include = {"*"}, .limits = {.archive_expansion = 100, .dictionary_bytes = 16 << 20}});
  return parsed.error.empty();
}

bool fuzz_records(std::string_view input) {
  split_records(input, true);
  return split_records(input, false);
}

}  // namespace

const std::map<std::string_view, FuzzTarget>& fuzz_targets() {
  static const std::map<std::string_view, FuzzTarget> targets = {
      {"index", fuzz_index},   {"xpath", fuzz_xpath},       {"search", fuzz_search},
      {"patch", fuzz_patch},   {"schema", fuzz_schema},     {"records", fuzz_records},
      {"repair", fuzz_repair}, {"patterns", fuzz_patterns}, {"containers", fuzz_containers}};
  return targets;
}

}  // namespace xylem::test

/// libFuzzer's way in. XYLEM_FUZZ_TARGET names the target.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  static const char* const name = std::getenv("XYLEM_FUZZ_TARGET");
  static const xylem::test::FuzzTarget target =
      xylem::test::fuzz_targets().at(name != nullptr ? name : "index");
  target({reinterpret_cast<const char*>(data), size});
  return 0;
}
