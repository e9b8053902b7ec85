"""Certificates: which exist (job), what goes where (layout, ornaments), and the PDF itself (fonts, pdf)."""
