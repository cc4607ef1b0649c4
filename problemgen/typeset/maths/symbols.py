"""The TeX commands that are set directly. Any other goes to mathtext."""

from typing import Literal

from problemgen.typeset.fonts import Style

Kind = Literal["ordinary", "function", "binary", "relation", "open", "close", "comma", "space"]


def _table(names: str, characters: str) -> dict[str, str]:
    return {f"\\{name}": each for name, each in zip(names.split(), characters, strict=True)}


CHARACTERS = {
    **_table("alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta", "αβγδεεζηθϑ"),
    **_table("iota kappa lambda mu nu xi pi rho varrho sigma tau upsilon", "ικλμνξπρϱστυ"),
    **_table("phi varphi chi psi omega ell hbar", "ϕφχψωℓħ"),
    **_table("Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega", "ΓΔΘΛΞΠΣΥΦΨΩ"),
    **_table("times cdot pm mp div circ ast", "×·±∓÷∘∗"),
    **_table("le leq ge geq ne neq approx sim simeq equiv propto ll gg", "≤≤≥≥≠≠≈∼≃≡∝≪≫"),
    **_table("to rightarrow leftarrow Rightarrow in perp parallel", "→→←⇒∈⊥∥"),
    **_table("infty partial nabla prime degree ldots dots cdots angle", "∞∂∇′°……⋯∠"),
    **_table("sum prod int iint iiint oint", "∑∏∫∬∭∮"),
    **_table("lfloor rfloor lceil rceil langle rangle vert |", "⌊⌋⌈⌉⟨⟩|‖"),
    **_table("{ } % & # $ _", "{}%&#$_"),
    "-": "−",
    "*": "∗",
    "'": "′",
}
_MEMBERS: dict[Kind, str] = {
    "binary": "+−×·±∓÷∘∗",
    "relation": "=<>:≤≥≠≈∼≃≡∝≪≫→←⇒∈⊥∥",
    "open": "([{⌊⌈⟨",
    "close": ")]}⌋⌉⟩",
    "comma": ",;",
    "function": "∑∏∫∬∭∮",
}
INTEGRALS = frozenset("∫∬∭∮")
KINDS = {character: kind for kind, members in _MEMBERS.items() for character in members}
DELIMITERS = frozenset(_MEMBERS["open"] + _MEMBERS["close"] + "|‖.")

_FUNCTIONS = "sin cos tan cot sec csc arcsin arccos arctan sinh cosh tanh ln log lg exp min max det"
FUNCTIONS = frozenset(f"\\{name}" for name in _FUNCTIONS.split())
SPACES = {  # in ems
    r"\,": 0.167, r"\:": 0.222, r"\;": 0.278, r"\!": -0.167,
    "\\ ": 0.25, "~": 0.25, r"\quad": 1.0, r"\qquad": 2.0,
}  # fmt: skip
ACCENTS = _table("dot ddot bar hat tilde vec", "˙¨¯ˆ˜\u20d7")
MATH_STYLES: dict[str, Style] = {
    r"\mathrm": "regular",
    r"\operatorname": "regular",
    r"\mathit": "italic",
    r"\mathbf": "bold",
    r"\boldsymbol": "bold-italic",
}
TEXT_STYLES: dict[str, Style] = {
    r"\text": "regular",
    r"\textrm": "regular",
    r"\textit": "italic",
    r"\textbf": "bold",
}
