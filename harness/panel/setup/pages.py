"""The set-up's pages. A form is saved only if a run could read what it writes."""

from collections.abc import Callable
from itertools import count
from typing import Any

from flask import Blueprint, abort, g, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from harness.documents.plot import Series, plot
from harness.errors import InputError, Refusal
from harness.formats.schema import Loading, Section
from harness.job.model.bench import Laboratory, RfPath
from harness.job.model.instruments import GeneratorSettings, HygrometerSettings, MeterSettings, VnaSettings
from harness.job.model.standard import Equipment, Standard
from harness.panel import paperwork
from harness.panel.bench_file import BenchEdit, bench_path
from harness.panel.catalogue import choices, is_simulated, unchecked_keys
from harness.panel.messages import of_words
from harness.panel.setup import checks, fields, queries, who
from harness.panel.setup.form import EMPTY, Field, Form
from harness.panel.setup.standards import PAD_KEYS, Written, listed, new_standard, put_on_path, relative, standards_of
from harness.panel.state import panel, say
from harness.words import Words, hertz, same_name, words

pages = Blueprint("setup", __name__, url_prefix="/setup")
_FORM = ["GET", "POST"]
_INSTRUMENTS: dict[str, type[Section]] = {
    "generator": GeneratorSettings,
    "dut_meter": MeterSettings,
    "vna": VnaSettings,
    "hygrometer": HygrometerSettings,
}
_MOST_BANDS = 12
_STALE = Words(
    "Các giá trị này đã được sửa ở nơi khác sau khi bạn mở trang. Hãy mở lại trang và làm lại.",
    "These values were changed elsewhere after you opened the page. Open it again, and repeat your change.",
)
_UNTICKED = Words("Hãy đối chiếu với bản giấy trước.", "Check it against the paper first.")
_TAKEN = Words("Tên này đã được dùng. Hãy chọn tên khác.", "This is in use already. Give another.")


def _benches() -> dict[str, str]:
    """Their names, by their paths from the workspace. A bench that is still being set up is among them."""
    workspace = panel().workspace
    begun = (each.relative_to(workspace).as_posix() for each in workspace.glob("fixtures/benches/*/bench.yaml"))
    files = sorted({*begun, *choices(workspace)["bench"]})
    return {file: str(unchecked_keys(workspace / file).get("name") or file) for file in files}


def _edit() -> BenchEdit:
    bench = request.args.get("bench", "")
    return BenchEdit(panel().workspace / bench) if bench in _benches() else abort(404)


def _index(edit: BenchEdit, key: str) -> int:
    """Of the item that the address names, or of a new one."""
    items, index = listed(edit, key), request.args.get("index", type=int)
    return len(items) if index is None else index if index in items else abort(404)


def _described(edit: BenchEdit, at: tuple[str | int, ...] = ("name",)) -> dict[str, list[str]]:
    """The lab's descriptions of instruments by role, as the file that holds these keys names them."""
    found: dict[str, list[str]] = {}
    for file in (panel().workspace / each for each in choices(panel().workspace)["driver"]):
        found.setdefault(str(unchecked_keys(file).get("role")), []).append(relative(file, edit.file_of(at).parent))
    return found


def _to_the_overview(edit: BenchEdit) -> ResponseReturnValue:
    bench = request.args.get("bench") or relative(edit.path, panel().workspace)
    return redirect(url_for(".show", bench=bench), 303)


def _served(form: Form, title: Words, save: Callable[[], BenchEdit | None], **more: Any) -> ResponseReturnValue:
    """`save` changes the files, unless it finds a mistake."""
    now = form.fingerprint
    opened = request.form.get("opened", now)
    if request.method == "POST":
        form.take()
        try:
            if opened != now:
                form.mistakes[""].append(_STALE)
            elif (edit := save()) and form.is_sound:
                return _to_the_overview(edit)
        except Refusal as error:
            form.mistakes[""].append(error.words)
    more |= {"opened": opened, "is_stale": opened != now}
    page = render_template("setup/form.html", form=form, title=title, bench=request.args.get("bench"), **more)
    return page, 200 if form.is_sound else 422


