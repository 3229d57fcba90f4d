- id: tierce-gate
  name: tierce gate
  description: Fail unless every SAT or UNSAT claim has a certificate in git that checks
  entry: tierce gate --tracked
  language: rust
  # Deleting a certificate changes no file that pre-commit would pass.
  always_run: true
  pass_filenames: false
- id: tierce-lint
  name: tierce lint
  description: Check the syntax of DIMACS CNF files
  entry: tierce lint --skip-configuration --severity empty-tier=info --severity unsatisfiable=info
  language: rust
  files: \.(cnf|dimacs)$
