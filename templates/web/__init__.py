"""The pages, styles and scripts of the site."""
