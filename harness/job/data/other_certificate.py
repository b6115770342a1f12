"""Another laboratory's certificate of the DUT, which a run is compared with."""

import math
from typing import NamedTuple

from harness.errors import InputError, bad_input
from harness.formats.files import InputFile
from harness.job.data import columns, tables
from harness.job.data.columns import Columns
from harness.job.data.files import Certified, contradiction, one_spelling
from harness.job.data.table_keys import TableKeys

_IN_DB = (
    (columns.FACTOR_IN_DB, "factor_in_db", "--factor-in-db response|correction"),
    (columns.UNCERTAINTY_IN_DB, "uncertainty_in_db", "--uncertainty-in-db above|below"),
)


class Factor(NamedTuple):
    """One row of the certificate. K and U are fractions."""

    frequency: float
    level: float | None
    k: float
    uncertainty: float


class OtherCertificate(NamedTuple):
    """Its factors at each level that it lists."""

    factors: list[Factor]
    coverage_factor: float | None  # if it states one
    simulated: bool
    certified: Certified | None = None

    @property
    def reference_frequency(self) -> float | None:
        """A table with U = 0 in a row is relative to that frequency."""
        if self.certified:
            return self.certified.reference_frequency
        return next((row.frequency for row in self.factors if row.uncertainty == 0), None)


def _digital(file: InputFile) -> OtherCertificate:
    from harness.job.data.dcc_table import levels_in, read_dcc  # a table needs no XML parser

    by_level = [read_dcc(file, TableKeys.model_construct(file="", level=level)) for level in levels_in(file)]
    factors = [
        Factor(float(frequency), each.level, float(k), float(u))
        for each in by_level
        for frequency, k, u in zip(each.frequencies, each.factors.k, each.factors.expanded_uncertainty, strict=True)
    ]
    return OtherCertificate(factors, by_level[0].coverage_factor, by_level[0].simulated, by_level[0].certified)


def _from_100(rows: list[Factor]) -> list[Factor]:
    """A relative table may start from the sensor's reference factor, where a run's factors start from 100 %."""
    starts = {row.level: row.k for row in rows if row.uncertainty == 0}
    return [
        row._replace(k=row.k / starts.get(row.level, 1), uncertainty=row.uncertainty / starts.get(row.level, 1))
        for row in rows
    ]


def read_other_certificate(file: InputFile, keys: TableKeys) -> OtherCertificate:
    if tables.is_dcc(file):
        return _digital(file)
    table = tables.table_in(file, Columns(columns.CERTIFICATE), keys)
    for column, key, option in _IN_DB:
        if column in table.cells and getattr(keys, key) is None:
            raise bad_input(
                file.place(table.header_line, table.heads[column].text),
                "Số tính bằng dB ở cột này có hai nghĩa. Hãy thêm {option}.",
                "A figure in dB in this column has two meanings. Add {option}.",
                option=option,
            )
    k = tables.factors_of(file, table, keys)
    levels = [
        level or None for level in one_spelling([each or 0.0 for each in table.optional(columns.CERTIFIED_LEVEL)])
    ]
    uncertainties = tables.uncertainties_of(file, table, keys, k).tolist()
    found: dict[tuple[float, float | None], tuple[int, Factor]] = {}
    for line, row in zip(
        table.lines, map(Factor, table.numbers(columns.FREQUENCY), levels, k.tolist(), uncertainties), strict=True
    ):
        if math.isnan(row.k + row.uncertainty):
            raise bad_input(
                file.place(line),
                "Dòng này thiếu K hoặc U. Hãy điền vào, hoặc xóa dòng.",
                "This row lacks K or U. Fill it in, or delete the row.",
            )
        first_line, first = found.setdefault((row.frequency, row.level), (line, row))
        if first != row:
            raise InputError([contradiction(file, row.frequency, line, first_line)])
    if len({row.frequency for _, row in found.values() if row.uncertainty == 0}) > 1:
        raise bad_input(
            file.place(),
            "Nhiều tần số có U = 0. Hãy ghi U của giấy chứng nhận.",
            "Several frequencies have U = 0. Give the certificate's own U.",
        )
    return OtherCertificate(
        _from_100([row for _, row in found.values()]), tables.coverage_factor(file, table), table.simulated
    )
