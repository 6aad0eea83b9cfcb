"""Each segmenter and the comparison, on real tempo curves, beside a plainer way to do the same."""

from functools import partial
from itertools import combinations

import numpy as np
from harness import SHARED, Case
from scipy.interpolate import make_lsq_spline
from scipy.ndimage import gaussian_filter1d
from scipy.optimize import nnls
from scipy.signal import find_peaks as scipy_peaks
from scipy.stats import wasserstein_distance

from gttm2dm.performance.comparison import compare
from gttm2dm.performance.segmentation import segment
from gttm2dm.performance.sources import read_curves
from gttm2dm.performance.transport import find_peaks

AUTHORS = "the authors' program"
AUTHORS_SECONDS = {200: 2.3, 600: 17.0}
SPANS = range(6, 49)


def solver_arches(values):
    """Every arc's error by a general solver, as the paper does."""
    for span in SPANS:
        x = np.arange(span + 1.0)
        for peak in x if span < len(values) else ():
            u, v = np.maximum(peak - x, 0), np.maximum(x - peak, 0)
            terms = -np.column_stack([u, u**2, v, v**2])
            terms -= terms.mean(axis=0)
            for start in range(len(values) - span):
                window = values[start : start + span + 1]
                nnls(terms, window - window.mean())


def scipy_splines(values):
    for span in SPANS:
        x, knots = np.arange(span + 1.0), [0, 0, 0, span / 2, span, span, span]
        windows = np.lib.stride_tricks.sliding_window_view(values, span + 1).T
        ((make_lsq_spline(x, windows, knots, k=2)(x) - windows) ** 2).sum(axis=0)


def scipy_minima(values):
    scipy_peaks(-gaussian_filter1d(values, 2.25))


def full_tables(curves):
    """The earth mover's distance of every pair of peaks, which a full table of matchings needs."""
    credences = [segment(curve).credence for curve in curves]
    peaks = [
        [(range(p.start, p.stop), c[p.start : p.stop]) for p in find_peaks(c)] for c in credences
    ]
    for first, second in combinations(peaks, 2):
        [wasserstein_distance(a, b, p, q) for a, p in first for b, q in second]


def cases() -> list[Case]:
    curves = read_curves(SHARED / "pianists/mazurka-06-2/times.csv")
    series = np.resize(np.concatenate(curves), 100_000)

    def case(name, beats, peer_name, peer, **options):
        ours, tenfold = (partial(segment, series[:n], **options) for n in (beats, 10 * beats))
        work = partial(peer, series[:beats]) if callable(peer) else peer
        return Case(f"segment: {name}", f"{beats:,} beats", ours, peer_name, work, tenfold)

    few = [curve.values for curve in curves[:8]]
    return [
        case("bayes", 200, AUTHORS, AUTHORS_SECONDS[200]),
        case("bayes, paper's priors", 200, AUTHORS, AUTHORS_SECONDS[200], priors="paper"),
        case("bayes", 600, AUTHORS, AUTHORS_SECONDS[600]),
        case("bayes", 10_000, f"{AUTHORS}, scaled from 600", AUTHORS_SECONDS[600] * 10_000 / 600),
        case("dp", 300, "scipy's nnls for each arc and peak", solver_arches, method="dp"),
        case("spline", 300, "scipy's splines, errors alone", scipy_splines, method="spline"),
        case("lmpd", 300, "scipy's filter and peaks alone", scipy_minima, method="lmpd"),
        Case(
            "compare",
            "8 performances of 287 beats",
            partial(compare, few),
            "scipy's distance for all peaks",
            partial(full_tables, few),
            partial(compare, [np.tile(values, 10) for values in few]),
        ),
    ]
