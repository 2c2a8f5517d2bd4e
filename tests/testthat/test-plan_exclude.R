settings_of <- function(plan) run_sheet(plan, seed = 1)

# The combinations that the core is told to allow.
allowed_points <- function(exclude, levels) {
  labels <- check_settings(levels)
  points <- ref_points(lengths(labels))
  rules <- plan_exclusions(exclude, levels, labels, points[0, ])
  apply(points, 1, function(point) {
    all(vapply(rules, function(rule) {
      state <- 0
      for (j in seq_along(rule$factors)) {
        level <- point[[rule$factors[[j]]]]
        if (state >= 0) state <- rule$layers[[j]][level + 1, state + 1]
      }
      state >= 0
    }, NA))
  })
}

test_that("a formula forbids exactly the runs at which it is true", {
  skip_on_cran()
  levels <- stats::setNames(rep(list(c(10, 2, 0.3)), 8), LETTERS[1:8])
  grid <- expand.grid(levels)
  limit <- 45
  for (exclude in list(
    ~ A > 9 & B < 9, ~ A == 0.3 & (C == 2 | H != 10),
    ~ (A > B) | (D == 2 & G == 2) | B * G > 50,
    ~ A + B + C + D + E + `F` + G + H > limit,
    ~ !(pmax(A, B, C, D) - ifelse(E > 1, `F`, G * H) < 8)
  )) {
    expect_identical(
      allowed_points(exclude, levels), !eval(exclude[[2]], grid)
    )
  }
})

test_that("text compares in the order of its settings, and dates as dates", {
  levels <- list(Size = c("small", "mid", "large"), Lid = c(TRUE, FALSE))
  expect_identical(which(!allowed_points(~ Size >= "mid" & Lid, levels)), 2:3)
  levels$Size <- as.Date("2026-03-03") - 0:2
  exclude <- ~ Size < as.Date("2026-03-03") & Lid
  expect_identical(which(!allowed_points(exclude, levels)), 2:3)
})

test_that("a formula sees the settings as they were given", {
  forbids <- function(settings, exclude, expected) {
    exclude[[2]] <- call("&", exclude[[2]], quote(B == "b"))
    allowed <- allowed_points(exclude, list(A = settings, B = c("b", "lo")))
    expect_identical(which(!allowed), as.integer(expected))
  }
  tenths <- seq(0.1, 0.4, 0.1)
  forbids(tenths, ~ A %in% tenths[3:4], 3:4)
  forbids(tenths, ~ A == 0.3, 3)
  forbids(tenths, ~ A + 0.2 > 0.3, 2:4)
  forbids(1:3 / 3, ~ A <= 2 / 3, 1:2)
  forbids(c("1.10", "1.1", "2.0"), ~ A %in% c("1.10", "2.0"), c(1, 3))
  forbids(factor(c(20, 3, 100)), ~ A > 10, c(1, 3))
  forbids(
    ordered(c("hi", "lo", "mid"), c("lo", "mid", "hi")), ~ A > "lo", c(1, 3)
  )
  forbids(c("ab", "b", "ac"), ~ startsWith(A, "a") & "b" < A, 3)
  forbids(c("ab", "b", "ac"), ~ A == B & 2 > 1, 2)
  days <- as.Date("2026-03-01") + c(20, 0, 10)
  forbids(days, ~ A %in% days[2:3], 2:3)
  forbids(days, ~ A > "2026-03-05", c(1, 3))
})

test_that("a data frame forbids its rows, with NA for any setting", {
  exclude <- data.frame(
    Flour = c("rye", "rye", "spelt", NA), Heat = c(200, 220, NA, 240),
    Yeast = c("dry", "dry", "fresh", "fresh")
  )
  grid <- expand.grid(bakery)
  expect_identical(allowed_points(exclude, bakery), !with(
    grid, (Flour == "rye" & Heat < 240 & Yeast == "dry") |
      (Yeast == "fresh" & (Flour == "spelt" | Heat == 240))
  ))
  expect_true(all(allowed_points(exclude[0, ], bakery)))
})

test_that("no run breaks an exclusion, however many factors it names", {
  skip_on_cran()
  levels <- stats::setNames(rep(list(1:3), 20), paste0("F", 1:20))
  total <- paste(names(levels), collapse = " + ")
  chain <- paste0("F", 1:19, " == 3 & F", 2:20, " == 3", collapse = " | ")
  effort <- if (is_sweep) 0.03 else 0.003
  for (text in c(paste(total, "> 41"), chain, "F1 == 1 & F20 > 1")) {
    exclude <- stats::as.formula(paste("~", text))
    plan <- find_design(levels, 54, exclude = exclude, effort = effort)
    expect_false(any(eval(exclude[[2]], settings_of(plan))))
    expect_true(plan$estimable)
  }
})

