"""`iir adopt`: a report that was written by hand, turned into templates."""
