// The way of a file through this folder, each step knowing only the next:
//
//   FragmentSource            threads, and delivery in input order (OrderedQueue)
//   formats::unpack   decompression and archives
//   read_documents    the top level of a file: prolog, root, further documents, going on after errors
//   Window            the bytes in view, as they came and as UTF-8
//   MarkupScanner         Expat: where the markup lies
//   Fragmenter        text, entities, attribute defaults, namespaces, limits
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

/// A compressed file of this size is worth a thread for its decompression.
constexpr uint64_t kLargeFileBytes = uint64_t{1} << 20;

/// How far to read on after bad XML, to see whether damage to its container is the cause.
constexpr uint64_t kDamageSearchBytes = uint64_t{32} << 20;

void merge(SourceReport file, SourceReport& total) {
  std::ranges::move(file.skipped, std::back_inserter(total.skipped));
  total.members_passed_over += file.members_passed_over;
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

  /// `bytes` stands in for the file, if given.
  void parse(const std::optional<std::string>& bytes, bool has_spare_thread, const std::atomic<bool>& stop) {
    try {
      if (bytes) {
        formats::MemoryStream stream(*bytes);
        unpack(stream, file_.name, "", false);
      } else {
        const bool is_standard_input = file_.path.native() == "-";
        const std::string location = is_standard_input ? "standard input" : file_.path.native();
        stream_.emplace(file_.path, location, stop);
        unpack(*stream_, location, is_standard_input ? "" : location,
               has_spare_thread && stream_->size() >= kLargeFileBytes);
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
              bool on_own_thread) {
    const formats::UnpackOptions options{
        formats::NameFilter::for_members(setup_.options.include), setup_.options.limits.archive_expansion,
        [this] { return std::max(file_.size, bytes_read()); }, on_own_thread};
    report_.members_passed_over = formats::unpack(
        stream, location, options, [&](const formats::Content& content) { read(content, base); });
  }

  void read(const formats::Content& content, const std::string& base) {
    const std::string name(content.member.empty() ? file_.name
                                                  : formats::without_compression_suffix(content.member));
    // A pipe may never end.
    const bool can_look_for_damage = file_.size > 0 && (content.is_compressed || !content.member.empty());
    try {
      read_documents({content.bytes, name, content.location, base}, setup_, kit_, writer_, report_);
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
  uint64_t bytes_reported_ = 0;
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
        const bool has_spare_thread = files_.size() - *number < setup_.options.threads;
        FileJob(files_[*number], *number, setup_, *kit, queue_).parse(bytes_, has_spare_thread, stopped_);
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
