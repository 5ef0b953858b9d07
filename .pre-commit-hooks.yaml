# Hooks for a repository that keeps trial specs and their results. Set `files` to match your own names.
- id: bfdesign-validate
  name: bfdesign validate
  description: Check trial specs.
  entry: bfdesign validate
  language: python
  # No hidden folder is entered, since .github/workflows/trial.yml and its like are not specs.
  files: ^([^./][^/]*/)*(trial[^/]*|specs/[^/]+)\.ya?ml$
- id: bfdesign-check
  name: bfdesign check
  description: Check that each result still belongs to its spec, and recompute those that changed.
  entry: bfdesign check-hook
  language: python
  files: (^|/)result\.json$
  # A commit can outdate a result without touching it.
  always_run: true
  require_serial: true
  # The output says which spec each result was compared with.
  verbose: true
