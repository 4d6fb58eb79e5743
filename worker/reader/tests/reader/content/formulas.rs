use crate::read;

const HALF: &str = "<math><mfrac><mn>1</mn><mn>2</mn></mfrac></math>";

#[test]
fn a_formula_appears_once_whatever_typeset_it() {
    let annotated =
        "<math><semantics><mfrac><mn>1</mn><mn>2</mn></mfrac><annotation>\\frac12</annotation></semantics></math>";
    let glyphs = "<span aria-hidden=true><span>2</span><span>1</span></span>";
    for markup in [
        HALF.to_owned(),
        format!("<span class=katex><span class=katex-mathml>{annotated}</span>{glyphs}</span>"),
        format!(
            "<span class=mwe-math-element><span style='display: none;'>{annotated}</span><img src=/h.svg alt=x></span>"
        ),
        format!("<mjx-container>{glyphs}<mjx-assistive-mml>{HALF}</mjx-assistive-mml></mjx-container>"),
        format!(
            "<span class=MathJax_Preview>1/2</span><span class=MathJax>{glyphs}{HALF}</span><script type=math/tex>\\frac12</script>"
        ),
        format!("<span class=sr-only>{HALF}</span>{glyphs}"),
    ] {
        let article = read(&format!("<p>The range falls to {markup} at neaps."));
        assert_eq!(article.text, "The range falls to 1/2 at neaps.", "{markup}");
        assert_eq!(
            article.html.replace("<mrow>", "").replace("</mrow>", ""),
            format!("<p>The range falls to {HALF} at neaps.</p>")
        );
    }
}

#[test]
fn without_mathml_the_tex_is_kept() {
    for markup in [
        "<span class=MathJax_Preview>h2</span><script type=math/tex>h^2</script>",
        "<img class=latex src=/h.png alt=h^2>",
    ] {
        assert_eq!(
            read(&format!("<p>The energy grows with {markup} at sea.")).text,
            "The energy grows with h^2 at sea."
        );
    }
}

#[test]
fn a_formula_reads_correctly_on_one_line() {
    for (mathml, text) in [
        ("<mfrac><mrow><mi>a</mi><mo>+</mo><mi>b</mi></mrow><mrow><mn>2</mn><mi>c</mi></mrow></mfrac>", "(a + b)/(2c)"),
        ("<mi>c</mi><mo>=</mo><msqrt><mi>g</mi><mo>&#x2062;</mo><mi>h</mi></msqrt>", "c = √gh"),
        (
            "<msup><mi>e</mi><mrow><mo>−</mo><mi>t</mi></mrow></msup><mo>+</mo><msub><mi>h</mi><mn>0</mn></msub>",
            "e^(−t) + h_0",
        ),
        ("<mn>3</mn><mfrac><mn>1</mn><mn>2</mn></mfrac>", "3 1/2"),
        ("<mi>f</mi><mfenced><mi>x</mi><mi>t</mi></mfenced>", "f(x, t)"),
    ] {
        assert_eq!(read(&format!("<p><math display=block>{mathml}</math>")).text, text);
    }
}
