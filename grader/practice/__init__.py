"""The tutor behind `trendsheet drill` and the practice site."""
