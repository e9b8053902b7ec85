"""Pages, templates, catalogs and artwork."""
