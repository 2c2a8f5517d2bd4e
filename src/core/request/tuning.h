// The constants that steer the search, under the part of the benchmark by which
// they are set. Work is in steps of about a nanosecond. No result's correctness
// depends on them.

#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>

namespace aberration {

// Part `records`.

// Short of the limit for its runs, a budget grows with the square of the cells.
struct BudgetCurve {
  double least_limit;
  double limit_per_run;
  double first_run;
  double last_run;
  double per_squared_cell;

  constexpr double operator()(double runs, double cells) const {
    return std::min(
        least_limit +
            limit_per_run * (std::clamp(runs, first_run, last_run) - first_run),
        2e7 + per_squared_cell * cells * cells);
  }
};
constexpr BudgetCurve kWordBudget = {2.4e9, 3.6e7, 72, 450, 45000};
// A search ends at a share of its budget, plus this multiple of its work up to
// its last gain. The share halves as its best design is found again, down to
// the last.
constexpr double kWorkPerGain = 2;
constexpr double kRepeatsToHalve = 15;
constexpr double kIdleShare = 0.05;
// A job's share of the budget, and the jobs at any effort.
constexpr double kWordJobShare = 1.0 / 405;
constexpr std::size_t kLeastJobs = 8;
// Lengths in such jobs: each is twice the one before, with that chance.
constexpr double kShortestJob = 0.25;
constexpr double kLongestJob = 2;
constexpr double kDoublingChance = 0.6;
// The jobs that go on from one of the best findings, and how many of those are
// kept.
constexpr double kResumingShare = 0.5;
constexpr std::size_t kPoolSize = 32;
// One in so many gives up part of its symmetry.
constexpr std::size_t kJobsPerLostCycle = 6;
// Of the new drafts, those from any source; and of the others, from the best.
constexpr double kExploringShare = 0.4;
constexpr double kFavouriteShare = 0.35;
// Finding all columns of a draft takes about this many times its budget at
// most.
constexpr double kFirstFitBudgets = 1.5;
// Cyclic designs and codes over Z4 hit or miss.
constexpr std::size_t kCyclicTurns = 3;
// Up to here, a search that has met a singular design tests each record's rank.
constexpr std::size_t kMaxCheckedParameters = 100;
// A choice of columns ends after this many shakes per place without a gain.
constexpr std::size_t kIdleShakes = 30;
// Per cycle of a group, the ways in which it is tried on a new column.
constexpr std::size_t kActionsTried = 6;
// So few aims are all followed, whatever the focus.
constexpr std::size_t kFewAims = 8;
// Draws of columns for a code, a fold-over and a Kronecker product.
constexpr std::size_t kMaxDraws = 2048;
constexpr std::size_t kDrawsPerColumn = 32;
constexpr std::size_t kManyLevelDraws = 32;
constexpr std::size_t kMaxKroneckerGroup = 64;
// Cycles of factors: up to what size, and the draws for a balanced one.
constexpr std::size_t kMaxCyclicRuns = 160;
constexpr std::size_t kSymmetryDraws = 20;

// Part `packed`.

// A search that is short of a strength which is known to exist.
constexpr double kBudgetsForKnownArray = 4;
// With more runs per parameter, searches find strength 2 themselves.
constexpr std::size_t kMaxRunsPerParameter = 4;
// A packing that nearly succeeds is singular, and earns no work by its score.
constexpr std::size_t kSubspaceTries = 12;
// Beyond this, a frontier keeps those with most degrees of freedom.
constexpr std::size_t kMaxFrontier = 128;

// Part `published`.

// A higher strength comes by a leap. While it may exist, a repeat counts for
// less.
constexpr double kRepeatsBelowStrength = 0.4;

// Part `frontier`.

// The alignment of two arrays: the columns for each trade that is priced in
// full, and for each step of tenure.
constexpr std::size_t kColumnsPerTrade = 2;
constexpr std::size_t kColumnsPerTabuStep = 4;
// Even-odd arrays come by several ways, of which one is mostly the best.
constexpr std::size_t kEvenOddTurns = 3;
// Circulant blocks: the most rows at frequency 0, and the widest border.
constexpr std::size_t kMaxCirculantRows = 10;
constexpr std::size_t kMaxCirculantBorder = 3;
// Their steps without a gain per free sign, and the signs per step of tenure.
constexpr std::size_t kIdleStepsPerSign = 2;
constexpr std::size_t kSignsPerTabuStep = 16;
// For a higher strength, a cyclic code tries this many maps, under which its
// forms make about so many orbits at most.
constexpr std::size_t kMapsPerLeap = 24;
constexpr std::size_t kOrbitsPerLeap = 4;

// Part `regular`.

// A choice among regular fractions has no draft to resume, so its jobs are
// longer.
constexpr double kRegularJobLength = 2;
// Cyclic codes: from what size, the forms beyond those needed, the least order
// of the map, and the shakes without a gain.
constexpr std::size_t kLeastCyclicRuns = 128;
constexpr std::size_t kSurplusForms = 4;
constexpr std::size_t kLeastMapOrder = 3;
constexpr std::size_t kIdleOrbitShakes = 20;

// Part `ties`.

// Ties get a share of the budget for words once those are proved, and part of
// that goes to new drafts. Before, they get less, and not at first.
constexpr double kTieShare = 1.0 / 3;
constexpr double kMaxTieBudget = 5e8;
constexpr double kNewTieShare = 0.35;
constexpr double kOpenTieShare = 1.0 / 20;
constexpr double kShareBeforeTies = 1.0 / 48;
constexpr double kTieJobShare = 1.0 / 80;
// The jobs that may run at once grow by this many with each budget.
constexpr double kTieLanes = 2;
// The jobs for designs from other searches: before the words are proved, and
// after.
constexpr double kOfferShare = 2.0 / 3;
constexpr double kLateOfferShare = 0.3;
// What the tables of one design may cost: in a walk, after it, and at most.
constexpr double kWalkTieCost = 5e4;
constexpr double kTieCost = 1e6;
constexpr double kMaxTieCost = 1e8;
// The scores that a job must be able to pay for, to be a walk.
constexpr double kLeastWalkScores = 4;
// Going through all arrays: at a glance, and for a second or two. By then, a
// search has mostly reached its strength.
constexpr std::uint64_t kShortListing = 20000000;
constexpr std::uint64_t kLongListing = 2500000000;
constexpr double kProgressBeforeListing = 0.125;
constexpr std::size_t kMaxListedCells = 4096;
// Switching: the largest design, and the draws of runs per draw of columns.
constexpr std::size_t kMaxSwitchedRuns = 512;
constexpr std::size_t kDrawsPerColumns = 6;
// The work on the tables of tied arrays, as a multiple of that for listing.
constexpr double kTableWorkPerListing = 8;

// Part `resolution`.

// The search for weak terms has this share of the budget for words, and so have
// further arrays for it once the words are proved.
constexpr double kResolutionShare = 0.5;
constexpr double kResolutionArrayShare = 0.25;
// A job's share of that, and how much longer one is that chooses columns.
constexpr double kResolutionJobShare = 1.0 / 200;
constexpr double kColumnChoiceLength = 2;
// What the later tables of a design may cost, and the first.
constexpr double kResolutionTableCost = 5e6;
constexpr double kMaxResolutionCost = 1e9;
// A default plan tries to avoid complete aliasing with this share of its work,
// between these efforts, if a table costs no more than that.
constexpr double kTrialShare = 0.04;
constexpr double kLeastTrialEffort = 0.008;
constexpr double kMostTrialEffort = 0.06;
constexpr double kTrialTableCost = 3e6;
// A choice of columns ends after this many rounds without a gain, and a round
// after up to 2^bits such exchanges per column.
constexpr std::size_t kIdleRounds = 200;
constexpr std::size_t kMostPatienceBits = 4;
// A walk starts with up to this many moves that may be for the worse.
constexpr std::size_t kMostBlindMoves = 3;
// Products of Hadamard columns that are offered.
constexpr std::size_t kMaxProducts = 600;
// Spreading: the levels of all columns at most, the swaps that are tried in a
// column at a time, the failures to find a saturated array, and the steps of
// the search for another trade, per run and level.
constexpr std::size_t kMaxPairedLevels = 3000;
constexpr std::size_t kSwapsPerColumn = 8;
constexpr std::size_t kSaturatedTries = 3;
constexpr std::size_t kTradeSteps = 4;

// Part `models`.

constexpr BudgetCurve kModelBudget = {3e9, 3e7, 100, 200, 5000};
// A job's share of the budget. The first are shorter, and grow with the work
// done.
constexpr double kModelJobShare = 1.0 / 180;
constexpr double kModelJobGrowth = 1.0 / 16;
constexpr double first_model_job(double runs, double size) {
  return 1e5 + 10 * runs * size * size;
}
// The share of the budget for arrays: while the merit is open, and at its
// bound.
constexpr double kArrayShare = 0.15;
constexpr double kArrayShareAtBound = 2.0 / 3;
// How often the best of all arrays is assigned to the factors, and how much
// longer an early job for an array is at the bound.
constexpr double kArrayJobLength = 8;
constexpr std::size_t kTurnsForBestArray = 8;
// Up to here, a quantitative factor tries all its settings.
constexpr std::size_t kFewSettings = 7;
// A walk ends after this many proposals per factor without a gain.
constexpr std::size_t kIdleProposals = 100;

// Part `ranges`.

// One in so many tabu searches has all settings. The others have three, and end
// among all after this many steps without a gain.
constexpr std::size_t kSearchesPerFineOne = 6;
constexpr std::size_t kPolishingPatience = 4;

// Part `screening`.

// The walk among fold-overs: the most that it heats, in merit per cell; its
// proposals per cell without a gain; and the steps to restore orthogonality.
constexpr double kFoldedHeat = 0.5;
constexpr std::size_t kIdleFoldedProposals = 20;
constexpr std::size_t kRestoringSteps = 12;
// The steps of the search for a weighing matrix, per squared order; and the
// largest order.
constexpr std::size_t kWeighingSteps = 20;
constexpr std::size_t kMaxWeighingOrder = 48;

// Part `layouts`.

// With all else settled, the share for the blocks' words; and with given runs.
constexpr double kBlockWordShare = 1.0 / 16;
constexpr double kGivenBlockWordShare = 0.25;
// The share of the runs that a sweep moves for the worse, at most and at least.
constexpr double kHottest = 0.6;
constexpr double kColdest = 0.004;
// Losses of more than this many temperatures are never taken.
constexpr double kFarthestLoss = 12;
// Among more levels, a whole plot tries this many at random.
constexpr std::size_t kLevelsPerPlot = 8;
// Tries to fill whole plots: at random, and from an array.
constexpr std::size_t kFillingAttempts = 200;
constexpr std::size_t kWaysToFillPlots = 50;
// What a treatment that is twice in a block costs, in meetings of a pair.
constexpr double kRepeatCost = 2;
// Blocks that hide only interactions of more factors are as good as any.
constexpr std::size_t kMaxBlockOrder = 8;

// Part `entries`.

// A merit this close to the best is no gain. It counts as one repeat with that
// many parameters, and with more as much more as a step then costs.
constexpr double kSlightGain = 1e-4;
constexpr double kSlightGainSize = 80;

// Among over 255 entries, annealing needs many sweeps over all pairs of runs.
// All gains are slight, and count as with that many parameters.
constexpr double entry_budget(double runs) {
  return std::min(2000 * runs * runs, 1e10);
}
constexpr double kEntryJobLength = 16;
constexpr std::size_t kSlightEntryGainSize = 100;
// Swaps are priced without a table from this many of its rows on, and from so
// many per column of the information.
constexpr std::size_t kFewRows = 256;
constexpr std::size_t kRowsPerColumn = 3;

// Part `candidates`.

// Every climb ends with a pass over the list, so a long one needs more work.
inline double candidate_budget(double runs, double cells, double points) {
  return kModelBudget(runs, cells * std::sqrt(1 + points / 200)) *
         std::min(1 + points / 25000, 3.0);
}
// A round has so many candidates, and moves up to this many runs beyond one for
// each parameter.
constexpr std::size_t shortlist_length(std::size_t parameters) {
  return 150 + 6 * parameters;
}
constexpr std::size_t kMovableRuns = 64;
// The first rounds draw on samples, each this many times as large as the last.
constexpr std::size_t kSampleGrowth = 4;
// A run that has moved stays for up to one step per so many runs.
constexpr std::size_t kRunsPerTabuRun = 4;

// Part `plans`.

// The jobs that are planned ahead: at first, for each that is absorbed, and at
// most.
constexpr double kFirstLanes = 4;
constexpr double kLanesPerJob = 2;
constexpr double kLanes = 56;
constexpr std::size_t kMaxOffers = 16;
// A job counts as at least this share of its budget.
constexpr double kLeastJobShare = 1.0 / 16;
// The share of the budget after which a draft must keep up with the best.
constexpr double kHopelessShare = 1.0 / 48;
// Tries to rename levels around an exclusion.
constexpr std::size_t kRelabellingsPerFactor = 50;
// A step of a long column looks at the swaps of only some runs.
constexpr std::uint32_t kMaxSwapsPerStep = 1 << 15;
// What a choice of columns may hold in memory.
constexpr std::size_t kMaxOfferedPairs = 1 << 22;
constexpr std::size_t kMaxOptions = 4096;
// Columns are searched together for as long as their prices fit in the cache.
constexpr std::size_t kMaxPricedPairs = 1 << 17;
// So that even the largest design gets all its columns within the default work.
constexpr std::uint64_t kMaxFitWork = 30000000;
// The largest linear programme. The second also ends a simplex that cycles.
constexpr double kMaxProgramProfiles = 72;
constexpr std::size_t kMaxUpdates = 400000;

}  // namespace aberration
