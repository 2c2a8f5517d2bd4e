// The file lock, between this process and a second one.

#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <optional>
#include <stdexcept>

#ifdef _WIN32
#include <process.h>
#include <windows.h>
#else
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#endif

#include "core/base/error.h"
#include "core/formats/file_lock.h"
#include "driver.h"

namespace ab = aberration;

namespace {

const std::string kLock = kForeignName + ".lock";

// The two processes talk by making these files.
constexpr const char* kHeld = "held";
constexpr const char* kRefused = "refused";
constexpr const char* kEnd = "end";

void say(const char* word) { std::ofstream(word).put('\n'); }

#ifdef _WIN32

using Process = HANDLE;

Process start(const char* program) {
  const std::intptr_t handle =
      _spawnl(_P_NOWAIT, program, "core_driver", "hold", nullptr);
  if (handle == -1) throw std::runtime_error("No process can be started.");
  return reinterpret_cast<HANDLE>(handle);  // NOLINT(performance-no-int-to-ptr)
}

void terminate(Process process) { TerminateProcess(process, 1); }

bool reap(Process process) {
  return WaitForSingleObject(process, 0) == WAIT_OBJECT_0 &&
         CloseHandle(process) != 0;
}

#else

using Process = pid_t;

Process start(const char* program) {
  const pid_t process = fork();
  if (process < 0) throw std::runtime_error("No process can be started.");
  if (process > 0) return process;
  execl(program, "core_driver", "hold", nullptr);
  _exit(1);
}

void terminate(Process process) { kill(process, SIGKILL); }

bool reap(Process process) {
  return waitpid(process, nullptr, WNOHANG) == process;
}

#endif

// A process that tries for the lock, and then waits for its end.
class Rival {
 public:
  explicit Rival(const char* program) : process_(start(program)) {}
  Rival(const Rival&) = delete;
  Rival& operator=(const Rival&) = delete;

  ~Rival() {
    if (!has_ended_) is_killed();
    for (const char* word : {kHeld, kRefused, kEnd}) std::remove(word);
  }

  bool answers(const char* word) const {
    comes_true([] { return file_exists(kHeld) || file_exists(kRefused); });
    return file_exists(word);
  }

  bool ends() {
    say(kEnd);
    return wait();
  }

  bool is_killed() {
    terminate(process_);
    return wait();
  }

 private:
  bool wait() {
    has_ended_ = comes_true([&] { return reap(process_); });
    return has_ended_;
  }

  Process process_;
  bool has_ended_ = false;
};

bool is_free() { return ab::FileLock(kLock).is_held(); }

}  // namespace

int hold_lock() {
  const ab::FileLock lock(kLock);
  say(lock.is_held() ? kHeld : kRefused);
  return comes_true([] { return file_exists(kEnd); }) ? 0 : 1;
}

void check_locks(const char* program) {
  check("a lock has its name, and one holder within a process", [] {
    const ab::FileLock lock(kLock);
    return lock.is_held() && file_exists(kLock) && !is_free();
  });
  check("a lock is refused until its holder ends, and leaves no file", [&] {
    Rival rival(program);
    // A refusal must not free the lock for the next try.
    return rival.answers(kHeld) && !is_free() && !is_free() && rival.ends() &&
           !file_exists(kLock) && is_free();
  });
  check("a lock is free after its holder is killed", [&] {
    Rival rival(program);
    return rival.answers(kHeld) && !is_free() && rival.is_killed() &&
           comes_true(is_free);
  });
  check("a child process is refused a lock, and does not inherit it", [&] {
    std::optional<ab::FileLock> lock(std::in_place, kLock);
    const Rival rival(program);
    const bool is_refused = rival.answers(kRefused);
    lock.reset();
    return is_refused && is_free();
  });
  check("a file that cannot be made is an error, and not a held lock", [] {
    std::filesystem::create_directory("folder");
    for (const char* path : {"folder", "missing/lock"}) {
      try {
        const ab::FileLock lock(path);
        return false;
      } catch (const ab::Error& error) {
        if (std::string(error.kind()) != "file") return false;
      }
    }
    return true;
  });
}
