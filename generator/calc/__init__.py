"""Pure calculation: formulas, emissions, totals, trends, recalculations, key categories, uncertainty."""
