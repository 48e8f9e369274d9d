"""All arithmetic: emissions, sums, implied factors, recalculations, key categories, uncertainty, confidentiality."""
