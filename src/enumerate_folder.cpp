#include <memory>

#include "core/formats/file_lock.h"
#include "glue.h"

// A pointer for cpp_unlock_file(), or NULL if another has the file.
// [[Rcpp::export(rng = false)]]
SEXP cpp_lock_file(const std::string& path) {
  return glue::run([&](ab::Context& /*context*/) -> Rcpp::RObject {
    auto lock = std::make_unique<ab::FileLock>(path);
    if (!lock->is_held()) return R_NilValue;
    return Rcpp::wrap(Rcpp::XPtr<ab::FileLock>(lock.release()));
  });
}

// [[Rcpp::export(rng = false)]]
void cpp_unlock_file(SEXP lock) { Rcpp::XPtr<ab::FileLock>(lock).release(); }
