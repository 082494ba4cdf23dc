// What code that was compiled on Debian 12 expects of glibc, and glibc 2.17 lacks. See portable.cmake.
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)

/// With 0, reference counts are always atomic.
char __libc_single_threaded = 0;

/// Debian's archives take `stderr` for a variable of the module that they end in, which a shared library's is
/// not.
extern FILE* __real_stderr;
FILE* __wrap_stderr;
__attribute__((constructor(101))) static void copy_stderr(void) { __wrap_stderr = __real_stderr; }

pid_t gettid(void) { return (pid_t)syscall(SYS_gettid); }

/// Expat salts its hash tables with this.
void arc4random_buf(void* buffer, size_t size) {
  if (syscall(SYS_getrandom, buffer, size, 0) == (long)size) return;
  const int device = open("/dev/urandom", O_RDONLY | O_CLOEXEC);  // before Linux 3.17
  if (device < 0 || read(device, buffer, size) != (ssize_t)size) {
    fputs("xylem: the system gives no random numbers; make /dev/urandom readable\n", __real_stderr);
    _exit(1);
  }
  close(device);
}

/// Behind every std::condition_variable::wait_for. The old call takes its deadline by the wall clock.
int pthread_cond_clockwait(pthread_cond_t* condition, pthread_mutex_t* mutex, clockid_t clock,
                           const struct timespec* deadline) {
  const long second = 1000000000;
  struct timespec now;
  struct timespec wall;
  if (clock_gettime(clock, &now) != 0 || clock_gettime(CLOCK_REALTIME, &wall) != 0) return EINVAL;
  const long nanoseconds = wall.tv_nsec + deadline->tv_nsec - now.tv_nsec + second;
  wall.tv_sec += deadline->tv_sec - now.tv_sec + nanoseconds / second - 1;
  wall.tv_nsec = nanoseconds % second;
  return pthread_cond_timedwait(condition, mutex, &wall);
}

// NOLINTEND(readability-inconsistent-declaration-parameter-name)
