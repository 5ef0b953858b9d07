"""What is said, as blocks of plain text that every renderer takes."""
