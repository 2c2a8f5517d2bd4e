#include "core/terms/tails.h"

#include <algorithm>
#include <array>
#include <cstring>
#include <map>
#include <numeric>
#include <set>
#include <utility>

#include "core/base/arithmetic.h"

namespace aberration {
namespace {

struct Choice {
  std::uint32_t exponent;
  std::uint64_t levels;
};

// The multipliers h that fix the prefix are those with h = 1 mod prefix_levels.
// They move a step with `own` levels among the units that agree modulo
// gcd(prefix_levels, own), so one exponent stands for each such class.
std::vector<Choice> choices_for(std::uint32_t s, std::uint64_t prefix_levels,
                                Visit visit) {
  std::vector<Choice> choices;
  std::set<std::pair<std::uint64_t, std::uint64_t>> seen;
  for (std::uint32_t exponent = 1; exponent < s; ++exponent) {
    const std::uint32_t divisor = std::gcd(exponent, s);
    const std::uint64_t own = s / divisor;
    const std::uint64_t unit_class =
        exponent / divisor % std::gcd(prefix_levels, own);
    if (visit == Visit::kEveryTerm || seen.emplace(own, unit_class).second) {
      choices.push_back({exponent, common_levels(prefix_levels, own)});
    }
  }
  return choices;
}

// Where word `word` of a tail with `width` words lies in Tails::planes.
std::size_t slot(std::size_t tail, std::size_t word, std::size_t width) {
  return (tail - tail % kGroup) * width + word * kGroup + tail % kGroup;
}

void allocate_planes(Tails& tails, std::size_t width) {
  tails.planes.resize((tails.size() + kGroup - 1) / kGroup * kGroup * width);
}

// One bit of each of 64 bytes. Their order in the word depends on the byte
// order of the machine, which is harmless: it is the same in every column.
Word gather_bits(const std::uint8_t* bytes, std::size_t bit) {
  Word packed = 0;
  for (std::size_t i = 0; i < 64; i += 8) {
    Word eight = 0;
    std::memcpy(&eight, bytes + i, sizeof(eight));
    packed |= (((eight >> bit) & 0x0101010101010101U) * 0x0102040810204080U) >>
              56 << i;
  }
  return packed;
}

void pack_planes(const Design& design, Tails& tails, Context& context) {
  const std::size_t planes = tails.levels - 1;
  const std::size_t words = plane_words(design);
  allocate_planes(tails, planes * words);
  std::array<std::uint8_t, 64> mapped{};
  for (std::size_t i = 0; i < tails.size(); ++i) {
    const std::uint8_t* map = &tails.maps[i * tails.map_width];
    const Step step = tails.steps[i];
    const bool is_own = design.levels()[step.factor] == tails.levels;
    // Doubling a three-level column swaps its planes.
    const std::size_t swap = is_own ? step.exponent - 1 : 0;
    for (std::size_t w = 0; w < words; ++w) {
      const std::uint8_t* cells = tails.columns[i] + 64 * w;
      if (!is_own) {
        for (std::size_t r = 0; r < 64; ++r) mapped[r] = map[cells[r]];
        cells = mapped.data();
      }
      for (std::size_t p = 0; p < planes; ++p) {
        tails.planes[slot(i, w * planes + p, planes * words)] =
            gather_bits(cells, p ^ swap);
      }
    }
    context.tick(design.runs());
  }
}

void fill_lanes(const Design& design, Tails& tails) {
  for (const Step step : tails.steps) {
    tails.map_width =
        std::max<std::size_t>(tails.map_width, design.levels()[step.factor]);
    tails.columns.push_back(design.column(step.factor));
  }
  tails.maps.resize(tails.size() * tails.map_width);
  for (std::size_t i = 0; i < tails.size(); ++i) {
    const Step step = tails.steps[i];
    const std::uint64_t unit = step_unit(step, design.levels(), tails.levels);
    std::uint8_t* map = &tails.maps[i * tails.map_width];
    for (std::size_t cell = 1; cell < design.levels()[step.factor]; ++cell) {
      map[cell] = static_cast<std::uint8_t>(
          add_levels(map[cell - 1], unit, tails.levels));
    }
  }
}

void index_factors(Tails& tails, std::size_t factors) {
  tails.from.assign(factors + 1, 0);
  for (std::size_t i = 0; i < tails.size(); ++i) {
    ++tails.from[tails.steps[i * tails.length].factor];
  }
  std::partial_sum(tails.from.rbegin(), tails.from.rend(), tails.from.rbegin());
}

}  // namespace

std::vector<Tails> single_tails(const Design& design,
                                std::uint64_t prefix_levels, Visit visit,
                                Context& context) {
  std::map<std::uint32_t, std::vector<Choice>> choices;
  std::map<std::uint64_t, Tails> by_levels;
  for (auto factor = static_cast<std::uint32_t>(design.factors());
       factor-- > 0;) {
    const std::uint32_t s = design.levels()[factor];
    std::vector<Choice>& own = choices[s];
    if (own.empty()) own = choices_for(s, prefix_levels, visit);
    for (const Choice& choice : own) {
      by_levels[choice.levels].steps.push_back({factor, choice.exponent});
    }
    context.tick(std::uint64_t{50} * s);
  }
  std::vector<Tails> result;
  for (auto& [levels, tails] : by_levels) {
    tails.levels = levels;
    tails.orbit_size = visit == Visit::kOnePerOrbit ? totient(levels) : 1;
    index_factors(tails, design.factors());
    if (levels <= kMaxLaneLevels) fill_lanes(design, tails);
    if (levels <= 3) pack_planes(design, tails, context);
    result.push_back(std::move(tails));
  }
  return result;
}

Tails double_tails(const Tails& single, std::size_t words) {
  Tails tails;
  tails.levels = single.levels;
  tails.orbit_size = single.orbit_size;
  tails.length = 2;
  for (const Step first : single.steps) {
    for (std::size_t j = 0; j < single.from[first.factor + 1]; ++j) {
      tails.steps.push_back(first);
      tails.steps.push_back(single.steps[j]);
    }
  }
  index_factors(tails, single.from.size() - 1);

  const std::size_t width = (tails.levels - 1) * words;
  allocate_planes(tails, width);
  std::vector<Word> first(width);
  std::vector<Word> sum(width);
  std::size_t tail = 0;
  for (std::size_t i = 0; i < single.size(); ++i) {
    for (std::size_t w = 0; w < width; ++w) {
      first[w] = single.planes[slot(i, w, width)];
    }
    const std::size_t later = single.from[single.steps[i].factor + 1];
    for (std::size_t j = 0; j < later; ++j, ++tail) {
      add_packed(first.data(), single, j, words, sum.data());
      Word* planes = &tails.planes[slot(tail, 0, width)];
      for (std::size_t w = 0; w < width; ++w) planes[w * kGroup] = sum[w];
    }
  }
  return tails;
}

void add_packed(const Word* prefix, const Tails& tails, std::size_t tail,
                std::size_t words, Word* sum) {
  const Word* planes = &tails.planes[slot(tail, 0, (tails.levels - 1) * words)];
  if (tails.levels == 2) {
    for (std::size_t w = 0; w < words; ++w) {
      sum[w] = prefix[w] ^ planes[w * kGroup];
    }
    return;
  }
  for (std::size_t w = 0; w < 2 * words; w += 2) {
    const Trits trits =
        add_trits({prefix[w], prefix[w + 1]},
                  {planes[w * kGroup], planes[(w + 1) * kGroup]});
    sum[w] = trits.one;
    sum[w + 1] = trits.two;
  }
}

}  // namespace aberration
