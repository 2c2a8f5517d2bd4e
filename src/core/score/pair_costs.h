// What a pair of runs adds to each word count.
//
// With z_j = s_j - 1 where two runs agree in column j, and -1 where they
// differ, n^2 A_k is the sum over ordered pairs of the k-th elementary
// symmetric function of the z_j. That depends only on the pair's profile: how
// many columns of each kind agree. So the searches keep a profile per pair, and
// look it up.

#pragma once

#include <cstdint>
#include <vector>

#include "core/request/task.h"

namespace aberration {

// The sum of the strides of the columns in which two runs agree.
using Profile = std::uint16_t;

// Sums over pairs for the first aims, which compare as the aims do.
using Words = std::vector<std::int64_t>;

// The columns with one number of levels. The block is a kind of its own.
struct ColumnKind {
  std::uint32_t levels;
  std::uint32_t count;
  bool is_block;
};

std::vector<ColumnKind> kinds_of(const Outline& outline);

// The number of profiles; may be huge.
double profile_count(const std::vector<ColumnKind>& kinds);

// With more profiles than this, costs are the first three powers of the sum of
// the z_j. They rank designs of strength k - 1 as A_k does, and others roughly.
constexpr double kMaxProfiles = 8192;

class PairCosts {
 public:
  PairCosts(const Outline& outline, const Tuning& tuning);

  // Makes the tables for a design with only these columns.
  void tabulate(const std::vector<bool>& present, Task& task);

  std::size_t aims() const { return aims_.size(); }
  std::size_t profiles() const { return profiles_; }
  Profile stride(std::size_t column) const {
    return strides_[kind_of_[column]];
  }
  const std::int64_t* words(Profile profile) const {
    return &words_[profile * aims_.size()];
  }

  Words sum_words(const std::vector<Profile>& profiles, Task& task) const;

  // The aims in one number, and its rise for each profile if the pair comes to
  // agree in `column` too.
  std::int64_t weighted(const std::int64_t* words) const;
  const std::int64_t* gains(std::size_t column) const {
    return &gains_[kind_of_[column] * profiles_];
  }

  std::int64_t penalty() const { return penalty_; }

 private:
  void choose_weights(const Outline& outline, const Tuning& tuning);
  void tabulate_words(const std::vector<std::uint32_t>& counts);
  void tabulate_powers(const std::vector<std::uint32_t>& counts);

  std::vector<ColumnKind> kinds_;
  bool uses_powers_;
  std::vector<std::size_t> kind_of_;
  std::vector<Profile> strides_;
  std::size_t profiles_ = 1;
  std::vector<Aim> aims_;
  std::vector<std::int64_t> weights_;
  std::int64_t penalty_ = 0;
  std::vector<std::int64_t> words_;
  std::vector<std::int64_t> gains_;
};

}  // namespace aberration
