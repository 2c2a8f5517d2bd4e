// Runs the core without R, for tools/sanitize.sh and tools/wine.sh. It writes
// its files in the working folder, which must be empty.

#include <chrono>
#include <cstdio>
#include <exception>
#include <filesystem>
#include <thread>

#include "core/base/context.h"
#include "driver.h"

namespace {

int checks = 0;
int failures = 0;

}  // namespace

void check(const std::string& claim, const std::function<bool()>& holds) {
  ++checks;
  try {
    if (holds()) return;
  } catch (const std::exception& error) {
    std::printf("Error: %s\n", error.what());
  }
  ++failures;
  std::printf("Failed: %s\n", claim.c_str());
  std::fflush(stdout);
}

bool comes_true(const std::function<bool()>& condition) {
  const aberration::Deadline deadline(30);
  while (!condition()) {
    if (deadline.passed()) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  return true;
}

bool file_exists(const std::string& name) {
  return std::filesystem::exists(std::filesystem::u8path(name));
}

int main(int count, char** arguments) {
  if (count > 1) return hold_lock();
  check_locks(arguments[0]);
  check_catalogues();
  check_instructions();
  check_computations();
  std::printf("%d of %d checks passed.\n", checks - failures, checks);
  return failures == 0 ? 0 : 1;
}
