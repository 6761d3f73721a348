//! Spells text so that pdflatex sets it as it stands, with no package but TikZ.

/// Each letter, and then its command in maths.
const MATHS: &str = "αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu µmu νnu \
    ξxi πpi ρrho σsigma ςvarsigma τtau υupsilon φvarphi ϕphi χchi ψpsi ωomega ΓGamma ΔDelta ∆Delta ΘTheta ΛLambda ΞXi ΠPi \
    ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega →rightarrow ←leftarrow ↔leftrightarrow ↑uparrow ↓downarrow ⇒Rightarrow ⇐Leftarrow \
    ⇔Leftrightarrow ↦mapsto ≤leq ≥geq ≠neq ≈approx ≡equiv ∼sim ≪ll ≫gg ×times ÷div ·cdot ⋅cdot ∘circ •bullet ±pm ∓mp \
    ∞infty ∈in ∉notin ⊂subset ⊆subseteq ⊃supset ⊇supseteq ∪cup ∩cap ∅emptyset ∀forall ∃exists ¬neg ∧wedge ∨vee √surd \
    ∑sum ∏prod ∂partial ∇nabla ∠angle ⊥perp ∥parallel ℓell ⌈lceil ⌉rceil ⌊lfloor ⌋rfloor ⟨langle ⟩rangle …ldots";
/// Each letter, and then its command in the encoding T1. LaTeX's first encoding lacks them.
const T1: &str = "ąk{a} Ąk{A} ęk{e} Ęk{E} įk{i} Įk{I} ųk{u} Ųk{U} «guillemotleft »guillemotright ‹guilsinglleft \
    ›guilsinglright „quotedblbase ‚quotesinglbase ðdh ÐDH þth ÞTH đdj ĐDJ ŋng ŊNG";
/// What LaTeX knows of the letters up to U+017F, but for these, and some punctuation beyond them.
const UNKNOWN: &str = "ĦħĸĿŀŉŦŧſ";
const KNOWN: &str = "–—‘’“”†‡€ȘșȚț";
const RAISED: [&str; 2] = ["⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿⁱ", "0123456789+-=()ni"];
const LOWERED: [&str; 2] = ["₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₙᵢⱼₖₜₓ", "0123456789+-=()nijktx"];
const DOUBLE_STRUCK: [&str; 2] = ["ℂℕℚℝℤ", "CNQRZ"];

/// How to write `letter`, if pdflatex can set it.
fn spell(letter: char) -> Option<String> {
    let command = |table: &'static str| table.split_whitespace().find_map(|entry| entry.strip_prefix(letter));
    let plain =
        |[from, to]: [&str; 2]| from.chars().zip(to.chars()).find_map(|(from, to)| (from == letter).then_some(to));
    Some(match letter {
        '%' | '&' | '#' | '_' | '{' | '}' | '$' => format!("\\{letter}"),
        '\\' => r"\textbackslash{}".to_owned(),
        '<' => r"\textless{}".to_owned(),
        '>' => r"\textgreater{}".to_owned(),
        '|' => r"\textbar{}".to_owned(),
        '~' => r"\textasciitilde{}".to_owned(),
        '^' => r"\textasciicircum{}".to_owned(),
        // These would start a ligature, or be a shorthand of babel's.
        '`' => "{`}".to_owned(),
        '"' => r"\texttt{\char34}".to_owned(),
        '°' => r"$^\circ$".to_owned(),
        '′' => "$'$".to_owned(),
        '−' => "$-$".to_owned(),
        _ if letter.is_whitespace() => " ".to_owned(),
        _ if let Some(name) = command(MATHS) => format!("$\\{name}{{}}$"),
        _ if let Some(name) = command(T1) => format!(r"{{\fontencoding{{T1}}\selectfont\{name}}}"),
        _ if let Some(sign) = plain(RAISED) => format!("$^{{{sign}}}$"),
        _ if let Some(sign) = plain(LOWERED) => format!("$_{{{sign}}}$"),
        _ if let Some(set) = plain(DOUBLE_STRUCK) => {
            format!(r"$\ifdefined\mathbb\mathbb{{{set}}}\else\mathbf{{{set}}}\fi$")
        }
        _ if (letter < '\u{180}' && !UNKNOWN.contains(letter)) || KNOWN.contains(letter) => letter.to_string(),
        _ => return None,
    })
}

/// Text that TeX sets as it stands. A letter that only LuaLaTeX and XeLaTeX can take is a question mark elsewhere.
pub(super) fn escape(text: &str) -> String {
    let spelled = |letter| spell(letter).unwrap_or_else(|| format!(r"\ifdefined\Umathchar{{{letter}}}\else?\fi{{}}"));
    text.chars().map(spelled).collect::<String>().replace("--", "-{}-{}")
}

/// A warning if pdflatex cannot set all of `text`.
pub(super) fn missing_letters(text: &str) -> Option<String> {
    let letter = text.chars().find(|&letter| spell(letter).is_none())?;
    Some(format!("pdflatex has no `{letter}`, and sets a question mark; LuaLaTeX sets it, with a font that has it"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nothing_in_a_title_is_a_command() {
        assert_eq!(escape(r"\input{x} 5% & <δ"), r"\textbackslash{}input\{x\} 5\% \& \textless{}$\delta{}$");
        assert_eq!(escape("^^5c --seed"), r"\textasciicircum{}\textasciicircum{}5c -{}-{}seed");
    }
}
