"""Block diagrams and availability."""
