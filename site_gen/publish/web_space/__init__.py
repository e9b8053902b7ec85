"""Sending the site to ordinary web space, by SFTP or FTPS."""
