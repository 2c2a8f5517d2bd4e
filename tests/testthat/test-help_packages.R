# Ours for each of a peer's results, which are named by their calls.
our_results <- function(theirs) {
  objects <- quietly(page_objects("other_packages"))
  calls <- page_calls("other_packages")
  own <- calls$right[match(names(theirs), calls$left)]
  stats::setNames(lapply(own, run_call, objects), names(theirs))
}

starting <- function(results, start) results[startsWith(names(results), start)]

# Both have as many runs, and our D is no worse where there is no layout.
expect_same_job <- function(theirs, ours) {
  is_plan <- vapply(ours, inherits, NA, "design_plan")
  expect_gt(sum(is_plan), 1)
  for (call in names(which(is_plan))) {
    plan <- ours[[call]]
    runs <- peer_runs(theirs[[call]])
    expect_identical(nrow(plan$design), nrow(runs), label = call)
    if (all(c("A", "B", "C") %in% names(plan$design), is.null(plan$layout)) &&
      plan$criterion == "D") {
      d_of <- function(x) {
        x <- data.frame(lapply(x[c("A", "B", "C")], function(setting) {
          as.numeric(as.character(setting))
        }))
        model <- sub("quad(.)", ".^2 + I(A^2) + I(B^2) + I(C^2)",
          deparse1(plan$model),
          fixed = TRUE
        )
        det(crossprod(stats::model.matrix(stats::as.formula(model), x)))
      }
      expect_gte(d_of(plan$design) * (1 + 1e-9), d_of(runs), label = call)
    }
  }
}

test_that("the calls of DoE.base in ?other_packages give what ours give", {
  need("FrF2")
  theirs <- peer_results("DoE.base")
  ours <- our_results(theirs)
  expect_same_job(theirs, ours)
  expect_numbers <- function(start, their_part, our_part = identity) {
    expect_equal(
      c(unname(our_part(starting(ours, start)[[1]]))),
      c(unname(their_part(starting(theirs, start)[[1]]))),
      tolerance = 1e-3, label = start
    )
  }
  as_table <- function(x) cbind(x$value, x$count)
  expect_numbers("oa.min3(", function(x) x$GWP3, function(x) x$gwlp[3])
  expect_numbers("oa.min34", function(x) x$GWP, function(x) x$gwlp[3:4])
  expect_numbers("oa.maxGR", function(x) x$GR, function(x) {
    generalized_resolution(x)$total
  })
  expect_numbers("GWLP", function(x) x[-1])
  expect_numbers("GRind(x)", function(x) x$GRs, function(x) unlist(x[1:2]))
  expect_numbers("ICFTs", function(x) x$ICFT, as_table)
  for (start in c("lengths", "length3", "lowerbound")) {
    expect_numbers(start, identity)
  }
  for (start in c("P3.3(x)", "P3.3(x, ", "GRind(x)$A", "GRind(x)$S")) {
    expect_numbers(start, identity, as_table)
  }
})

test_that("the calls of FrF2 and AlgDesign in ?other_packages match ours", {
  need("FrF2")
  need("AlgDesign")
  theirs <- c(peer_results("FrF2"), peer_results("AlgDesign"))
  ours <- our_results(theirs)
  expect_same_job(theirs, ours)
  expect_equal(
    starting(ours, "eval.design")[[1]]$D,
    starting(theirs, "eval.design")[[1]]$determinant
  )
  chains <- strsplit(starting(theirs, "design.info")[[1]]$main, "=")
  aliases <- starting(ours, "design.info")[[1]]
  expect_setequal(
    sub(":", "", aliases$alias[aliases$effect == "A"]), chains[[1]][-1]
  )
})

# These two take too long to build, so tools/peer_fixtures.R runs their calls.
test_that("the calls of skpr and blocksdesign in ?other_packages match ours", {
  need("FrF2")
  theirs <- readRDS(test_path("fixtures", "peer-designs.rds"))$calls
  calls <- page_calls("other_packages")
  expect_setequal(
    calls$title, c("DoE.base", "FrF2", "AlgDesign", "skpr", "blocksdesign")
  )
  expect_identical(
    calls$left[calls$title %in% c("skpr", "blocksdesign")], names(theirs)
  )
  ours <- our_results(theirs)
  expect_same_job(theirs, ours)
  expect_equal(
    starting(ours, "eval_design")[[1]]$power,
    starting(theirs, "eval_design")[[1]]$power[2:4]
  )
  expect_equal(
    mean(starting(ours, "plot_fds")[[1]]$variance),
    starting(theirs, "plot_fds")[[1]],
    tolerance = 0.05
  )
})