def _saved_if_sound(edit: BenchEdit, form: Form, loading: Loading) -> BenchEdit:
    form.blame(loading.faults)
    if form.is_sound:
        edit.save()
    return edit


def _plot(written: Written) -> str:
    loading = written.edit.loading()
    if not (standard := written.edit.read(written.at, Standard, loading)) or loading.faults:
        return ""
    table = standard.certificate.table
    rows = zip(table.frequencies, table.factors.k * 100, table.factors.expanded_uncertainty * 100, strict=True)
    points = [row for row in rows if row[0] > 0 and row[0] not in table.flaws]
    return plot([Series(standard.certificate.number, points)], "K ± U (%)", hertz, g.language == "vi")


def _drawing(edit: BenchEdit, index: int) -> str:
    standard = edit.section(("paths", index, "standard"))
    if standard.get("kind") == "feedthrough":
        return "feedthrough"
    if edit.get(("paths", index, "monitor")):
        return "watts" if standard.get("pad") else "monitor"
    return "padded" if standard.get("pad") else "plain"


@pages.get("")
def show() -> ResponseReturnValue:
    benches, workspace = _benches(), panel().workspace
    own = [each for each in benches if not is_simulated(workspace / each)]
    if not (name := request.args.get("bench") or next(iter(own), "")):
        return render_template("setup/first.html", benches=benches)
    edit = BenchEdit(workspace / name) if name in benches else abort(404)
    bench, faults = edit.checked()
    if bench:
        loading = edit.loading()
        checks.check_bench(bench, loading)
        faults = loading.faults
    return render_template(
        "setup/show.html",
        bench=name,
        benches=benches,
        edit=edit,
        is_whole=bench is not None and bool(bench.paths),
        faults=InputError(faults).faults[:10],
        standards={title: (places[0].keys, _plot(places[0])) for title, places in standards_of(edit).items()},
        paths=[(_drawing(edit, n), Written(edit, ("paths", n, "standard")).title) for n in listed(edit, "paths")],
        equipment=listed(edit, "equipment"),
        drawings=fields.DRAWINGS,
        driver_title=fields.driver_title,
    )


@pages.route("/laboratory", methods=_FORM)
def laboratory() -> ResponseReturnValue:
    form, known = Form(fields.laboratory()), _edit() if "bench" in request.args else None
    if known:
        form.fill(known, ())

    def save() -> BenchEdit | None:
        form.check(form.fields)
        name = form.values["name"]
        others = (title for file, title in _benches().items() if file != request.args.get("bench"))
        if name != (known and known.get(("name",))) and any(same_name(name, each) for each in others):
            form.mistakes["name"].append(_TAKEN)
        if not form.is_sound:
            return None
        files = (bench_path(panel().workspace, f"{name[:40]} {n if n > 1 else ''}") for n in count(1))
        edit = known or BenchEdit(next(file for file in files if not file.exists()))
        form.write(edit, (), form.fields)
        edit.read(("laboratory",), Laboratory, loading := edit.loading())
        return _saved_if_sound(edit, form, loading)

    return _served(form, Words("Phòng thí nghiệm", "Laboratory"), save)


def _drop_if_empty(edit: BenchEdit, keys: tuple[str | int, ...]) -> None:
    if edit.get(keys) == {}:
        edit.set(keys, None)


@pages.route("/instruments", methods=_FORM)
def instruments() -> ResponseReturnValue:
    edit, residuals = _edit(), ("vna", "residuals")
    now = edit.get(residuals)
    bands = max(len(now) if isinstance(now, list) else 0, min(request.args.get("bands", 0, int), _MOST_BANDS))
    form = Form(fields.instruments(_described(edit), bands))
    form.fill(edit, ())
    if bands and not isinstance(now, list):
        form.values |= {f"vna.residuals.0.{key}": value for key, value in edit.section(residuals).items()}

    def save() -> BenchEdit | None:
        form.check(form.fields)
        if not form.is_sound:
            return None
        for band in range(bands):
            if not edit.section((*residuals, band)):
                edit.set((*residuals, band), {})
        form.write(edit, (), form.fields)
        for band in reversed(range(bands)):
            _drop_if_empty(edit, (*residuals, band))
        for key in _INSTRUMENTS:
            _drop_if_empty(edit, (key, "compensation_dmm"))
            if not form.has(f"{key}.driver"):
                edit.set((key,), None)
        loading = edit.loading()
        for key, model in _INSTRUMENTS.items():
            if edit.get((key,)):
                edit.read((key,), model, loading)
        return _saved_if_sound(edit, form, loading)

    return _served(form, Words("Thiết bị", "Instruments"), save, more_bands=max(bands, 1) + 1)


