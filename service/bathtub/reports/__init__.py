"""Charts, HTML and workbooks, made from results."""
