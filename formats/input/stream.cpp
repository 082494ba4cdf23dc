#include "formats/input/stream.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cassert>
#include <cerrno>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

namespace xylem::formats {
namespace {

constexpr size_t kChunkBytes = size_t{1} << 17;
constexpr size_t kChunksAhead = 16;
constexpr int kPollMilliseconds = 50;

class ReadAhead final : public ByteStream {
 public:
  explicit ReadAhead(ByteStream& inner) : inner_(inner), thread_([this] { produce(); }) {}

  ~ReadAhead() override {
    update([&] { abandoned_ = true; });
    thread_.join();
  }

  size_t read(std::span<char> buffer) override {
    if (given_ == current_.size()) {
      std::unique_lock lock(mutex_);
      changed_.wait(lock, [&] { return !chunks_.empty() || ended_; });
      if (chunks_.empty() && failure_) std::rethrow_exception(failure_);
      if (chunks_.empty()) return 0;
      current_ = std::move(chunks_.front());
      chunks_.pop_front();
      given_ = 0;
      changed_.notify_all();
    }
    const size_t size = current_.copy(buffer.data(), buffer.size(), given_);
    given_ += size;
    return size;
  }

 private:
  template <class Change>
  void update(Change change) {
    const std::lock_guard lock(mutex_);
    change();
    changed_.notify_all();
  }

  bool wait_for_room() {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return chunks_.size() < kChunksAhead || abandoned_; });
    return !abandoned_;
  }

  void produce() {
    try {
      std::vector<char> buffer(kChunkBytes);
      while (wait_for_room()) {
        std::string chunk(buffer.data(), inner_.read(buffer));
        if (chunk.empty()) break;
        update([&] { chunks_.push_back(std::move(chunk)); });
      }
    } catch (...) {
      update([&] { failure_ = std::current_exception(); });
    }
    update([&] { ended_ = true; });
  }

  ByteStream& inner_;
  std::string current_;
  size_t given_ = 0;

  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<std::string> chunks_;
  std::exception_ptr failure_;
  bool ended_ = false;
  bool abandoned_ = false;
  std::thread thread_;  // last, as it uses all of the above
};

}  // namespace

std::string SeekableBytes::slice(uint64_t offset, size_t count) {
  std::string bytes(std::min<uint64_t>(count, size() - std::min(offset, size())), '\0');
  size_t filled = 0;
  for (size_t got = 1; got > 0 && filled < bytes.size(); filled += got)
    got = read_at(offset + filled, std::span(bytes).subspan(filled));
  bytes.resize(filled);
  return bytes;
}

size_t SeekingStream::read(std::span<char> buffer) {
  if (position_ >= end_) return 0;
  const size_t size =
      bytes_.read_at(position_, buffer.first(std::min<uint64_t>(buffer.size(), end_ - position_)));
  position_ += size;
  return size;
}

size_t MemoryStream::read_at(uint64_t offset, std::span<char> buffer) {
  return offset < all_.size() ? all_.copy(buffer.data(), buffer.size(), offset) : 0;
}

size_t MemoryStream::read(std::span<char> buffer) {
  const size_t size = rest_.copy(buffer.data(), buffer.size());
  rest_.remove_prefix(size);
  return size;
}

// A named pipe is opened without blocking, so that waiting for its writer can be interrupted too.
FileStream::FileStream(const std::filesystem::path& path, std::string name, const std::atomic<bool>& stop)
    : name_(std::move(name)),
      stop_(stop),
      descriptor_(path.native() == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                       : open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK)) {
  if (descriptor_ < 0) fail(errno);
  struct stat status {};
  is_regular_ = fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode);
  if (is_regular_) size_ = static_cast<uint64_t>(status.st_size);
  // Standard input may stand in the middle of a file, and those under /proc claim to be empty.
  can_seek_ = size_ > 0 && lseek(descriptor_, 0, SEEK_CUR) == 0;
}

FileStream::~FileStream() { close(descriptor_); }

size_t FileStream::read(std::span<char> buffer) {
  for (;;) {
    wait_until_readable();
    const ssize_t size = ::read(descriptor_, buffer.data(), buffer.size());
    if (size >= 0) {
      bytes_read_.fetch_add(static_cast<uint64_t>(size), std::memory_order_relaxed);
      return static_cast<size_t>(size);
    }
    if (errno != EINTR && errno != EAGAIN) fail(errno);
  }
}

size_t FileStream::read_at(uint64_t offset, std::span<char> buffer) {
  assert(can_seek_);
  for (;;) {
    wait_until_readable();
    const ssize_t size = pread(descriptor_, buffer.data(), buffer.size(), static_cast<off_t>(offset));
    if (size >= 0) {
      bytes_read_.store(std::min(size_, bytes_read() + static_cast<uint64_t>(size)),
                        std::memory_order_relaxed);
      return static_cast<size_t>(size);
    }
    if (errno != EINTR) fail(errno);
  }
}

void FileStream::wait_until_readable() const {
  pollfd request{descriptor_, POLLIN, 0};
  do {
    if (stop_.load(std::memory_order_relaxed)) throw Interrupted();
  } while (!is_regular_ && poll(&request, 1, kPollMilliseconds) <= 0);
}

void FileStream::fail(int error) const {
  throw InputError(
      InputError::Kind::io, {name_},
      "cannot be read: " + std::generic_category().message(error) + "; check the path and its permissions");
}

PeekStream::PeekStream(ByteStream& inner) : inner_(inner), head_(kHeadBytes, '\0') {
  size_t filled = 0;
  for (size_t size = 1; size > 0 && filled < kHeadBytes; filled += size) {
    size = inner_.read(std::span(head_).subspan(filled));
  }
  head_.resize(filled);
}

size_t PeekStream::read(std::span<char> buffer) {
  if (given_ == head_.size()) return head_.size() < kHeadBytes ? 0 : inner_.read(buffer);
  const size_t size = head_.copy(buffer.data(), buffer.size(), given_);
  given_ += size;
  return size;
}

std::unique_ptr<ByteStream> read_ahead(ByteStream& inner) { return std::make_unique<ReadAhead>(inner); }

void drain(ByteStream& stream, uint64_t limit) {
  std::vector<char> buffer(kChunkBytes);
  while (limit > 0) {
    const size_t size = stream.read(std::span(buffer).first(std::min<uint64_t>(limit, buffer.size())));
    if (size == 0) return;
    limit -= size;
  }
}

}  // namespace xylem::formats
