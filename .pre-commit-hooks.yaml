# Hooks for a repository that keeps trial specs and their results. Set `files` to match your own names.
- id: bfdesign-validate
  name: bfdesign validate
  description: Check trial specs.
  entry: bfdesign validate
  language: python
  files: (^|/)(trial[^/]*|specs/[^/]+)\.ya?ml$
- id: bfdesign-check
  name: bfdesign check
  description: Recompute archived results.
  entry: bfdesign check
  language: python
  files: (^|/)result\.json$
