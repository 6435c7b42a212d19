// Any text as LaTeX that prints it: plain ASCII that needs no package, under pdflatex as well as the Unicode engines.
import { printable } from '../../text.js';

/** Reads "α alpha β beta" into pairs of a character and its LaTeX. */
function pairs(list: string, latex: (name: string) => string): [string, string][] {
  return [...list.matchAll(/(\S) (\S+)/gu)].map(([, character, name]) => [character, latex(name)]);
}

const SYMBOLS = `α alpha β beta γ gamma δ delta ε varepsilon ϵ epsilon ζ zeta η eta θ theta ϑ vartheta ι iota κ kappa
  λ lambda μ mu µ mu ν nu ξ xi π pi ϖ varpi ρ rho ϱ varrho σ sigma ς varsigma τ tau υ upsilon φ varphi ϕ phi χ chi ψ psi
  ω omega Γ Gamma Δ Delta ∆ Delta Θ Theta Λ Lambda Ξ Xi Π Pi Σ Sigma Υ Upsilon Φ Phi Ψ Psi Ω Omega ± pm ∓ mp × times
  ÷ div · cdot ⋅ cdot ∘ circ • bullet ≤ le ≥ ge ≠ ne ≈ approx ∼ sim ≃ simeq ≡ equiv ∝ propto ≪ ll ≫ gg ∞ infty ∂ partial
  ∇ nabla √ surd ∑ sum ∏ prod ∫ int ∈ in ∉ notin ⊂ subset ∪ cup ∩ cap ∀ forall ∃ exists → to ← leftarrow ↦ mapsto
  ⇒ Rightarrow ↑ uparrow ↓ downarrow ⟨ langle ⟩ rangle ‖ | ∥ | ℓ ell ✓ surd ✗ times`;
const LETTERS = `ß ss æ ae Æ AE œ oe Œ OE ø o Ø O ł l Ł L ı i § S … ldots – textendash — textemdash ‘ textquoteleft
  ’ textquoteright “ textquotedblleft ” textquotedblright \\ textbackslash ^ textasciicircum ~ textasciitilde < textless
  > textgreater | textbar \` textasciigrave`;
const LOOKALIKES = 'Α A Β B Ε E Ζ Z Η H Ι I Κ K Μ M Ν N Ο O ο o Ρ P Τ T Χ X ⁄ /';

const CHARACTERS = new Map([
  ...pairs(SYMBOLS, (name) => `\\ensuremath{\\${name}}`),
  ...pairs("− - ′ ' ″ '' ° ^\\circ", (formula) => `\\ensuremath{${formula}}`),
  ...pairs(LETTERS, (name) => `\\${name}{}`),
  ...pairs(LOOKALIKES, (letter) => letter),
  ...pairs('# # $ $ % % & & _ _ { { } }', (special) => `\\${special}`),
  // After the \\ that ends a row, LaTeX would take [ and * for its options; babel makes " active.
  ...pairs('[ {[} ] {]} * {*} " \\texttt{\\char34}', (latex) => latex),
]);

const ACCENTS = new Map(
  pairs(
    '\u0300 ` \u0301 \' \u0302 ^ \u0303 ~ \u0304 = \u0306 u \u0307 . \u0308 " \u030a r \u030b H \u030c v \u0327 c',
    (name) => `\\${name}`,
  ),
);

/** One character with its accents. What LaTeX cannot print is named by its code point. */
function characterOf(cluster: string): string {
  const known = CHARACTERS.get(cluster);
  if (known !== undefined) return known;
  if (/^[ -~]$/.test(cluster)) return cluster;
  const [base, ...marks] = Array.from(cluster.normalize('NFD'));
  if (/[a-z]/i.test(base) && marks.every((mark) => ACCENTS.has(mark))) {
    return marks.reduce((inner, mark) => `${ACCENTS.get(mark)}{${inner}}`, base);
  }
  const plain = cluster.normalize('NFKC');
  if (plain !== cluster) return latexText(plain);
  return Array.from(
    cluster,
    (part) => `{[}U+${part.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}{]}`,
  ).join('');
}

export function latexText(text: string): string {
  return printable(text)
    .replace(/\s+/g, ' ')
    .replace(/([⁰¹²³⁴-⁻ⁿⁱᵀ-ᵛ]+)|([₀-₋ₐ-ₜᵢ-ᵥ]+)|\P{M}\p{M}*|\p{M}/gu, (match, raised?: string, lowered?: string) => {
      if (raised) return `\\textsuperscript{${latexText(raised.normalize('NFKC'))}}`;
      if (lowered) return `\\textsubscript{${latexText(lowered.normalize('NFKC'))}}`;
      return characterOf(match);
    })
    .replace(/-(?=-)/g, '-{}');
}
