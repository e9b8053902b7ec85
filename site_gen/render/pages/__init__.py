"""Views: for each kind of page, the public facts that its template needs, in no particular language."""
