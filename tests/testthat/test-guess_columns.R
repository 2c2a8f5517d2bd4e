test_that("run labels and responses never pass for factors", {
  plan <- expand.grid(A = 1:2, B = 1:2)
  for (name in c("Trial", "Run #", "X", "Standard Order")) {
    labelled <- cbind(stats::setNames(data.frame(1:4), name), plan)
    expect_named(quietly(as_coded_design(labelled)), c("A", "B"))
  }
  expect_refusal(gwlp(cbind(plan, Lot = 1:4)), "design", "\"Lot\" looks like")
  scores <- cbind(rbind(plan, plan), Defects = c(0, 3, 1, 7, 2, 5, 3, 9))
  expect_refusal(gwlp(scores), "design", "\"Defects\" looks like")
  expect_length(as_coded_design(expand.grid(1:8, 1:2)[-1, ]), 2)
  expect_message(gwlp(cbind(plan, Freq = c(2, 2, 2, 3))), "xtabs")
})

test_that("each tool's mark of a centre run is known", {
  plan <- rbind(expand.grid(A = c(-1, 1), B = c(-1, 1)), 0)
  marks <- list(
    "Center Pt" = c(1, 1, 1, 1, 0), Pattern = c("--", "+-", "-+", "++", "00"),
    "Space Type" = c(rep("Factorial", 4), "Center")
  )
  for (name in names(marks)) expect_gwlp(cbind(plan, marks[name]), c(0, 0))
})

test_that("DoE.base's exports give what their objects give", {
  quietly(skip_if_not_installed("FrF2"))
  withr::local_seed(36)
  folder <- withr::local_tempdir()
  # export.design() looks its argument up by this name.
  for (design in list(
    FrF2::FrF2(16, 4, blocks = 2, ncenter = 2),
    FrF2::pb(12, factor.names = LETTERS[1:7])
  )) {
    DoE.base::export.design(
      design,
      filename = "plan", path = folder, type = "csv", replace = TRUE
    )
    read <- quietly(read_design(file.path(folder, "plan.csv")))
    expect_identical(read, quietly(as_coded_design(design)))
  }
})
