# What earlier releases stored, as today's code reads it. Their designs, lists,
# tables and catalogue files have not changed. Their run sheets have no
# description, and are read by with_sheet_roles().

stored_format <- 4L

check_format <- function(format) {
  if (isTRUE(format > stored_format)) {
    abort_design(c(
      "This was stored in format {format}, by a later version of the package.",
      i = "This one reads up to format {stored_format}. Update it."
    ))
  }
}

upgrade_stored <- function(x) {
  if (inherits(x, "workbook_listing")) {
    return(upgrade_listing(unclass(x)))
  }
  check_format(x[["format"]])
  if (inherits(x, "design_plan") && is.null(x[["format"]])) {
    upgrade_plan(x)
  } else if (inherits(x, "design_assessment") && is.null(x[["text"]])) {
    upgrade_report(x)
  } else {
    x
  }
}

# It keeps its `format`, on which its run sheet depends. Format 2 had none of
# the elements from `tie_proved` on.
upgrade_plan <- function(plan) {
  plan$format <- if ("tie_proved" %in% names(plan)) 3L else 2L
  plan$variance_ratio <- plan[["layout"]]$variance_ratio %||% 1
  plan[["D"]] <- plan[["D"]] %||% plan_efficiency(plan)
  rating <- c("criterion", "value", "value_bound", "value_proved")
  plan[rating] <- if (is.null(plan[["model"]])) {
    list("gma", plan$gwlp, NULL, plan$optimal)
  } else {
    list("D", plan$D, plan$D_bound, plan$D_proved)
  }
  plan
}

# Formats 1 and 2 had no verdict, and format 1 no efficiency either.
upgrade_report <- function(report) {
  report$text <- list(reading = report[["notes"]])
  if ("efficiency" %in% names(report)) {
    report$verdict <- paste0(
      "Main-effects model",
      if (length(report$block_orders) > 0) " without blocks", ": ",
      if (is.null(report$efficiency)) {
        "left to design_efficiency()."
      } else {
        describe_efficiency(report$efficiency)
      }
    )
  }
  report
}

# A workbook of format 3 lists each column's name, role and settings.
is_format_3_listing <- function(cells) {
  NROW(cells) > 1 &&
    all(cells[2, ] %in% c("factor", "response", "block", "one block"))
}

upgrade_listing <- function(cells) {
  roles <- cells[2, ]
  settings <- lapply(asplit(cells, 2), function(own) setdiff(own[-(1:2)], ""))
  names(settings) <- sub("^'", "", cells[1, ])
  new_description(
    settings[roles == "factor"], "sheet",
    layout = new_layout(settings[roles %in% c("block", "one block")]),
    responses = names(settings)[roles == "response"]
  )
}