test_that("an array that can avoid the excluded runs stays as good", {
  skip_on_cran()
  plan <- find_design(rep(2, 11), 12, exclude = ~ X1 + X2 + X3 + X4 == 4)
  expect_false(any(rowSums(codes_of(plan$design)[, 1:4]) == 4))
  expect_identical(plan$strength, 2L)
})

test_that("tied factors are planned, with a warning", {
  expect_warning(
    plan <- find_design(c(A = 3, B = 3, C = 3), 9, exclude = ~ A != B),
    "ties the effects of A, B"
  )
  expect_equal(unname(plan$gwlp[1:2]), c(0, 2))
})

test_that("the costs of an exclusion are told", {
  expect_message(
    find_design(c(A = 2, B = 2, C = 2), 8, exclude = ~ A == 1 & B == 1),
    "\"A\" and \"B\" closely aliased"
  )
  plan <- plan_for(bakery, exclude = ~ Heat > 220 & Flour == "rye")
  expect_match(plan$why_runs, "leaving `exclude` aside")
})

test_that("bad exclusions name the way out", {
  skip_on_cran()
  refuses <- function(exclude, pattern) {
    expect_refusal(
      find_design(bakery, 12, exclude = exclude), "argument", pattern
    )
  }
  refuses(~ heat > 220, "names no factor.*Yeast, Heat, Flour")
  refuses(~ Heat > 220, "every run with \"240\" for \"Heat\".*out of `levels`")
  refuses(~ Heat > 0, "forbids every run")
  refuses(~ Flour == "rey" & Heat > 200, "\"rey\", which is no setting")
  refuses(~ Heat %in% c(200, 230) & Yeast == "dry", "\"230\", which is no")
  refuses(~ Flour == rye & Heat > 200, "cannot be evaluated.*'rye'")
  refuses(~ Heat > mean(Heat) & Flour == "rye", "each run by itself")
  refuses(~ Heat > 220 && Flour == "rye", "`&`")
  refuses(~ Heat + 1, "not TRUE or FALSE")
  refuses(y ~ Heat > 220, "one-sided formula")
  refuses(Heat > 220, "starts with `~`")
  refuses("Heat > 220", "one-sided formula")
  refuses(data.frame(Oven = 1), "must be a different factor")
  refuses(data.frame(Heat = 210, Yeast = "dry"), "\"210\", which is no")
  refuses(data.frame(Heat = NA), "all NA")
  expect_warning(
    find_design(bakery, 18, exclude = ~ Heat > 300 & Yeast == "dry"),
    "forbids no combination"
  )
  wide <- paste0("~ rowSums(cbind(", toString(paste0("X", 1:30)), ")) > 20")
  expect_refusal(
    find_design(rep(2, 30), 32, exclude = stats::as.formula(wide)),
    "too_large", "Write it with operators"
  )
})

test_that("sums that cancel are exact, however they are written", {
  skip_on_cran()
  # The same in whole numbers of a unit is free of rounding error.
  agrees <- function(whole, unit, exclude) {
    grid <- expand.grid(whole)
    expected <- eval(exclude[[2]], c(grid, u = 1))
    environment(exclude) <- list2env(list(u = 1 / unit))
    allowed <- allowed_points(exclude, lapply(whole, `/`, unit))
    expect_identical(allowed, !expected, label = deparse(exclude))
  }
  small <- list(A = 1:3, B = 1:3, C = c(3, 5))
  large <- list(A = 70001:70003, B = 70001:70003, C = c(-1, 1))
  for (unit in c(10, 1000, 1e9, 3, 7)) {
    for (exclude in c(
      ~ A + B - C == 0, ~ A + B - C > 0 & C > 3 * u, ~ A + B > C & C > 3 * u,
      ~ -C + A + B >= u & C > 3 * u, ~ sign(2 * A - B - u) == 0,
      ~ (A + B) %% C == 0, ~ (A + B + u) %/% C == 2,
      ~ floor((A + B + u) / C) == 2, ~ rowSums(cbind(A, B, -C)) == 0,
      ~ mapply(sum, A, B, -C) == 0, ~ apply(cbind(A, B, -C), 1, mean) == 0,
      ~ c(cbind(A, B, C) %*% c(1, 1, -1)) == 0, ~ A %% Inf == u & B == u
    )) {
      agrees(small, unit, exclude)
    }
    for (exclude in c(
      ~ A - B == C, ~ abs(A - B) > u, ~ (A - B) %in% c(u, 2 * u) & C > 0
    )) {
      agrees(large, unit, exclude)
    }
  }
  many <- stats::setNames(rep(list(1:3), 8), letters[1:8])
  agrees(many, 10, ~ a + b + c + d + e - f - g - h == 0)
})

test_that("numbers that differ within 14 digits are not equal", {
  levels <- list(A = c(1e-20, 2e-20, 1), B = c(1e-20, 1 + 1e-13))
  expect_identical(which(!allowed_points(~ A - B == 0, levels)), 1L)
})
