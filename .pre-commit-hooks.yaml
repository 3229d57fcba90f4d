- id: tierce-gate
  name: tierce gate
  description: Fail unless every SAT or UNSAT claim has a certificate in git that checks
  entry: tierce gate --tracked
  language: rust
  stages: [pre-commit, pre-merge-commit, manual]
  minimum_pre_commit_version: 3.2.0
  # Deleting a certificate changes no file that pre-commit would pass.
  always_run: true
  pass_filenames: false
- id: tierce-lint
  name: tierce lint
  description: Check the syntax of DIMACS CNF and WCNF files
  entry: tierce lint --skip-configuration --severity empty-tier=info --severity unsatisfiable=info
  language: rust
  stages: [pre-commit, pre-merge-commit, manual]
  minimum_pre_commit_version: 3.2.0
  files: \.(w?cnf|dimacs)$
