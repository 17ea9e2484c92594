"""Charts as inline SVG. Marks are placed in percent, so each fits any width and its text keeps its size."""
