// The search for the greatest D of a model, and among those designs for the
// least words. It goes in rounds, as that for words does.

#pragma once

#include <optional>
#include <vector>

#include "core/constructions/model_drafts.h"
#include "core/plan/find_design.h"
#include "core/proof/proof.h"

namespace aberration {

class ModelSearch {
 public:
  // The request and the deadline must outlast this. It has a design at once.
  ModelSearch(const Request& request, std::uint64_t seed,
              const Deadline& deadline, Context& context);
  ModelSearch(const ModelSearch&) = delete;
  ModelSearch& operator=(const ModelSearch&) = delete;

  static std::uint64_t default_budget(const Request& request);
  double spent() const { return spent_; }

  // A design that was made without the model, for the next round.
  void offer(const Draft& array);

  // The same for one that the result must be no worse than, if it is allowed.
  void start_from(Draft draft, Context& context);

  // Throws OutOfTime. With `only_offers`, it starts from nothing else.
  void run_round(bool only_offers, Context& context);

  const Leader& best() const { return best_; }
  bool has_greatest_d() const;

  // Among all designs, whatever their D.
  bool has_least_words() const { return proved_ >= best_.score.words.size(); }
  void accept_proof() { proved_ = aims_.size(); }

  // Whether designs with the same D and words can differ in more than tables.
  bool weighs_blocks() const { return scale_.weighs_blocks(); }

  // The first is as has_forced_tables(). The second is false if the tables are
  // too large to tell; the other design has the best's words.
  bool has_forced_tables(Context& context) const;
  bool has_tables_of(const Columns& other, Context& context) const;

  FoundDesign result(Context& context) const;

 private:
  struct Source {
    ModelConstruction construct;
    std::optional<Leader> best{};
    Tuning tuning{};
  };

  struct Job {
    std::size_t source;
    // What it goes on from, or the array that it assigns; else it constructs.
    std::optional<Draft> start;
    bool is_array;
    Tuning tuning;
    std::uint64_t seed;
    std::optional<Leader> result{};
    std::uint64_t spent = 0;
  };

  Tuning next_tuning(const Source& source);
  std::size_t draw_source();
  std::vector<Job> plan_round(bool only_offers);
  std::uint64_t task_budget() const;
  void run(Job& job, Task& task) const;
  void update_source(const Job& job);
  int compare_tables_with(const Columns& other, double cost, Work& work) const;
  void keep_if_best(Leader finding, double table_cost, Work& work);

  const Request& request_;
  const Deadline& deadline_;
  ModelScale scale_;
  std::vector<Aim> aims_;
  Random random_;
  Proof proof_;
  // The last takes the arrays, and constructs nothing.
  std::vector<Source> sources_;
  std::vector<Draft> arrays_;
  std::size_t rounds_ = 0;
  // The source that follows each gain in D, if there is one.
  std::optional<std::size_t> spare_source_;
  bool has_new_d_ = false;
  std::size_t started_ = 0;
  double spent_ = 0;
  Leader best_;
  std::size_t proved_ = 0;
};

}  // namespace aberration
