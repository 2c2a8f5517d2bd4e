# What people call the columns of an experiment. A name never gives a column its
# role: it settles what the values and relations leave in doubt.

any_name <- function(...) paste0("^(", paste(..., sep = "|"), ")$")

# Lower case, with one space between words: "StdOrder" and "std.order" are both
# "std order", and "Y1" is "y 1".
name_words <- function(names) {
  spaced <- gsub(
    "(?<=[a-z])(?=[A-Z])|(?<=[A-Za-z])(?=[0-9])|[ -/:-@[-`{-~]+", " ", names,
    perl = TRUE
  )
  gsub("^ | $| (?= )", "", tolower(spaced), perl = TRUE)
}

# A space in the pattern is optional in the name.
has_name <- function(words, pattern) {
  has_match(gsub(" ", " ?", pattern, fixed = TRUE), words)
}

numbered <- "( (id|no|nr|num|number))?"

# Any of the nouns, as in "Plots", "Subplot" or "plot_id".
noun_names <- function(...) {
  paste0(
    "^((whole|main|sub|sub sub|split|super|i|inc|field|id|no|nr|f) )?(",
    gsub(",\\s+", "|", toString(c(...))),
    ")(e?s|e?n)?( (id|no|nr|num|number|code|f|factor|[0-9]+))?$"
  )
}

run_number_names <- any_name(
  "run( (no|number|order|no in std order|no std rp))?", "std( order)?",
  "standard order"
)

center_mark_names <- any_name("center pt", "pt type", "space type")

block_names <- any_name("blocks?( [0-9]+)?")

run_names <- any_name("name", "pattern")

note_names <- any_name("(note|comment|remark)s?")

run_label_names <- any_name(
  paste0(
    "(trial|exp|experiment|obs|observation|test|card|case|row|run|profile|",
    "plot)s?( (no|nr|number|id))?"
  ),
  "n exp", "no", "nr", "id", "x", ""
)

# These three speak for blocks even where a table has no response.
group_names <- list(
  block = any_name(
    "blocks [a-z]", "random block", paste0("bl(oc)?k", numbered)
  ),
  replicate = any_name(
    paste0("rep(l|lic|licate|lication|etition)?s?", numbered)
  ),
  plot = any_name(paste0("(w p|(w|whole|main|sub) plot)s?", numbered))
)

# Blocks and replicates, in several languages.
block_nouns <- c(
  "bl, blo?c?k, bloc, bloco, bloque, blocco, blocchi, lohko, kerranne",
  "\u533a\u7ec4, \u5340\u7d44, \u30d6\u30ed\u30c3\u30af",
  "\ube14\ub7ed, \ube14\ub85d, (\u0411|\u0431)\u043b\u043e\u043a(\u0438)?",
  "re?p, rep[elt], replic\\S*, r\u00e9p(\u00e9t\\S*)?, repet\\S*, repeat",
  "wdh, wiederholung, \u91cd\u590d, \u53cd\u5fa9, fold, fold over"
)

block_words <- noun_names(block_nouns)

# Also of the people, animals, places and material that take treatments.
unit_names <- noun_names(
  block_nouns, "square, run, wp, plot, parcela, parcelle, parzelle, strip",
  "id, unit, subj?, subject, patient, pat, participant, person, individual",
  "ind, volunteer, child, student, respondent, sujet, sujeito, sujeto, proband",
  "vp, judge, assessor, panell?ist, taster, rater, consumer, pair, litter",
  "animal, cow, calf, steer, heifer, pig, sheep, lamb, horse, dog, rat, mouse",
  "rabbit, chick, bird, fish, tree, plant, leaf, pot, pen, cage, tank, tray",
  "bench, plate, dish, field, farm, herd, batch, lot, lote, wafer, board, day"
)

# The same after other words, as in "Resin batch" or "Ovenrun".
unit_ends <- paste0(
  "(^|(?<=\\s))", substring(unit_names, 2), "|(block|plot|batch|run|subject)s?$"
)

line_names <- noun_names(
  "row, col, column, range, bed, linha, coluna, fila, columna, ligne, colonne",
  "zeile, reihe, spalte, riga, colonna"
)

position_names <- noun_names(
  "pos, position, order, ord, sample, samp, reading, obs, trial, plot row"
)

label_names <- any_name(
  paste0(
    "(trt|treat|treatment|tc|combination|combo|condition|cell)s?",
    "( (no|id|code|label|comb|combination))?"
  ),
  "label", "code", "yates", "profile( id)?", "n exp", "card", "trial", "sample"
)

treatment_names <- noun_names(
  "tre?a?t, treatment, tmt, trat\\S*, traitement, behandlung, gen, geno\\S*",
  "var, variet\\S*, variedade?, cultivar, cv, entry, hybrid, clone, line",
  "sorte, dose, diet, drug, method, product, factor( [a-z])?"
)

# The first words count anywhere in a name, as in "Taste score (1-5)", unless
# it names a kind of them.
response_names <- paste0(
  "\\b(response|result|yield|score|rating|outcome|measurement|defect)s?\\b",
  "(?! (type|kind|class|method|mode|scale|format|system|group)\\b)|",
  "^(resp|y|y bar|output|s n|s n r|s n ratio|snra|mean|st dev?|ln s|s(?= 2))",
  "( [0-9]+)*(\\z|(?<=\\by)\\b)"
)

# Where a choice design says whose question a row belongs to, which question,
# and which of its alternatives it is.
choice_names <- list(
  respondent = any_name(
    paste0("(version|(sys )?resp(ondent)?|survey|case)", numbered), "id"
  ),
  question = any_name(
    paste0("(task|question|scenario|(choice )?set|choice situation)", numbered),
    "q id", "qes"
  ),
  alternative = any_name(paste0("(concept|alternative|alt|option)", numbered)),
  other = any_name("obs id", "profile id", "choice", "chosen")
)

# The words that tell a copy from its original, as in Heat_coded.
copy_affix <- "(un)?coded|code|actual|natural|real|level|label|factor|num|[cf]"

is_run_number_name <- function(names) {
  has_name(name_words(names), run_number_names)
}

is_bookkeeping_name <- function(names) {
  is_run_number_name(names) | has_name(name_words(names), center_mark_names)
}
