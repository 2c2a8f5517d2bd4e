// A file that one holder at a time can have. The system frees it when a process
// dies, so a crash leaves no stale lock.

#pragma once

#include <string>

namespace aberration {

class FileLock {
 public:
  // Makes the file. Where the file system has no locks, every caller holds it.
  explicit FileLock(std::string path);
  // The holder removes the file.
  ~FileLock();
  FileLock(const FileLock&) = delete;
  FileLock& operator=(const FileLock&) = delete;

  // False if another has it.
  bool is_held() const { return descriptor_ >= 0; }

 private:
  std::string path_;
  int descriptor_;
};

}  // namespace aberration
