"""A book's tables on their way to a spreadsheet and back."""