@pages.post("/ask")
def ask() -> ResponseReturnValue:
    role = fields.ROLES.get(request.form["role"]) or abort(400)
    if not (address := who.visa_address(request.form["address"].strip())):
        return {"said": say(EMPTY)}
    library = request.form.get("library")
    if library not in ("@py", "@ivi"):  # another one is a file that gets loaded, so only the bench may name it
        library = _edit().get(("visa_library",)) or "@py"
    try:
        identity = who.identity_at(address, library)
    except Refusal as error:
        return {"said": say(of_words(error.words, panel().workspace).text)}
    if len(drivers := who.drivers_that_know(identity, role)) == 1:
        return {"said": identity, "address": address, "driver": drivers[0]}
    unknown = words(
        "{identity} trả lời, nhưng chưa rõ có dùng được ở đây không. Hãy kiểm tra địa chỉ, hoặc tự chọn loại.",
        "{identity} answers, but that does not tell its type for this place. Check the address, or choose the type.",
        identity=identity,
    )
    return {"said": say(unknown)}


def _checked(target: Written, form: Form) -> Standard | None:
    read = target.edit.read(target.at, Standard, loading := target.edit.loading())
    if read and not loading.faults:
        checks.check_standard(read, loading)
    form.blame(loading.faults)
    return None if loading.faults else read


def _require_a_reason(target: Written, read: Standard, form: Form) -> None:
    """For a certificate that departs from what earlier runs took it to say."""
    if not (slips := list(queries.against_past_runs(read, panel().reports))):
        return
    form.asks_why = True
    if reason := paperwork.optional("reason"):
        target.edit.set((*target.at, "certificate", "reason"), reason)
        slips = list(queries.against_past_runs(_checked(target, form) or read, panel().reports))
    for key, why in slips:
        form.mistakes[key] = [why]


@pages.route("/standard", methods=_FORM)
def standard() -> ResponseReturnValue:
    edit, title = _edit(), request.args.get("standard")
    known = standards_of(edit)
    places = known.get(title) or abort(404) if title else []
    first = places[0] if places else new_standard(edit, "new")
    form = Form(fields.standard(_described(first.edit, (*first.at, "model"))))
    form.values["certificate.coverage_factor"] = "2"
    form.fill(first.edit, first.at)
    shown = dict(form.values)

    def save() -> BenchEdit | None:
        form.check(form.fields)
        named = f"{form.values['model']} ({form.values['serial']})"
        if named != title and any(same_name(named, each) for each in known):
            form.mistakes["serial"].append(
                Words("Chuẩn này đã có trên bàn đo.", "The bench has this standard already.")
            )
        if not form.is_sound:
            return None
        # Only what was changed goes to each place, as they may differ on purpose, such as in their meters.
        touched = {name.removesuffix(".to") for name, value in form.values.items() if value != shown.get(name, "")}
        touched |= {"certificate.table" for name in (*touched, *form.uploads) if name.startswith("certificate.table")}
        changed = [each for each in form.fields if not places or each.key.startswith(tuple(touched))]
        targets = places or [new_standard(edit, named)]
        for target in targets:
            form.write(target.edit, target.at, changed)
            if form.uploads:  # the reason vouched for the old table
                target.edit.set((*target.at, "certificate", "reason"), None)
            _drop_if_empty(target.edit, (*target.at, "meter", "compensation_dmm"))
            if not (read := _checked(target, form)):
                continue
            if "certificate.table" in touched:
                form.doubts = list(dict.fromkeys([*form.doubts, *queries.odd_rows(read)]))
            if any(name.startswith(("certificate", "serial")) for name in touched) and not is_simulated(edit.path):
                _require_a_reason(target, read, form)
        if form.doubts and request.form.get("checked") != form.tick:
            form.mistakes["checked"].append(_UNTICKED)
        for each in dict.fromkeys(target.edit for target in targets) if form.is_sound else ():
            each.save()
        return edit

    return _served(form, Words("Chuẩn", "Standard"), save, plot=_plot(first) if places else "")


