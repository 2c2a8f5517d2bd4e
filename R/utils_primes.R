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
