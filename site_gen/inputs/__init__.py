"""From files to model values and findings. The only package that knows file formats."""
