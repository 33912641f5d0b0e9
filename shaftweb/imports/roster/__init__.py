"""Class lists: reading them needs no database; `enrolling` does."""
