"""The catalogue: what each recording declares, and what its code really does."""

from dataclasses import dataclass, fields, replace
from typing import Callable, Optional

import numpy as np

import draws
import schemes
from equations import DEFAULT_POINTS, DRIFTS, Equation


@dataclass(frozen=True)
class Case:
    name: str
    group: str
    declared: Equation
    actual: Equation
    fault: Optional[str] = None
    scheme: Callable = schemes.semi_implicit
    dt: float = 0.02  # between frames
    steps: int = 10  # a frame
    frames: int = 10_000
    paths: int = 1
    start: str = "smooth"  # or "positive", or "random": another for each path
    source: Callable = draws.normal
    store: Callable = np.asarray  # from the unknowns to what is saved

    def entry(self):
        declared, actual = self.declared, self.actual
        lengths = declared.lengths
        options = {
            "dt": self.dt,
            "length": lengths[0] if len(lengths) == 1 else ",".join(map(str, lengths)),
            "boundary": declared.boundary,
        }
        if declared.points not in (None, DEFAULT_POINTS[declared.boundary]):
            options["points"] = declared.points
        for key in ("drift", "diffusion", "sigma", "spectrum", "kernel", "multiplier", "calculus"):
            if getattr(declared, key) is not None:
                options[key] = getattr(declared, key)
        truth = {"diffusion": actual.diffusion, "sigma": actual.sigma, "drift": DRIFTS[actual.drift][1]}
        return {"name": self.name, "group": self.group, "options": options, "truth": truth, "fault": self.fault}


CASES = {}


def add(group, name, fault=None, really=None, **settings):
    """The settings are fields of Equation, as declared, or of Case. `really` is where the code's equation differs."""
    declared = Equation(**{f.name: settings.pop(f.name) for f in fields(Equation) if f.name in settings})
    assert name not in CASES, name
    CASES[name] = Case(name, group, declared, replace(declared, **(really or {})), fault, **settings)


def padded(mode, before=1):
    return lambda u: np.pad(u, [(0, 0)] * (u.ndim - 1) + [(before, 1)], mode)


SHORT = dict(paths=400, frames=100)
SHAPES = {"long": {}, "short": SHORT}
EVERY_STEP = dict(dt=0.002, steps=1)
THREE = {"explicit": schemes.explicit, "semi-implicit": schemes.semi_implicit, "exponential": schemes.exponential}
WAVY = "1 + sin(u)/2"
# c(x,x) is 0.89, so that Stratonovich's term is about 0.32 g(u) cos(u).
SMOOTH_WAVY = dict(multiplier=WAVY, spectrum="exp(-lambda/10)", sigma=1.2)
TORUS = dict(lengths=(8, 5), n=32, spectrum="exp(-lambda/10)", frames=2000, scheme=schemes.exponential)


def core():
    for name, scheme in THREE.items():
        for shape, size in SHAPES.items():
            add("core", f"{name}-{shape}", scheme=scheme, **size)


def faults():
    three = list(THREE.values())
    in_both_shapes = [
        ("sigma-high", "Sigma is 8% high.", dict(really=dict(sigma=0.54))),
        ("sigma-low", "Sigma is 8% low.", dict(really=dict(sigma=0.46))),
        ("diffusion-high", "The diffusion is 20% high.", dict(really=dict(diffusion=1.2))),
        ("diffusion-low", "The diffusion is 20% low.", dict(really=dict(diffusion=0.8))),
        ("cubic-halved", "The cubic term is halved.", dict(really=dict(drift="u - u^3/2"))),
        ("no-cell-size", "The noise leaves out the cell's size.", dict(really=dict(sigma=0.5 * 0.12**0.5))),
        ("used-twice", "Each increment is used twice.", dict(source=draws.used_twice)),
        ("used-twice-every-step", "Each increment is used twice.", dict(source=draws.used_twice, **EVERY_STEP)),
    ]
    for i, (name, fault, settings) in enumerate(in_both_shapes):
        for j, (shape, size) in enumerate(SHAPES.items()):
            add("faults", f"{name}-{shape}", fault, scheme=three[(i + j) % 3], **settings, **size)
    across_paths = [
        ("repeated-half", "The second half of the paths repeats the first.", draws.repeated_half, "smooth"),
        ("repeated-pair", "One path repeats another.", draws.repeated_pair, "smooth"),
        ("same-noise", "Half the paths reuse the others' noise, from other starts.", draws.repeated_half, "random"),
        ("antithetic", "Neighbouring paths have opposite noise.", draws.antithetic, "smooth"),
    ]
    for i, (name, fault, source, start) in enumerate(across_paths):
        add("faults", f"{name}-short", fault, scheme=three[i % 3], source=source, start=start, **SHORT)


