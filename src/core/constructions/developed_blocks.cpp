// Block designs with a symmetry: cyclic and alpha designs, difference families,
// and replicates that are shifts of one another.
//
// A group shifts one digit of the layout's places, and the treatments in orbits
// of its own size; one treatment may stay. Only the base places are then left
// to fill. Annealing evens out how often pairs meet, which is cheap to price,
// and the criterion chooses among the most even.

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "core/constructions/model_drafts.h"

namespace aberration {
namespace {

struct BlockSymmetry {
  Group group;
  // The distance between the places that it takes to one another.
  std::size_t stride;
  // The places that hold each treatment equally often: a replicate, or all.
  std::size_t span;
};

class DevelopedBlocks {
 public:
  DevelopedBlocks(const ModelScale& scale, const BlockSymmetry& symmetry,
                  Task& task)
      : scale_(scale),
        symmetry_(symmetry),
        task_(task),
        count_(scale.request().levels[0]),
        size_(symmetry.group.size()),
        moving_(count_ / size_ * size_),
        shifts_within_(symmetry.stride * size_ <= symmetry.span) {
    tabulate_pairs();
    fill_base();
    find_mates();
    meetings_.resize((count_ / size_ + 1) * count_);
    for (std::size_t t = 0; t < count_; t += size_) {
      meetings_[pairs_[t * count_ + t]] =
          kRepeatCost +
          static_cast<double>(mates_[0].size() * base_.size() * size_) /
              static_cast<double>(count_ * count_);
    }
    const Column wanted = std::exchange(base_, Column(base_.size(), kNone));
    for (std::size_t i = 0; i < base_.size(); ++i) set(i, wanted[i]);
  }

  Columns search(std::uint64_t work) {
    Columns best = developed();
    Score best_score = scale_.score(best, task_);
    double least = cost_;
    const std::uint64_t start = task_.spent();
    std::uint64_t scoring = 0;
    const double base_temperature = 0.15 + 0.5 * task_.random.share();
    while (task_.spent() - start < work && !best_score.is_at_bound()) {
      const double done = static_cast<double>(task_.spent() - start) /
                          static_cast<double>(work);
      if (!move(base_temperature * (1.5 - done)) || cost_ > least + 1e-6) {
        continue;
      }
      const bool is_record = cost_ < least - 1e-6;
      least = cost_;
      if (is_record) unscored_ = base_;
      if (2 * scoring > task_.spent() - start) continue;
      unscored_.clear();
      const std::uint64_t before = task_.spent();
      keep_if_better(best, best_score);
      scoring += task_.spent() - before;
    }
    if (!unscored_.empty()) {
      base_ = unscored_;
      keep_if_better(best, best_score);
    }
    return best;
  }

 private:
  // No treatment has this level.
  static constexpr std::uint8_t kNone = kMaxLevels;

  // A place in the same block: a shift of a base place.
  struct Mate {
    std::uint32_t base;
    std::uint32_t shift;
    double weight;
  };

  std::size_t shifted(std::size_t treatment, std::size_t shift) const {
    return shifted_[treatment * size_ + shift];
  }

  void tabulate_pairs() {
    const Group& group = symmetry_.group;
    for (std::size_t t = 0; t < count_; ++t) {
      for (std::size_t g = 0; g < size_; ++g) {
        const std::size_t sum = group.subtract(t % size_, group.subtract(0, g));
        shifted_.push_back(t < moving_ ? t / size_ * size_ + sum : t);
      }
    }
    // A pair goes by the shift of it that starts its first treatment's orbit.
    for (std::size_t a = 0; a < count_; ++a) {
      const std::size_t back = group.subtract(0, a % size_);
      for (std::size_t b = 0; b < count_; ++b) {
        pairs_.push_back(a / size_ * count_ +
                         (a < moving_ ? shifted(b, back) : b / size_ * size_));
      }
    }
    task_.spend(count_ * (count_ + 30 * size_));
  }

  std::size_t base_of(std::size_t place) const {
    const std::size_t stride = symmetry_.stride;
    return place / (stride * size_) * stride + place % stride;
  }
  std::size_t shift_of(std::size_t place) const {
    return place / symmetry_.stride % size_;
  }

  void fill_base() {
    const std::size_t copies = symmetry_.span / count_;
    pool_ = shifts_within_ ? symmetry_.span / size_ : symmetry_.span;
    while (base_.size() < scale_.request().runs / size_) {
      Column pool;
      for (std::size_t t = 0; t < count_; t += shifts_within_ ? size_ : 1) {
        const bool is_shared = shifts_within_ && t >= moving_;
        pool.insert(pool.end(), is_shared ? copies / size_ : copies,
                    static_cast<std::uint8_t>(t));
      }
      task_.random.shuffle(pool);
      for (const std::uint8_t t : pool) base_.push_back(perhaps_shifted(t));
    }
  }

  std::uint8_t perhaps_shifted(std::uint8_t treatment) {
    return shifts_within_ ? shifted(treatment, task_.random.below(size_))
                          : treatment;
  }

  // Complete blocks add the same to every pair, and are left out.
  void find_mates() {
    const Request& request = scale_.request();
    const RunList& order = scale_.grid().order;
    mates_.resize(base_.size());
    double unit = 0;
    for (const Blocking& own : request.layout.blockings) {
      if (own.stage + 1 < scale_.stages()) continue;
      Groups by_place;
      for (const std::uint32_t run : order) by_place.push_back(own.blocks[run]);
      for (const RunList& block : members_of(by_place)) {
        if (unit == 0) unit = static_cast<double>(block.size());
        add_block(block, unit / static_cast<double>(block.size()));
      }
    }
  }

