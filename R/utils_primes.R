is_prime <- function(number) sum(number %% seq_len(number) == 0) == 2

# With repeats, ascending.
prime_factors <- function(number) {
  primes <- integer()
  while (number > 1) {
    primes <- c(primes, which(number %% seq_len(number) == 0)[[2]])
    number <- number %/% primes[[length(primes)]]
  }
  primes
}

# How often the prime divides each of the numbers.
prime_exponents <- function(numbers, prime) {
  powers <- prime^seq_len(log2(max(numbers, 2)))
  rowSums(outer(numbers, powers, `%%`) == 0)
}

# The runs must divide among the level combinations of any `strength` factors.
# If some factors fail that, those richest in some prime do.
hardest_sets <- function(levels, strength) {
  lapply(Filter(is_prime, seq_len(max(levels))), function(prime) {
    levels[order(-prime_exponents(levels, prime))[seq_len(strength)]]
  })
}

why_indivisible <- function(space) {
  for (levels in hardest_sets(space$levels, space$strength)) {
    if (prod(levels) > space$runs || space$runs %% prod(levels) != 0) {
      product <- unique(c(big(prod(levels)), paste(levels, collapse = " x ")))
      return(sprintf(
        "Strength %d needs the runs to be a multiple of %s, and %s is not.",
        space$strength, paste(product, collapse = " = "), big(space$runs)
      ))
    }
  }
}
