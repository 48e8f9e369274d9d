"""From files to submissions: the only place that knows encodings, separators and workbook layouts."""
