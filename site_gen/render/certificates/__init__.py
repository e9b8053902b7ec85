"""Certificates: which exist (facts), what goes where (layout, ornaments), and the PDF itself (fonts, pdf)."""
