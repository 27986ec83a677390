"""CalculiX: write its decks, run and watch it, read its files."""
