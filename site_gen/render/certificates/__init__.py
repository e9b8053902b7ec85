"""Certificates: what each states (facts, texts), what goes where (layout), and the file (shaping, fonts, pdf)."""
