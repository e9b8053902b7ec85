"""Certificates: what each states (facts, texts), what goes where (page_design, composer), and the file (pdf)."""
