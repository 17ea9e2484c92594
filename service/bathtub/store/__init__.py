"""The results schema: publishing, queries and the run lease."""
