template:
  bootstrap: 5

reference:
- title: Overview
  contents: [aberration-package, plots]
- title: From factors to a run sheet and its fit
  contents: [has_concept("planning")]
- title: Designs in and out
  contents: [has_concept("input and output")]
- title: How badly is a design aliased?
  contents: [has_concept("measures")]
- title: Where?
  contents: [has_concept("projections")]
- title: Which design instead?
  contents: [has_concept("choosing designs")]
- title: Counting functions and admissible counts
  contents: [has_concept("algebra")]

articles:
- title: Manual
  navbar: ~
  contents: [aberration, layouts, experiments, measures, paper, catalogues, performance]