def _check_kind(form: Form, drawing: str, standard: Written) -> None:
    if (standard.keys.get("kind") == "feedthrough") != (drawing == "feedthrough"):
        form.mistakes["standard"].append(
            Words(
                "Chuẩn truyền qua chỉ đi với hình “Chuẩn truyền qua”. Hãy chọn hình khác hoặc chuẩn khác.",
                "A feedthrough standard and the drawing “Feedthrough standard” go together. Change one of the two.",
            )
        )


def _write_path(edit: BenchEdit, index: int, form: Form, used: list[Field], places: list[Written]) -> None:
    at, keys = ("paths", index), [each.key for each in used]
    of_the_pad = [each for each in used if each.key.startswith("standard.")]
    was = edit.section((*at, "standard"))
    pad_changes = "standard.pad" in form.uploads or bool(of_the_pad) != bool(was.get("pad"))
    pad_changes |= any(form.values[each.key] != (was.get(str(each.keys[-1])) or "") for each in of_the_pad[1:])
    form.write(edit, at, [each for each in used if not each.key.startswith("standard")])
    put_on_path(edit, index, places, bool(of_the_pad), pad_changes)
    form.write(edit, at, of_the_pad)
    _drop_if_empty(edit, (*at, "monitor", "meter", "compensation_dmm"))
    for key in ("source_reflection", "monitor", *(f"standard.{each}" for each in PAD_KEYS)):
        if not any(each.startswith(key) for each in keys):
            edit.set((*at, *key.split(".")), None)


@pages.route("/path", methods=_FORM)
def path() -> ResponseReturnValue:
    edit = _edit()
    index, known = _index(edit, "paths"), standards_of(edit)
    at = ("paths", index)
    form = Form(fields.path(_described(edit), {title: Words(title, title) for title in known}))
    form.fill(edit, at)
    form.in_bands.discard("standard")
    form.values["standard"] = Written(edit, (*at, "standard")).title if edit.section((*at, "standard")) else ""
    drawing = request.form.get("drawing", _drawing(edit, index))

    def save() -> BenchEdit | None:
        groups = [group for group in form.groups if drawing in (group.drawings or fields.DRAWINGS)] or abort(400)
        used = [field for group in groups for field in group.fields]
        form.check(used)
        if drawing == "watts":
            form.require("max_drive")
        if form.values["name"] in [edit.get(("paths", n, "name")) for n in listed(edit, "paths") if n != index]:
            form.mistakes["name"].append(_TAKEN)
        if places := known.get(form.values["standard"]):
            _check_kind(form, drawing, places[0])
        if not places or not form.is_sound:
            return None
        _write_path(edit, index, form, used, places)
        read = edit.read(at, RfPath, loading := edit.loading())
        if read and not loading.faults:
            checks.check_paths([read], loading)
        return _saved_if_sound(edit, form, loading)

    return _served(form, Words("Tuyến đo", "Path"), save, drawing=drawing, drawings=fields.DRAWINGS)


@pages.route("/equipment", methods=_FORM)
def equipment() -> ResponseReturnValue:
    edit, form = _edit(), Form(fields.equipment())
    at = ("equipment", _index(edit, "equipment"))
    form.fill(edit, at)

    def save() -> BenchEdit | None:
        form.check(form.fields)
        if not form.is_sound:
            return None
        form.write(edit, at, form.fields)
        edit.read(at, Equipment, loading := edit.loading())
        return _saved_if_sound(edit, form, loading)

    return _served(form, Words("Thiết bị khác", "Other equipment"), save)


@pages.post("/<any(paths, equipment):key>/remove")
def remove(key: str) -> ResponseReturnValue:
    """The name guards against a page that is out of date, on which the index means another item."""
    edit = _edit()
    at = (key, _index(edit, key))
    if edit.get((*at, "name")) == request.form["name"]:
        edit.set(at, None)
        edit.save()
    return _to_the_overview(edit)
