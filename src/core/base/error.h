// Errors that reach the user, and the wording of limits.

#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

namespace aberration {

// A failure that the user can act on. `kind` becomes the R condition's
// subclass, so it must be a string literal.
class Error : public std::runtime_error {
 public:
  Error(const char* kind, const std::string& message)
      : std::runtime_error(message), kind_(kind) {}
  const char* kind() const noexcept { return kind_; }

 private:
  const char* kind_;
};

// "1,234,567", or "1.23e+20" where the digits would not be exact.
std::string format_count(double count);

// Throws a "too_large" Error that names the option behind `limit`.
[[noreturn]] void refuse(const std::string& need, double limit,
                         const char* option, const std::string& way_out);

}  // namespace aberration
