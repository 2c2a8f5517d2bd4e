int_bytes <- function(values, size = 4) {
  writeBin(as.integer(values), raw(), size, endian = "little")
}

oa_header <- function(bits, runs, factors, arrays, mode) {
  int_bytes(c(65, bits, runs, factors, arrays, mode, 9999, 9999))
}

oa_binary <- function(arrays, bits, mode, count = length(arrays)) {
  cell_bytes <- function(cells) {
    if (bits > 1) {
      return(int_bytes(cells, bits / 8))
    }
    packBits(c(cells == 1, logical(-length(cells) %% 64)))
  }
  factors <- ncol(arrays[[1]])
  records <- lapply(seq_along(arrays), function(i) {
    cells <- arrays[[i]]
    before <- if (i > 1) arrays[[i - 1]] else 0 * cells
    last <- if (i > 1) {
      cumsum(colSums(cells != before)) > 0
    } else {
      rep(TRUE, factors)
    }
    switch(as.character(mode),
      "1002" = c(int_bytes(c(i, sum(last))), cell_bytes(cells[, last])),
      "1003" = c(
        int_bytes(sum(last), 2), cell_bytes(xor(cells, before)[, last])
      ),
      c(int_bytes(i), cell_bytes(cells))
    )
  })
  c(oa_header(bits, nrow(arrays[[1]]), factors, count, mode), unlist(records))
}

refuses <- function(content, pattern) {
  expect_refusal(read_designs(file_with(content, ".oa")), "file", pattern)
}

two_arrays <- c("2 2 2", "1", "0 1", "1 0", "2", "0 0", "1 1", "-1")

test_that("every binary mode is read", {
  arrays <- unname(lapply(example_designs("oa16")[c(1:6, 6)], codes_of))
  for (mode in c(0, 1001, 1002, 1003)) {
    for (bits in c(1, 8, 32)) {
      path <- file_with(oa_binary(arrays, bits, mode, if (bits == 8) -1 else 7))
      expect_identical(lapply(read_designs(path), codes_of), arrays)
    }
  }
  signed <- file_with(oa_binary(list(cbind(-1:1, 1:-1)), 8, 1001))
  expect_identical(levels(read_design(signed)$X1), c("-1", "0", "1"))
})

test_that("a binary file cut anywhere is refused", {
  skip_on_cran()
  bytes <- oa_binary(list(paley(3), 1L - paley(3)), 1, 1002)
  for (size in thinned(4:(length(bytes) - 1), 5)) {
    refuses(bytes[seq_len(size)], "cut short|claims 2 arrays")
  }
  refuses(c(bytes, bytes), "Array 3 is beyond")
})

test_that("a header's sizes are not believed", {
  refuses(c(oa_header(8, 5e7, 1e4, 1, 1001), raw(50)), "Array 1 is cut short")
  refuses(c(oa_header(1, 5e7, 1e4, 1, 1003), raw(2)), "0 of its 10000 columns")
  refuses(c(oa_header(8, 2, 2, 1, 1002), int_bytes(c(1, 3))), "3 of its 2")
  refuses(oa_header(8, -4, 2, 1, 1001), "claims")
  refuses(oa_header(7, 4, 2, 1, 1001), "7 bits")
  refuses(c("9999 40000000 1", "1", "0 1"), "Line 3 has 2 cells")
  refuses(c("2 2 2000000000", two_arrays[-1]), "ends after array 2")
})

test_that("text catalogues may have comments, any line ends and no count", {
  expected <- list(cbind(0:1, 1:0), cbind(0:1, 0:1))
  forms <- list(
    two_arrays, c("# note", "2 2 -1", two_arrays[-1]), paste0(two_arrays, "\r"),
    paste(two_arrays, collapse = "\r"), two_arrays[-8],
    c(paste0("\ufeff", two_arrays[[1]]), two_arrays[-1])
  )
  for (lines in forms) {
    expect_identical(lapply(read_designs(file_with(lines)), codes_of), expected)
  }
  expect_length(read_designs(file_with(c("2 2 0", "-1"))), 0)
})

