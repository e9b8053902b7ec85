"""From a project folder to the jobs that make its site, without reading again the contests that have not changed."""
