"""The largest input that is accepted. Each is far above a national inventory and is checked before the work starts."""

FILE_BYTES = 100 * 2**20
TEXT_FILE_BYTES = 5 * 2**20
UNPACKED_WORKBOOK_BYTES = 400 * 2**20
ROWS = 2_000_000
COLUMNS = 1_000
CELLS = 20_000_000
# The EEA's data sets are streamed, and only one country's rows are kept.
DATA_SET_ROWS = 50_000_000
DATA_SET_ROWS_OF_A_COUNTRY = 500_000
FORMULA_LENGTH = 2_000
FORMULA_DEPTH = 50
LARGEST_NUMBER = 1e30

# The documents of `iir adopt`. A Word file is mostly pictures.
DOCUMENTS = 5_000
DOCUMENT_BYTES = 300 * 2**20
UNPACKED_DOCUMENT_BYTES = 600 * 2**20
DOCUMENT_XML_BYTES = 150 * 2**20
DOCUMENT_TEXT_BYTES = 20 * 2**20
DOCUMENT_TABLE_CELLS = 200_000
DOCUMENT_DEPTH = 60
# These two are watched while pandoc reads one file.
PANDOC_SECONDS = 300
PANDOC_BYTES = 3 * 2**30

# These three are counted while a template runs; see render/budget.py.
PAGE_STEPS = 3_000_000
TEMPLATE_VALUE_SIZE = 10_000_000
TEMPLATE_NUMBER_BITS = 4_000
