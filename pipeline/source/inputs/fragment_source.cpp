// The way of a file through this folder, each step knowing only the next:
//
//   FragmentSource    threads, and delivery in input order (OrderedQueue)
//   formats::unpack   decompression and archives
//   read_documents    the top level of a file: prolog, root, further documents, going on after errors
//   Window            the bytes in view, as they came and as UTF-8
//   MarkupScanner     Expat: where the markup lies; in a large file, on several threads (ScanAhead)
//   Fragmenter        text, entities, attribute defaults, namespaces, repairs, limits
//   Splitter          whole documents, or records and their keys
//   BatchWriter       parts and batches
#include "pipeline/source/inputs/fragment_source.h"

#include <algorithm>
#include <atomic>
#include <iterator>
#include <thread>
#include <utility>

#include "formats/input/unpack.h"
#include "pipeline/runtime/workers.h"
#include "pipeline/source/inputs/document_reader.h"
#include "pipeline/source/inputs/ordered_queue.h"

namespace xylem::pipeline {
namespace {

using formats::InputError;

/// A compressed file of this size is worth threads for its decompression.
constexpr uint64_t kLargeFileBytes = uint64_t{1} << 20;

/// One parser keeps about so many threads busy, itself included.
constexpr unsigned kThreadsForOneParser = 3;

/// How far to read on after bad XML, to see whether damage to its container is the cause.
constexpr uint64_t kDamageSearchBytes = uint64_t{32} << 20;

void merge(SourceReport file, SourceReport& total) {
  std::ranges::move(file.skipped, std::back_inserter(total.skipped));
  std::ranges::move(file.files_without_records, std::back_inserter(total.files_without_records));
  total.members_passed_over += file.members_passed_over;
  total.repairs += file.repairs;
  total.bytes_outside_records += file.bytes_outside_records;
  if (total.root_name.empty()) {
    total.root_name = std::move(file.root_name);
    total.root_namespace = std::move(file.root_namespace);
  }
}

/// Parses one input file into the queue.
class FileJob {
 public:
  FileJob(const InputFile& file, size_t number, ParserSetup& setup, ParserKit& kit, OrderedQueue& queue)
      : file_(file),
        number_(number),
        setup_(setup),
        kit_(kit),
        queue_(queue),
        writer_([this](FragmentBatch batch) { deliver(std::move(batch)); }, file.size) {}

  /// `bytes` stands in for the file, if given. `threads` may work on it.
  void parse(const std::optional<std::string>& bytes, unsigned threads, const std::atomic<bool>& stop) {
    helpers_ = threads > kThreadsForOneParser ? threads - kThreadsForOneParser : 0;
    try {
      if (bytes) {
        formats::MemoryStream stream(*bytes);
        unpack(stream, file_.name, "", 1);
      } else {
        const bool is_standard_input = file_.path.native() == "-";
        const std::string location = is_standard_input ? "standard input" : file_.path.native();
        stream_.emplace(file_.path, location, stop);
        unpack(*stream_, location, is_standard_input ? "" : location,
               stream_->size() >= kLargeFileBytes ? threads : 1);
      }
    } catch (const InputError& error) {
      if (!setup_.options.skip_bad) throw;
      report_.skipped.emplace_back(error.what());
      writer_.abandon();
    }
    writer_.finish();
  }

 private:
  uint64_t bytes_read() const { return stream_ ? stream_->bytes_read() : file_.size; }

  void unpack(formats::ByteStream& stream, const std::string& location, const std::string& base,
              unsigned threads) {
    const SourceOptions& given = setup_.options;
    const formats::UnpackOptions options{
        .members = formats::NameFilter::for_members(given.include),
        .expansion = given.limits.archive_expansion,
        .packed_size = [this] { return std::max(file_.size, bytes_read()); },
        .threads = threads,
        .archives = {given.limits.dictionary_bytes, given.spool_folder, setup_.forced_encoding.value_or("")},
        .warn =
            [this](const std::string& message) {
              setup_.warnings.add("archive", "", [&] { return message; });
            }};
    report_.members_passed_over = formats::unpack(
        stream, location, options, [&](const formats::Content& content) { read(content, base); });
  }

  std::string name_of(const formats::Content& content) const {
    if (content.member.empty()) return file_.name;
    const std::string path(formats::without_compression_suffix(content.member));
    return setup_.options.archive_names ? file_.name + '/' + path : path.substr(content.own_path_begin);
  }

