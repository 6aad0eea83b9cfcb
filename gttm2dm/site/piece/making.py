"""Making one piece's folder: MIDI, files for Director Musices, audio, PDFs and the page."""

import warnings
from base64 import b64decode
from functools import partial

from gttm2dm.common.errors import InputError, InputWarning, warn
from gttm2dm.common.text import plain_text
from gttm2dm.rendering.sources import load_score
from gttm2dm.score.formats import score_format
from gttm2dm.score.model import Score
from gttm2dm.score.pieces import notation_text
from gttm2dm.site.building.digests import digest
from gttm2dm.site.building.isolation import CrashError, isolated
from gttm2dm.site.building.job import Job, Outcome, without_folders
from gttm2dm.site.building.ledger import Ledger
from gttm2dm.site.notation.drawing import draw_systems
from gttm2dm.site.notation.engraving import engrave
from gttm2dm.site.notation.pdf import can_make_pdf, score_pdf
from gttm2dm.site.notation.roll import piano_roll
from gttm2dm.site.notation.sheet import Sheet
from gttm2dm.site.piece.page import Piece, index_entry, piece_page
from gttm2dm.site.piece.phrasings import phrase_trees
from gttm2dm.site.piece.rendering import Renderer
from gttm2dm.site.piece.sound import write_sounds
from gttm2dm.site.piece.variants import Phrasing, distinct_phrasings, play_all


def make_piece(job: Job) -> Outcome:
    """Bring a piece's folder up to date. If it raises, what was made before is still there."""
    recipe, ledger = job.recipe(), job.ledger()
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("ignore")
        warnings.simplefilter("always", InputWarning)
        piece, problems = _piece(job, ledger)
        remarks = list(dict.fromkeys(str(each.message) for each in caught))
        _write_downloads(job, ledger, piece)
        shown = ([without_folders(m, job.source) for m in each] for each in (problems, remarks))
        ledger.write("index.html", piece_page(piece, *shown))
    messages = list(dict.fromkeys(str(each.message) for each in caught))
    outcome = Outcome(entry=index_entry(piece), problems=problems, warnings=messages)
    ledger.close(recipe, {**outcome, "warnings": []})
    return outcome


def _piece(job: Job, ledger: Ledger) -> tuple[Piece, list[str]]:
    source, choices = job.source, job.choices
    score = load_score(source.score, repeats=choices.repeats, tempo=choices.tempo, tune=source.tune)
    if all(note.grace for note in score.notes):
        raise InputError(f"{source.score}: there are no notes to play. Give a score with notes.")
    trees, problems = phrase_trees(job, ledger, score)
    phrasings, renderer = distinct_phrasings(trees), Renderer(score, choices.melody)
    piece = Piece(
        slug=source.slug,
        title=plain_text(score.title) or source.details.title or source.name,
        composer=plain_text(score.composer) or source.details.composer,
        score=score,
        sheet=ledger.remember(digest("sheet", job.score_recipe()), partial(_sheet, job, score)),
        trees=trees,
        phrasings=phrasings,
        played=play_all(job, ledger, renderer, phrasings),
        positions=renderer.positions,
        grid=renderer.grid,
    )
    return piece, problems


def _sheet(job: Job, score: Score) -> Sheet:
    path = job.source.score
    if score_format(path) not in (None, "midi"):
        try:
            return isolated(partial(engrave, notation_text(path, job.source.tune), score))
        except (InputError, CrashError) as error:
            warn(f"{path}: it cannot be engraved ({error}), so it is shown as a piano roll.")
    return piano_roll(score)


def _write_downloads(job: Job, ledger: Ledger, piece: Piece) -> None:
    sounds = {}
    for played in piece.played:
        midi = b64decode(played.rendering["midi_base64"])
        ledger.write(f"{played.stem}.mid", midi)
        ledger.write(f"{played.stem}.mus", played.rendering["mus"])
        ledger.write(f"{played.stem}.pal", played.rendering["pal"])
        sounds[played.audio] = played.rendering["sound"], midi
    write_sounds(job, ledger, sounds)
    for phrasing in piece.phrasings if can_make_pdf() else ():
        heading = piece.title, piece.composer, phrasing.names
        recipe = digest("pdf", job.score_recipe(), phrasing.phrases, heading)
        ledger.make(f"{phrasing.stem}.pdf", recipe, partial(_pdf, piece, phrasing))


def _pdf(piece: Piece, phrasing: Phrasing) -> bytes:
    systems = draw_systems([phrasing.phrases], piece.score, piece.sheet, "wide", standalone=True)
    caption = f"Phrases: {'; '.join(phrasing.names)}"
    return score_pdf(systems, title=piece.title, composer=piece.composer, caption=caption)
