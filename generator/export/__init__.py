"""What is handed in: the report as PDF or Word, and its figures as an Annex I workbook."""
