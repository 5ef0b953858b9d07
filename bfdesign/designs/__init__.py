"""From a spec to a result: one calibrator per file, and the dispatcher."""