  // Two shifts of one base place meet once from either side.
  void add_block(const RunList& block, double weight) {
    for (const std::uint32_t place : block) {
      if (shift_of(place) != 0) continue;
      for (const std::uint32_t other : block) {
        if (other == place) continue;
        const bool is_own = base_of(other) == base_of(place);
        mates_[base_of(place)].push_back(
            {static_cast<std::uint32_t>(base_of(other)),
             static_cast<std::uint32_t>(shift_of(other)),
             is_own ? weight / 2 : weight});
      }
      task_.spend(20 * block.size());
    }
  }

  void count_meetings(std::size_t index, double sign) {
    const std::size_t own = base_[index];
    if (own == kNone) return;
    for (const Mate& mate : mates_[index]) {
      if (base_[mate.base] == kNone) continue;
      const std::size_t other = shifted(base_[mate.base], mate.shift);
      const double step = sign * mate.weight;
      for (const std::size_t pair :
           {pairs_[own * count_ + other], pairs_[other * count_ + own]}) {
        cost_ += step * (meetings_[pair] + step / 2);
        meetings_[pair] += step;
      }
    }
  }

  void set(std::size_t index, std::uint8_t treatment) {
    count_meetings(index, -1);
    base_[index] = treatment;
    count_meetings(index, 1);
    task_.spend(10 + 5 * mates_[index].size());
  }

  bool move(double temperature) {
    Random& random = task_.random;
    const std::size_t first = random.below(base_.size());
    const std::size_t second =
        shifts_within_ && size_ > 1 && random.one_in(2)
            ? first
            : first / pool_ * pool_ + random.below(pool_);
    const std::uint8_t own = base_[first];
    const std::uint8_t theirs = base_[second];
    const double before = cost_;
    set(first, perhaps_shifted(theirs));
    if (second != first) set(second, perhaps_shifted(own));
    if (cost_ <= before - temperature * std::log(random.share())) {
      return base_[first] != own || base_[second] != theirs;
    }
    if (second != first) set(second, theirs);
    set(first, own);
    cost_ = before;
    return false;
  }

  Columns developed() const {
    const RunList& order = scale_.grid().order;
    Column cells(order.size());
    for (std::size_t place = 0; place < order.size(); ++place) {
      cells[order[place]] = static_cast<std::uint8_t>(
          shifted(base_[base_of(place)], shift_of(place)));
    }
    return {cells};
  }

  void keep_if_better(Columns& best, Score& best_score) const {
    Columns columns = developed();
    Score score = scale_.score(columns, task_);
    if (compare_stages(score, best_score) >= 0) return;
    best = std::move(columns);
    best_score = std::move(score);
  }

  const ModelScale& scale_;
  const BlockSymmetry& symmetry_;
  Task& task_;
  std::size_t count_;
  std::size_t size_;
  // The treatments that the group moves.
  std::size_t moving_;
  // Whether the group stays within a span, or takes one to another.
  bool shifts_within_;
  // The base places of one span.
  std::size_t pool_ = 0;
  Column shifted_;
  std::vector<std::uint32_t> pairs_;
  Column base_;
  // The most even base so far, unless its merit is known.
  Column unscored_;
  std::vector<std::vector<Mate>> mates_;
  Vector meetings_;
  // Half the sum of their squares, less a constant.
  double cost_ = 0;
};

std::vector<BlockSymmetry> block_symmetries(const ModelScale& scale,
                                            std::size_t span) {
  const std::uint32_t count = scale.request().levels[0];
  const std::vector<std::uint32_t>& radices = scale.grid().radices;
  std::vector<BlockSymmetry> found = {{{}, 1, span}};
  for (std::size_t digit = 1, stride = radices[0]; digit < radices.size();
       stride *= radices[digit++]) {
    for (std::uint32_t size = 2; size <= std::min(count, radices[digit]);
         ++size) {
      const bool is_within = stride * size <= span;
      if (radices[digit] % size != 0 || count % size > 1 ||
          (is_within && count % size == 1 && span / count % size != 0)) {
        continue;
      }
      for (Group& group : groups_of_size(size, {size})) {
        found.push_back({std::move(group), stride, span});
      }
    }
  }
  return found;
}

}  // namespace

void offer_developed_blocks(const ModelScale& scale, Sources& offers) {
  const Request& request = scale.request();
  const std::size_t span =
      request.runs / group_count(request.layout.cells_before(scale.stages() - 1,
                                                             request.runs));
  if (scale.grid().radices.size() < 2 || span % request.levels[0] != 0) {
    return;
  }
  for (const BlockSymmetry& symmetry : block_symmetries(scale, span)) {
    const std::size_t size = symmetry.group.size();
    const std::string origin =
        size == 1 ? "a search for even meetings of the treatments"
                  : "a search among block designs with a symmetry of order " +
                        std::to_string(size);
    offers.push_back(
        {"developed blocks", [&scale, symmetry, origin](Task& task) {
           return Draft{DevelopedBlocks(scale, symmetry, task)
                            .search(task.budget() * 3 / 4),
                        {},
                        origin,
                        Draft::Search::kAll};
         }});
  }
}

}  // namespace aberration
