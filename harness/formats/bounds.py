"""How large an input may be. Each bound is well above real use; `docs/files.md` lists them."""

MIB = 2**20

FILE_BYTES = 16 * MIB
YAML_BYTES = 1 * MIB
JOB_BYTES = 64 * MIB
WORKBOOK_BYTES = 32 * MIB  # unpacked
FORM_TEXT_BYTES = 8 * MIB  # the XML of a Word form
FILLED_FORM_BYTES = 128 * MIB
FORM_ROWS = 200_000  # over all its loops
FILES = 200
YAML_VALUES = 100_000  # in a job, with aliases and included files expanded
YAML_DEPTH = 20
ROWS = 200_000
COLUMNS = 100
PORTS = 8
POINTS = 20_000
PATHS = 20
REPEATS = 1_000  # connections, readings or sweeps
TEXT_LENGTH = 2_000
FAULTS_PER_FILE = 30
