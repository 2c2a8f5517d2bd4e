read_table_lines <- function(...) quietly(read_design(file_with(c(...))))

l9 <- c(
  "1 1 1 1", "1 2 2 2", "1 3 3 3", "2 1 2 3", "2 2 3 1", "2 3 1 2", "3 1 3 2",
  "3 2 1 3", "3 3 2 1"
)
l9_words <- c(0, 0, 8, 0)

test_that("names that are also levels are still the header", {
  skip_on_cran()
  for (plan in list(
    expand.grid(N = c("0", "N"), P = c("0", "P"), K = c("0", "K")),
    expand.grid(A = letters[1:3], B = letters[1:3]),
    data.frame(A = c("A", "A", "B"), B = c("A", "B", "B"), Heat = c(1, 2, 2))
  )) {
    design <- read_table_lines(capture.output(write.csv(plan, quote = FALSE)))
    expect_identical(design, quietly(as_coded_design(plan)))
    design <- read_table_lines(
      capture.output(write.csv(plan, row.names = FALSE))
    )
    expect_identical(design, quietly(as_coded_design(plan)))
  }
  runs <- file_with(c("a,x", "a,y", "b,x", "b,y"))
  expect_message(read_design(runs), "Line 1 is read as a run")
})

test_that("the header is picked from several leading rows", {
  runs <- gsub(" ", ",", l9)
  design <- read_table_lines("Site,North,Date,2024", "A,B,C,D", runs)
  expect_named(design, LETTERS[1:4])
  design <- read_table_lines("C1-T,C2-T", "Cat,Oil", "a,x", "a,y", "b,x", "b,y")
  expect_identical(dim(design), c(4L, 2L))
})

test_that("rows around numbered runs are not runs", {
  runs <- gsub(" ", ",", paste(1:9, l9))
  expect_gwlp(read_table_lines("Run,A,B,C,D", ",1,2,3,4", runs), l9_words)
  expect_gwlp(
    read_table_lines("Run,A,B,C,D", runs, "Sum,18,18,18,18"), l9_words
  )
})

test_that("labelled runs are not notes", {
  expect_gwlp(read_table_lines(paste0("Run", 1:9, " ", l9)), l9_words)
})

test_that("decimal commas between spaces and packed codes with gaps are read", {
  design <- read_table_lines("A B", "1 0,5", "2 0,5", "1 1,5", "2 1,5")
  expect_identical(levels(design$B), c("0.5", "1.5"))
  expect_gwlp(read_table_lines("000", "022", "202", "220"), c(0, 0, 1))
})
