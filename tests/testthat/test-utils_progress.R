test_that("a bar stops at 100%, however much work is reported", {
  local_progress_bars()
  shown <- function(done) {
    update <- start_progress()
    update(done, 3, "")
  }
  expect_match(said(shown(0.5)), " 50% in 3 s")
  expect_match(said(shown(1.7)), " 100% in 3 s")
})
