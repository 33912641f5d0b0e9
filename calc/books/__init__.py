"""Reading a book from its file, and the books that we ship. docs/book-files.md has the format."""

from .shelf import SHIPPED, book_from_text, read_book

__all__ = ["SHIPPED", "book_from_text", "read_book"]
