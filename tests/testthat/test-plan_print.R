test_that("it prints what is proved, and no more", {
  skip_on_cran()
  plan <- find_design(bakery, 12)
  expect_printed(plan, "12 runs for 3 factors \\(2 x 3\\^2\\), strength 1")
  expect_printed(plan, " 0 1/8 3/8 The GWLP is proved least: A1 to A3")
  expect_printed(plan, "It is proved that no design with this GWLP")
  expect_printed(plan, "6 more runs \\(runs = 18\\), the design can be orth")

  plan <- find_design(rep(2:3, 3), 36, effort = 0.05)
  expect_false(plan$optimal)
  expect_identical(plan$proved, 2L)
  expect_gte(plan$gap$bound, gwlp_lower_bound(36, rep(2:3, 3), 3))
  expect_identical(plan$gap$value, plan$gwlp[["A3"]])
  expect_printed(plan, "GWLP is not proved least. A1 and A2 are.*A3 is.*bound")
  expect_printed(plan, "Another design with this GWLP")
  expect_null(plan$orthogonal_runs)
})

test_that("it prints what blocks hide, and a D below 1", {
  plan <- find_design(c(A = 2, B = 2, C = 2), 24, blocks = 12)
  expect_printed(plan, "24 runs in 12 blocks.*The blocks add.* 0 0 3 0")
  expect_printed(plan, "Confounded with Block: A:B, A:C, B:C")
  expect_printed(plan, "within blocks: 100%")
  expect_no_match(printed(find_design(rep(2, 3), 8)), "D-efficiency")
  plan <- find_design(bakery, 12)
  percent <- round(100 * ref_efficiency(plan$design), 1)
  expect_printed(plan, paste0("main effects: ", percent, "%"))
})

test_that("the worst aliasing is a share that effect_aliases() has", {
  for (case in list(
    list(bakery, 12), list(bakery, 7), list(rep(2, 5), 12),
    list(c(3, 2, 3, 3), 18), list(rep(2, 5), 24)
  )) {
    plan <- find_design(case[[1]], case[[2]], effort = 0.02)
    pattern <- "(\\S+) explains (\\S+) of the variance of (\\S+)[.]"
    said <- regmatches(printed(plan), regexec(pattern, printed(plan)))[[1]]
    aliases <- effect_aliases(plan, if (plan$strength < 2) 1 else 2)
    is_said <- aliases$alias == said[[2]] & aliases$effect == said[[4]]
    expect_equal(aliases$share[is_said], eval(str2lang(said[[3]])))
  }
  expect_printed(
    find_design(c(A = 2, B = 2, C = 2), 4),
    "main effects are aliased with two-factor.* A cannot be told from B:C"
  )
})

test_that("a plan repeats neither its message nor its warning", {
  expect_message(plan <- find_design(c(2, 2, 2)), "Chose 4 runs")
  expect_no_match(printed(plan), "Chose")
  expect_warning(plan <- find_design(rep(2, 10), 6), "at least 11 runs")
  expect_no_match(printed(plan), "at least 11|optimal")
  expect_printed(plan, "0%; some are not estimable.*GWLP is proved least")
})

test_that("a row of word counts has fractions or decimals, not both", {
  row <- function(words) utils::capture.output(print_gwlp(words))[[2]]
  expect_match(row(c(A1 = 0, A2 = 6855 / 128)), "0 +6855/128")
  expect_match(
    row(c(A1 = 0, A2 = 6855 / 128, A3 = 18307 / 128)), "0 +53.555 +143.02"
  )
  withr::local_seed(72)
  designs <- replicate(2, balanced_codes(24, rep(4, 7)), FALSE)
  ranking <- printed(rank_designs(designs, FALSE))
  expect_no_match(ranking, "[0-9]/.*[0-9][.][0-9]")
})

test_that("blocks name their loss on main effects first", {
  plan <- find_design(c(A = 2, B = 2, C = 3, D = 3), 36, 12, effort = 0.02)
  # Blocks of three split a two-level factor 2 to 1: a correlation of 1/3.
  expect_printed(plan, "information lost\\): A \\(1/9\\), B \\(1/9\\)")
})
