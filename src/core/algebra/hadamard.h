// Hadamard matrices, with cells 0 and 1: any two columns agree in half the
// rows.

#pragma once

#include "core/base/work.h"

namespace aberration {

// Whether Paley's two constructions, twin prime powers, doubling or four
// circulants reach that order.
bool has_hadamard_matrix(std::size_t order);

// One of those that they reach, at random.
Columns hadamard_matrix(std::size_t order, Work& work);

// Of one of Paley's two constructions.
bool has_paley_matrix(std::size_t order);
Columns paley_matrix(std::size_t order, Work& work);

// Conference matrices are the same, but for a diagonal that counts as zeros.
// These are Paley's, and the doubles of skew ones.
bool has_conference_matrix(std::size_t order);
Columns conference_matrix(std::size_t order);

// The product of two columns, in terms of signs.
Column sum_of_bits(const Column& a, const Column& b);

// Each run twice, the second time with the other level if the column `flips`.
Column twice(const Column& cells, bool flips);

// An orthogonal array: a matrix's other columns, each times one that is drawn.
Columns normalised_at_random(Columns matrix, Random& random);

// The columns of a two-level orthogonal array and the products of two, which
// are balanced: all that differ, up to `most`.
Columns with_products(const Columns& array, std::size_t most, Work& work);

}  // namespace aberration
