#include "core/formats/file_lock.h"

#include <fcntl.h>
#include <sys/stat.h>

#include <cerrno>
#include <cstdlib>
#include <system_error>
#include <utility>

#ifdef _WIN32
#include <io.h>
#include <share.h>
#else
#include <sys/file.h>
#include <unistd.h>
#endif

#include "core/base/error.h"

namespace aberration {
namespace {

[[noreturn]] void refuse_lock() {
  throw Error("file", "No file can be made there: " +
                          std::generic_category().message(errno) + ".");
}

#ifdef _WIN32

// ERROR_SHARING_VIOLATION. `errno` is EACCES for this, but also for a folder
// that may not be written.
constexpr int kOpenElsewhere = 32;

int open_locked(const char* path) {
  _doserrno = 0;
  const int descriptor =
      _sopen(path, _O_CREAT | _O_RDWR | _O_TEMPORARY | _O_NOINHERIT, _SH_DENYRW,
             _S_IREAD | _S_IWRITE);
  if (descriptor < 0 && _doserrno != kOpenElsewhere) refuse_lock();
  return descriptor;
}

void remove_locked(const char* /*path*/, int descriptor) { _close(descriptor); }

#else

int open_locked(const char* path) {
  for (;;) {
    const int descriptor = open(path, O_CREAT | O_RDWR | O_CLOEXEC, 0666);
    if (descriptor < 0) refuse_lock();
    if (flock(descriptor, LOCK_EX | LOCK_NB) != 0) {
      if (errno != EWOULDBLOCK) return descriptor;
      close(descriptor);
      return -1;
    }
    // The last holder may have removed the file since it was opened.
    struct stat status {};
    if (fstat(descriptor, &status) != 0 || status.st_nlink > 0) {
      return descriptor;
    }
    close(descriptor);
  }
}

void remove_locked(const char* path, int descriptor) {
  unlink(path);
  close(descriptor);
}

#endif

}  // namespace

FileLock::FileLock(std::string path)
    : path_(std::move(path)), descriptor_(open_locked(path_.c_str())) {}

FileLock::~FileLock() {
  if (is_held()) remove_locked(path_.c_str(), descriptor_);
}

}  // namespace aberration
