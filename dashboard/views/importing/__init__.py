"""The Import page: upload, see what was understood and correct it, then store it."""

import streamlit as st

from core.reasons import InputError
from dashboard import navigation, session
from dashboard.views.importing import corrections, history, results, uploads
from dashboard.views.importing.uploads import Piece
from dashboard.widgets import explained, heading, headline, plain
from db.exporting import spreadsheet_csv
from db.importing.storing import Outcome, store_batches
from db.settings import read_settings
from report import importing as words
from report.i18n import _, pgettext, reader, reading_as
from report.reasons import say

FILE_TYPES = ["csv", "tsv", "txt", "xlsx", "xlsm", "xlsb", "xls", "ods"]


def show() -> None:
    st.title(_("Import"), anchor=False)
    # The demo may be on show, but everything here is about the user's own plant.
    with reading_as(reader().language, read_settings(session.own_store()).currency):
        top = st.container()
        _translate_uploader()
        files = st.file_uploader(
            _("CSV or Excel files"),
            FILE_TYPES,
            accept_multiple_files=True,
            key=f"import-files-{st.session_state.get('imports-made', 0)}",
            on_change=lambda: st.session_state.pop("import-made", None),
        )
        with st.spinner(_("Reading…")):
            pieces = uploads.pieces_of(files)
        if pieces:
            _review(pieces)
        elif made := st.session_state.get("import-made"):
            with top:
                _done(made)
            for position, report in enumerate(made.files):
                with st.container(border=True):
                    heading(report.understood.name)
                    results.show(report, f"made-{position}")
        else:
            with top:
                _welcome()
            _templates()
        history.show()


def _translate_uploader() -> None:
    """Streamlit words its uploader in English only."""
    if reader().language != "en":
        button, hint = (
            "[data-testid=stFileUploaderDropzone] button p",
            "[data-testid=stFileUploaderDropzoneInstructions] span",
        )
        texts = {button: _("Choose files"), hint: _("or drop them here")}
        rules = (
            f'{on} {{font-size: 0}} {on}::after {{content: "{text}"; font-size: 0.9rem}}' for on, text in texts.items()
        )
        st.html(f"<style>{' '.join(rules)}</style>")


def _welcome() -> None:
    headline(
        _("Drop a work-order export, as your CMMS wrote it"),
        _("You will see what was understood before anything is stored, and an import can be undone."),
        _("It goes into your own plant, never the demo. A longer export later on adds only what is new."),
        tone="neutral",
    )


def _templates() -> None:
    heading(_("No export? Fill in a blank file"))
    for column, (kind, name) in zip(st.columns(len(words.KINDS)), words.KINDS.items(), strict=True):
        blank = spreadsheet_csv([words.template(kind)], results.separator())
        column.download_button(
            _(name), blank, f"{_(name)}.csv", "text/csv", on_click="ignore", icon=":material/download:", width="stretch"
        )
        column.caption(_(words.KIND_HELP[kind]))


def _review(pieces: list[Piece]) -> None:
    wanted = [piece for piece in pieces if piece.wanted]
    batches = [piece.batch for piece in wanted if piece.batch]
    outcome, refusal = Outcome([], False, None), None
    try:
        with st.spinner(_("Comparing with what is stored…")):
            outcome = uploads.trial(wanted)
    except InputError as error:
        refusal = say(error.reason)

    with st.container():
        if refusal or len(batches) < len(wanted):
            advice = refusal or _("Correct it below, or take the file off the list.")
            headline(_("A file cannot be imported as it is"), advice, tone="attention")
        elif outcome.changes_plant:
            headline(results.title(outcome, _("Ready to import: {records}")), *results.cautions(outcome))
            if st.button(pgettext("action", "Import"), type="primary", icon=":material/upload:", key="import-store"):
                with explained(), st.spinner(_("Storing…")):
                    _remember(store_batches(session.own_store(), batches))
        elif any(report.already_present for report in outcome.files):
            headline(_("Nothing new: these records are stored already"), tone="neutral")
        else:
            headline(_("No row can be imported"), tone="attention")

    reports = dict(zip((piece.key for piece in wanted if piece.batch), outcome.files, strict=False))
    for piece in pieces:
        with st.container(border=True):
            heading(piece.name)
            if len(pieces) > 1 and piece.table:
                corrections.inclusion(piece)
            if piece.wanted and piece.error:
                st.error(plain(words.on_page(piece.error)), icon=":material/error:")
            if piece.wanted and piece.batch and piece.key in reports:
                results.show(reports[piece.key], piece.key, piece.batch)
            if piece.wanted:
                corrections.show(piece, reports.get(piece.key))


def _remember(outcome: Outcome) -> None:
    st.session_state["import-made"] = outcome if outcome.change_id else None
    st.session_state["imports-made"] = st.session_state.get("imports-made", 0) + 1  # empties the uploader
    session.switch_plant(session.OWN)
    st.rerun()


def _done(outcome: Outcome) -> None:
    headline(results.title(outcome, _("Imported: {records}")))
    if st.button(_("See the Overview"), type="primary", icon=":material/dashboard:", key="import-overview"):
        session.switch_plant(session.OWN)
        del st.session_state["import-made"]
        navigation.go("overview")
