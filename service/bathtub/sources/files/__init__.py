"""Exports as people save them: text files, workbooks and frames."""
