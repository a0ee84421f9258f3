"""An exercise as ready pieces of HTML, for the page templates to arrange."""
