"""What an instructor needs in order to write a book."""
