"""How it is shown: on a terminal, as Markdown, HTML, Word or CSV, and in files."""
