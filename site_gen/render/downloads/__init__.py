"""The files that are no pages: certificates, exports, the finder's scores and the libraries' assets."""