def more_faults():
    def case(name, fault, source=draws.normal, settings=None, **really):
        add("more-faults", name, fault, really, source=source, **(settings or {}))

    case("noise-times-dt", "The noise has the step in place of its root.", sigma=0.5 * 0.002**0.5)
    case("noise-root-two", "The noise is sqrt(2) too large.", sigma=0.5 * 2**0.5)
    every_step = dict(scheme=schemes.explicit, **EVERY_STEP)
    for name, fault, source in (
        ("uniform", "The increments are uniform, of the right variance.", draws.uniform),
        ("student", "The increments are Student's with 5 degrees of freedom, of the right variance.", draws.student),
    ):
        case(f"{name}-every-step", fault, source, every_step)
        case(f"{name}-10-steps", fault, source)
    case("one-number", "All points share one noise number.", draws.one_number)
    case("mirrored-noise", "The noise on the right half mirrors the left.", draws.mirrored)
    case("quiet-quarter", "A quarter of the domain has no noise.", draws.quiet_quarter)
    colour = dict(spectrum="exp(-lambda/40)")
    case("coloured-as-white", "The noise has the spectrum exp(-lambda/40).", **colour)
    case("white-as-coloured", "The noise is white.", settings=colour, spectrum=None)
    case("reseeded", "The generator is reseeded every 500 frames.", draws.reseeded(5000))
    case("autoregressive", "The noise is correlated over three frames.", draws.autoregressive(30))
    # Centres have the ring's spacing, so that the ends alone are wrong.
    for actual, declared, fault in (
        ("neumann", "periodic", "The ends are Neumann."),
        ("periodic", "dirichlet", "The ends are periodic."),
        ("dirichlet", "neumann", "The ends are Dirichlet."),
        ("dirichlet", "periodic", "The ends are Dirichlet."),
    ):
        settings = dict(boundary=declared, points=None if declared == "periodic" else "centres")
        case(f"{actual}-as-{declared}", fault, settings=settings, boundary=actual, points="centres")
    case("dirichlet-one", "The ends hold 1 in place of 0.", settings=dict(boundary="dirichlet"), end_value=1)
    case("robin-as-neumann", "The outward derivative at the ends is -u.", settings=dict(boundary="neumann"), robin=1)
    case("linear-sign", "The drift has -u in place of u.", drift="-u - u^3")
    case("added-constant", "The drift has 0.3 added.", drift="0.3 + u - u^3")
    case("added-source", "There is a source 0.3 sin(2 pi x/L).", term="source")
    case("added-advection", "There is a term 0.5 u_x.", term="advection")
    case("added-burgers", "There is a term -u u_x.", term="burgers")
    case("multiplier-as-additive", f"The noise is multiplied by {WAVY}.", multiplier=WAVY)
    case("additive-as-multiplier", "The noise is additive.", settings=dict(multiplier=WAVY), multiplier=None)
    for actual, declared, fault in (
        ("stratonovich", "ito", "The integral is Stratonovich's."),
        ("ito", "stratonovich", "The integral is Itô's."),
    ):
        case(f"{actual}-as-{declared}", fault, settings=dict(calculus=declared, **SMOOTH_WAVY), calculus=actual)
    case("sides-swapped", "The side lengths are swapped.", settings=TORUS, lengths=(5, 8))


def other_schemes():
    def case(name, scheme, steps=10, **settings):
        add("schemes", name, scheme=scheme, steps=steps, **settings)

    case("semi-implicit-1-step", schemes.semi_implicit, 1)
    case("exponential-damped-1-step", schemes.exponential, 1)
    case("exponential-noise-last-1-step", schemes.exponential_noise_last, 1)
    case("exponential-exact-noise-1-step", schemes.exponential_exact_noise, 1)
    case("crank-nicolson-1-step", schemes.crank_nicolson, 1)
    case("crank-nicolson-4-steps", schemes.crank_nicolson, 4)
    case("implicit-2-steps", schemes.implicit, 2)
    case("lie-1-step", schemes.lie, 1)
    case("lie-5-steps", schemes.lie, 5)
    case("strang-5-steps", schemes.strang, 5)
    case("tamed", schemes.tamed)
    case("heun", schemes.heun)
    case("fourth-order", schemes.fourth_order)
    case("elements", schemes.elements)
    case("galerkin-padded", schemes.galerkin_padded)
    case("galerkin-two-thirds", schemes.galerkin_two_thirds)
    case("bdf2", schemes.bdf2)
    case("explicit-every-step", schemes.explicit, 1, dt=0.002)
    case("explicit-every-tiny-step", schemes.explicit, 1, dt=0.0002)
    fourth = dict(really=dict(n=400), store=lambda u: u[..., ::4])
    case("every-fourth-point", schemes.exponential_exact_noise, 3, **fourth)
    case("every-fourth-point-close-frames", schemes.semi_implicit, 5, dt=0.0005, **fourth)
    case("float32", schemes.semi_implicit, store=lambda u: u.astype(np.float32))
    case("float16", schemes.semi_implicit, store=lambda u: u.astype(np.float16))
    case("three-decimals", schemes.semi_implicit, store=lambda u: u.round(3))


