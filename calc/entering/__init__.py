"""What each sequence is given, described so that a form can ask for it."""
