"""What every layer may use: blocks of text, the wording of numbers, JSON and progress reports."""
