template:
  bootstrap: 5

reference:
- title: Start here
  contents: [aberration-package, design_names, other_packages]
- title: The twelve functions that do most jobs
  contents:
  - run_sizes
  - continuous
  - find_design
  - assign_blocks
  - select_runs
  - assess_design
  - effect_aliases
  - design_power
  - compare_efficiency
  - run_sheet
  - write_run_sheet
  - fit_experiment
- title: Guides to planning
  contents: [has_concept("guides"), definitive_screening, mixture_designs]
- title: Designs, tables and files
  contents: [has_concept("input and output"), formula.design_plan]
- title: Measures of aliasing, efficiency and power
  contents: [has_concept("measures")]
- title: Projections and alias structure
  contents: [has_concept("projections")]
- title: Comparing, ranking and enumerating designs
  contents: [has_concept("choosing designs")]
- title: Counting functions and admissible counts
  contents: [has_concept("algebra")]
- title: Plots and summaries
  contents: [plots, plot.prediction_variance, summaries]

articles:
- title: Manual
  navbar: ~
  contents:
  - aberration
  - surfaces
  - layouts
  - experiments
  - measures
  - paper
  - catalogues
  - performance