  void read(const formats::Content& content, const std::string& base) {
    const std::string name = name_of(content);
    if (!content.member.empty()) members_.push_back(name);
    // A pipe may never end.
    const bool can_look_for_damage = file_.size > 0 && (content.is_compressed || !content.member.empty());
    try {
      read_documents({content.bytes, name, content.location, base, helpers_}, setup_, kit_, writer_, report_);
    } catch (const InputError&) {
      if (can_look_for_damage && !kit_.window.is_broken()) {
        kit_.window.throw_if_damaged();
        formats::drain(content.bytes, kDamageSearchBytes);
      }
      throw;
    }
  }

  void deliver(FragmentBatch batch) {
    const uint64_t position = batch.ends_file ? std::max(file_.size, bytes_read()) : bytes_read();
    batch.file = number_;
    batch.members = std::exchange(members_, {});
    batch.bytes_read = position - std::exchange(bytes_reported_, position);
    OrderedQueue::Item item{std::move(batch)};
    if (item.batch.ends_file) item.report = std::move(report_);
    if (!queue_.push(number_, std::move(item))) throw formats::Interrupted();
  }

  const InputFile& file_;
  size_t number_;
  ParserSetup& setup_;
  ParserKit& kit_;
  OrderedQueue& queue_;
  BatchWriter writer_;
  SourceReport report_;
  std::optional<formats::FileStream> stream_;
  std::vector<std::string> members_;  ///< since the last batch
  uint64_t bytes_reported_ = 0;
  unsigned helpers_ = 0;
};

}  // namespace

class FragmentSource::Impl {
 public:
  Impl(InputList inputs, std::optional<std::string> bytes, SourceOptions options)
      : files_(std::move(inputs.files)),
        bytes_(std::move(bytes)),
        setup_(std::move(options), std::move(inputs.folders)),
        queue_(files_.size(), setup_.options.buffer_bytes) {}

  ~Impl() {
    stop();
    for (std::thread& worker : workers_) worker.join();
  }

  void start() {
    const size_t count = std::min<size_t>(std::max(setup_.options.threads, 1U), files_.size());
    while (workers_.size() < count) workers_.emplace_back([this] { work(); });
  }

  std::optional<FragmentBatch> next() {
    auto item = queue_.pop();
    if (!item || item->failure) setup_.warnings.flush();
    if (!item) return std::nullopt;
    if (item->failure) {
      stop();
      std::rethrow_exception(item->failure);
    }
    if (item->batch.ends_file) merge(std::move(item->report), report_);
    return std::move(item->batch);
  }

  const SourceReport& report() const { return report_; }

 private:
  void stop() {
    stopped_ = true;
    queue_.close();
  }

  void work() {
    give_way();
    std::optional<ParserKit> kit;
    while (const auto number = queue_.claim()) {
      try {
        if (!kit) kit.emplace();
        // The last files of a run share the threads that have no file left to take.
        const size_t files_left = files_.size() - *number;
        const auto threads = static_cast<unsigned>((setup_.options.threads + files_left - 1) / files_left);
        FileJob(files_[*number], *number, setup_, *kit, queue_).parse(bytes_, threads, stopped_);
      } catch (...) {
        queue_.push(*number, {.failure = std::current_exception()});
      }
    }
  }

  const std::vector<InputFile> files_;
  const std::optional<std::string> bytes_;
  ParserSetup setup_;
  OrderedQueue queue_;
  SourceReport report_;
  std::atomic<bool> stopped_ = false;
  std::vector<std::thread> workers_;
};

FragmentSource::FragmentSource(InputList inputs, SourceOptions options)
    : impl_(std::make_unique<Impl>(std::move(inputs), std::nullopt, std::move(options))) {
  impl_->start();
}

FragmentSource::FragmentSource(std::string name, std::string bytes, SourceOptions options) {
  InputList inputs{{{"", std::move(name), bytes.size()}}};
  impl_ = std::make_unique<Impl>(std::move(inputs), std::move(bytes), std::move(options));
  impl_->start();
}

FragmentSource::~FragmentSource() = default;

std::optional<FragmentBatch> FragmentSource::next() { return impl_->next(); }

const SourceReport& FragmentSource::report() const { return impl_->report(); }

}  // namespace xylem::pipeline
