use gistmark_reader::read_text;

#[test]
fn wrapped_lines_are_joined_and_short_ones_end_a_paragraph() {
    let article = read_text(
        "Tides\r\nThe flood reaches the harbour some two hours after it\r\nhas passed the bar, and the pilots of the Old Town al-\r\n\
         low for that.\r\nDredging has made the channel deeper, and so the water\r\nnow comes sooner.\r\n",
    );
    assert_eq!(
        article.text,
        "Tides\nThe flood reaches the harbour some two hours after it has passed the bar, and the pilots of the Old Town \
         allow for that.\n\nDredging has made the channel deeper, and so the water now comes sooner."
    );
}

#[test]
fn lists_and_code_keep_their_lines() {
    let text = "Take these:\n- boots\n- a <small> map\n\n    if hot {\n        pour();\n    }";
    let article = read_text(text);
    assert_eq!(article.text, text);
    assert_eq!(
        article.html,
        "<p>Take these:<br>- boots<br>- a &lt;small&gt; map</p><pre>    if hot {\n        pour();\n    }</pre>"
    );
}

#[test]
fn nothing_gives_an_empty_article() {
    assert_eq!(read_text("\u{feff} \n\0\n"), Default::default());
}