test_that("rows of any form are read, also where it changes", {
  skip_on_cran()
  withr::local_seed(41)
  forms <- list(
    function(row) paste(row, collapse = " "),
    function(row) paste0(paste(row, collapse = " "), "\r"),
    function(row) paste0("\t ", paste(row, collapse = " \t"), "  "),
    function(row) paste(formatC(row, width = 3), collapse = ""),
    function(row) paste(c(row, "# 7"), collapse = " "),
    function(row) paste0(paste(sprintf("%02d", row), collapse = " "), "\n")
  )
  for (levels in list(2, c(3, 2, 10), c(12, 2), rep(2, 20))) {
    arrays <- replicate(6, balanced_codes(12, levels), FALSE)
    arrays[[4]] <- arrays[[4]] - 1L
    for (used in c(seq_along(forms), list(1:2, seq_along(forms)))) {
      path <- text_catalogue(arrays, function(row) {
        forms[[used[[sample.int(length(used), 1)]]]](row)
      })
      back <- lapply(read_designs(path), codes_of)
      expect_identical(back[-4], arrays[-4])
      expect_identical(back[[4]], arrays[[4]] + 1L)
    }
  }
})

test_that("a stray byte in rows of one form names its line", {
  skip_on_cran()
  lines <- readLines(text_catalogue(rep(list(paley(7)[, 1:3]), 3)))
  for (line in thinned(21:28, 7)) {
    for (place in 1:5) {
      # The neighbours of the digits, and of the space.
      stray <- if (place %% 2 == 1) c("/", ":")[line %% 2 + 1] else "!"
      broken <- lines
      substr(broken[[line]], place, place) <- stray
      refuses(broken, paste("Line", line, "has something other"))
    }
  }
  refuses(replace(lines, 24, "01010"), "Line 24 has 1 cell, where run 4")
  refuses(lines[1:27], "Line 27 ends the file in array 3, after 7")
})

test_that("arrays may straddle the blocks of a file, or fill several", {
  skip_on_cran()
  withr::local_seed(42)
  for (size in list(c(7, 9000), c(40000, 3))) {
    arrays <- replicate(size[[2]], balanced_codes(size[[1]], 2:5), FALSE)
    expected <- lapply(arrays, function(codes) array(as.raw(codes), dim(codes)))
    paths <- c(
      text_catalogue(arrays, end = "\r"),
      file_with(oa_binary(arrays, 8, 1001)),
      file_with(oa_binary(arrays, 32, 1002))
    )
    for (path in paths) expect_identical(unclass(read_designs(path)), expected)
  }
})

test_that("broken text catalogues name the line", {
  refuses(two_arrays[1:6], "[.]oa: Line 6 ends the file in array 2")
  refuses(c("2 2 -1", two_arrays[2:7]), "lacks its closing")
  refuses(replace(two_arrays, 4, "1 x"), "Line 4 has something other")
  refuses(replace(two_arrays, 4, "1 99999999999"), "Line 4.*too large")
  refuses(replace(two_arrays, 1, "2 2 1"), "Line 5 starts array 2")
  refuses(c(two_arrays, two_arrays), "Line 9 follows")
  gzipped <- readBin(catalogue_path("oa27_3-4"), "raw", 1e5)
  refuses(gzipped[1:3000], "cut short")
})

test_that("a gzipped table that is cut short is refused", {
  withr::local_seed(19)
  path <- withr::local_tempfile(fileext = ".csv.gz")
  write_designs(random_codes(3000, 2:5), path)
  bytes <- readBin(path, "raw", 1e6)
  for (size in length(bytes) - c(2, 8, 100, 1000)) refuses(
    bytes[1:size], "cut short"
  )
})

test_that("read_design() points to read_designs()", {
  expect_refusal(
    read_design(catalogue_path("oa16_4-3")), "file", "read_designs"
  )
})

test_that("chunks add up to the catalogue", {
  skip_on_cran()
  path <- catalogue_path("oa27_3-4")
  chunks <- read_designs_chunked(path, function(x, first) list(x, first), 300)
  expect_identical(vapply(chunks, `[[`, 1, 2), c(1, 301, 601))
  expect_identical(do.call(c, lapply(chunks, `[[`, 1)), read_designs(path))
  expect_length(read_designs(c(path, path)), 1422)
  files <- user_file(c("clean.csv", "taguchi.oa"))
  expect_named(read_designs(files), basename(files))
  expect_refusal(
    read_designs_chunked(path, length), "argument", "two arguments"
  )
  expect_length(read_designs(path, factors = 2:3)[[711]], 2)
})