def other_settings():
    def case(name, **settings):
        add("settings", name, **settings)

    dirichlet, neumann = dict(boundary="dirichlet"), dict(boundary="neumann")
    explicit, exponential = dict(scheme=schemes.explicit), dict(scheme=schemes.exponential)
    case("dirichlet-interior", **dirichlet, **exponential)
    inner = dict(n=99, points="interior")
    case("dirichlet-ends", **dirichlet, **explicit, n=101, points="ends", really=inner, store=padded("constant"))
    case("dirichlet-centres", **dirichlet, points="centres")
    case("neumann-ends", **neumann)
    case("neumann-centres", **neumann, **exponential, points="centres")
    # Copying puts the wall midway between an end and its neighbour: the inner points are centres of a shorter line.
    inner = dict(n=99, points="centres", lengths=(11.88,))
    case("neumann-ends-copied", **neumann, **explicit, n=101, really=inner, store=padded("edge"))
    case("ring-last-repeated", n=101, points="ends", really=dict(n=100, points="left"), store=padded("wrap", 0))
    case("unit-dirichlet", **dirichlet, lengths=(1,), n=63, sigma=1, dt=0.001)
    case("small-diffusion", **neumann, lengths=(1,), diffusion=0.01, sigma=0.15)
    case("drift-quintic", drift="u^4 - u^5", dt=0.01)
    case("drift-sine", drift="sin(u) - u", sigma=1, **exponential)
    case("drift-abs", drift="abs(u) - u^3", **explicit)
    case("drift-zero", drift="0")
    case("drift-linear", drift="-u", **exponential)
    case("drift-stiff", drift="25*(u - u^3)", lengths=(4,), sigma=1.2, dt=0.001)
    case("drift-nagumo", drift="u*(1-u)*(u-0.3)")
    case("spectrum-rational", spectrum="1/(1 + lambda)")
    case("spectrum-gaussian", spectrum="exp(-lambda/40)", **exponential)
    case("spectrum-power", spectrum="k^-3", sigma=1, **dirichlet)
    case("kernel-exponential", kernel="exp(-r/2)", **neumann)
    case("kernel-gaussian", kernel="exp(-r^2)", **explicit)
    case("one-motion-additive", kernel="1", **dirichlet)
    case("one-motion-times-u", kernel="1", multiplier="u", **SHORT)
    case("white-times-u", multiplier="u", start="positive", **SHORT)
    case("white-times-wavy", multiplier=WAVY)
    case("smooth-ito", calculus="ito", **SMOOTH_WAVY)
    case("smooth-stratonovich", calculus="stratonovich", **SMOOTH_WAVY)
    case("rectangle-periodic", **TORUS)
    case("rectangle-neumann-white", **neumann, points="centres", lengths=(12, 12), n=24, frames=2000)
    case("rectangle-dirichlet", **dirichlet, lengths=(8, 8), n=32, spectrum="1/(1 + lambda)", frames=2000)
    case("many-brief-paths", paths=4000, frames=5)
    fronts = dict(lengths=(40,), n=128, start="random", dt=0.05, frames=200)
    case("fronts-small-noise", sigma=0.01, paths=100, **fronts)
    case("fronts-tiny-noise", sigma=1e-4, paths=100, **fronts)
    case("no-noise", sigma=0, paths=20, **fronts)
    case("16-points", n=16, **explicit)
    case("1024-points", n=1024, frames=2000)


def undecidable():
    add("undecidable", "distant-frames", dt=5, steps=500, frames=200)
    add("undecidable", "30-frames", frames=30)
    add("undecidable", "2-frames", frames=2, paths=400)


for fill in (core, faults, more_faults, other_schemes, other_settings, undecidable):
    fill()
