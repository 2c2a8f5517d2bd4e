# Writes the sizes of DoE.base's orthogonal arrays, to hold plans against. Left
# out are full factorials, and any size that is a part of another.
source("R/plan_known.R")

sizes <- doe_base_sizes()
is_part <- vapply(seq_along(sizes$runs), function(i) {
  rivals <- which(
    sizes$runs == sizes$runs[[i]] & sizes$strength >= sizes$strength[[i]]
  )
  surplus <- t(sizes$counts[rivals, , drop = FALSE]) - sizes$counts[i, ]
  is_more <- colSums(surplus) > 0 | rivals < i |
    sizes$strength[rivals] > sizes$strength[[i]]
  any(colSums(surplus < 0) == 0 & is_more) ||
    sizes$strength[[i]] == sum(sizes$counts[i, ])
}, NA)
levels <- apply(sizes$counts, 1, function(counts) {
  paste0(which(counts > 0), "^", counts[counts > 0], collapse = " ")
})
listed <- data.frame(sizes[c("runs", "strength")], levels)[!is_part, ]
utils::write.csv(
  listed[order(listed$runs, listed$strength), ], "inst/extdata/known-sizes.csv",
  row.names = FALSE, quote = FALSE
)
