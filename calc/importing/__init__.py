"""Tables as instructors bring them: reading the files, and the variants in them."""
