"""A spectrum: blocks of cycles, listed in the specification or read from a table."""

from typing import NamedTuple

import numpy as np

from cvcheck.plugin import Fields, Files, Reading, coded, quote, say
from cvcheck.plugin.tables import DataTable, Heading, LeftOut, Request, open_table

from .forms import LEVELS, STRESSES, check_form, check_order
from .load_rows import Blocks, LoadRows
from .matrices import Matrix, read_corner
from .spectrum_columns import advice, is_from, may_be_counts
from .spectrum_counts import LEAST_TOTAL, Meaning, doubt_the_titles, sums_to
from .spectrum_lists import BlockList


class _Spectrum(NamedTuple):
    blocks: Blocks
    file: str
    reading: Reading | None = None


def read_spectrum(load: Fields, repeats: float | None, files: Files) -> LoadRows:
    spectrum = load.child("spectrum")
    if isinstance(spectrum.data, list):
        found = _Spectrum(_listed_blocks(load, repeats), load.source.name)
    else:
        request = Request.of(spectrum, files)
        meaning = Meaning(spectrum.get("cumulative"), spectrum.get("total_cycles"), repeats)
        key = ("spectrum", request.key, repr(spectrum.raw), meaning.repeated, meaning.repeats_may_be_total)
        found = files.once(key, lambda: _read_table(spectrum, request, meaning, files))
    for level in LEVELS:
        if level in load and level in found.blocks:
            fault = coded("spectrum.level-twice", "{key} is given both here and in the spectrum.", key=quote(level))
            raise load.error(level, fault, say("Remove one of them."))
    check_form(load, [*load.data, *found.blocks])
    kept = found.blocks["cycles"] > 0
    if not kept.any():
        raise spectrum.error(None, coded("spectrum.no-cycles", "The spectrum has no cycles."), say("Check its counts."))
    blocks = {name: values[kept] for name, values in found.blocks.items()}
    blocks["cycles"] = blocks["cycles"] * (repeats or 1.0)
    about = say("A spectrum of {blocks} blocks from {file}.", blocks=len(blocks["cycles"]), file=found.file)
    return LoadRows(blocks, about, found.reading)


def _listed_blocks(load: Fields, repeats: float | None) -> Blocks:
    listed = load.children("spectrum")
    for block in listed:
        if block.data.keys() != listed[0].data.keys():
            fault = coded("spectrum.unlike-blocks", "This block has other keys than the first.")
            raise block.error(None, fault, say("Give every block in the same way."))
        check_form(block, [*block.data, *load.data])
        check_order(block)
    blocks = {key: np.array([block[key] for block in listed]) for key in (*STRESSES, "cycles") if key in listed[0]}
    if sums_to(blocks["cycles"], 1) and (blocks["cycles"] % 0.5).any() and (repeats or 1) < LEAST_TOTAL:
        fault = coded("spectrum.listed-shares", "The cycles of the blocks sum to 1, so they look like shares.")
        raise load.error("spectrum", fault, say("Give each block its number of cycles."))
    return blocks


def _marks_the_header(title: Heading) -> bool:
    return may_be_counts(title) or is_from(title) or read_corner(title) is not None


def _read_table(spectrum: Fields, request: Request, meaning: Meaning, files: Files) -> _Spectrum:
    table = open_table(files, request, spectrum.get("cycles_column") or _marks_the_header, advice())
    reader = _reader(table, spectrum, meaning)
    blocks = reader.read()
    doubt_the_titles(table, meaning, is_matrix=isinstance(reader, Matrix))
    reading = table.reading()
    if reader.empty_rows:
        empty = LeftOut(tuple(reader.empty_rows), say("no cycles"), is_data=False)
        reading = reading._replace(rows_used=reading.rows_used - len(empty.rows), left_out=(*reading.left_out, empty))
    return _Spectrum(blocks, table.name, reading)


def _reader(table: DataTable, spectrum: Fields, meaning: Meaning) -> Matrix | BlockList:
    for column, title in enumerate(table.headings):
        if corner := read_corner(title):
            return Matrix(table, spectrum, meaning, column, corner)
    return BlockList(table, spectrum, meaning)
