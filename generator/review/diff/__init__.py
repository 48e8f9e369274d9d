"""`iir diff`: what changed between two sets of generated pages."""
