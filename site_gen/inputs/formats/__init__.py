"""From bytes to text, cells and settings."""
