"""Forces and critical loads by beam theory, in milliseconds and without a solver."""
