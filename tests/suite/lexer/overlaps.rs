//! Patterns that would take an opener, or a token, as part of a longer match.

use crate::support::{Outcome, lrgen};

fn grammar(lexemes: &str) -> String {
    let names = lexemes.split("token ").skip(1).filter_map(|rest| rest.split(' ').next());
    let names: Vec<&str> = names.chain(["Name"]).collect();
    format!(
        r#"#![tree] {lexemes} token Name = r"[a-z]+"; pub rule S {{ ({})* }}"#,
        names.join(" | ")
    )
}

/// The kinds of the tokens of `input`. The grammar must get no message.
#[track_caller]
fn kinds(lexemes: &str, input: &str) -> String {
    let Outcome { out, err, .. } = lrgen("parse", grammar(lexemes), &["--tree", "--", input]);
    assert_eq!(err, "", "{lexemes}");
    let lines = out.lines().map(|line| line.trim_start_matches(|c: char| !c.is_alphabetic()));
    let kinds = lines.filter_map(|line| line.split(|c: char| !c.is_alphabetic()).next());
    kinds
        .filter(|kind| !["S", "Skipped", "Whitespace"].contains(kind))
        .collect::<Vec<_>>()
        .join(" ")
}

#[track_caller]
fn refusal(lexemes: &str, code: &str) -> String {
    let Outcome { status, err, .. } = lrgen("check", grammar(lexemes), &[]);
    assert!(status == 1 && err.contains(&format!("error[{code}]")), "{lexemes}: {err}");
    err
}

#[test]
fn an_opener_wins_over_the_rest_of_a_line() {
    for (lexemes, input, wanted) in [
        (r##"skip r"#.*"; skip nested("#=", "=#");"##, "#= a\n#= b =# =# c # d", "Name"),
        (
            r#"#![bytes] skip between("%%%", "%%%"); skip r"%[^\n]*\n";"#,
            "%%% a\nb %%% c %%\n",
            "Name",
        ),
        (r#"#![ignore_case] skip r"rem.*"; skip between("rems", ";");"#, "REMS a\nb; c", "Name"),
        (
            r#"token Line = r"--.*"; token Block = between("--[[", "]]");"#,
            "--[[a]]b--[c",
            "Block Name Line",
        ),
        (
            r##"skip r"#.*"; #[push(Note)] skip "#|"; mode Note { skip r"[^|]+"; #[pop] skip "|#"; }"##,
            "#| a\nb |# c",
            "Name",
        ),
        (
            r#"skip between("/*", "*/"); token Doc = between("/**", "*/");"#,
            "/**/ a /** b */ /***/",
            "Name Doc Doc",
        ),
    ] {
        assert_eq!(kinds(&format!(r#"{lexemes} skip r"\s+";"#), input), wanted, "{lexemes}");
    }
    let lua: &str = r#"skip r"--.*"; skip r"--\[=*\[" with long;"#;
    assert_eq!(kinds(lua, "a--[==x["), "Name");
    let stop: String = lrgen("parse", grammar(lua), &["a--[==[ b"]).err;
    assert!(stop.contains("scans it `with`") && stop.contains(" ^^^^^^\n"), "{stop}");
}

#[test]
fn a_pattern_that_spells_out_an_opener_or_goes_on_with_a_word_keeps_the_longest_match() {
    for (lexemes, input, wanted) in [
        (r#"skip between("/*", "*/"); token Doc = r"/\*\*[^*]*\*/";"#, "/**a*//*b*/", "Doc"),
        (r#"skip between("//", "\n"); token Doc = r"///.*";"#, "// a\n/// b", "Doc"),
        (r#"skip nested("(*", "*)"); token Times = "(*)";"#, "(*)(*a*)", "Times"),
        (r#"skip between("/*", "*/"); token Regex = r"/[^*/][^/]*/";"#, "/*a*//a*/", "Regex"),
        (r#"skip " "; skip between("rem", ";");"#, "remark rem a;", "Name"),
        (r#"token Raw = between("r'", "'");"#, "r'a'r", "Raw Name"),
        (r#"skip between("/*", "*/"); #[contextual] token Path = r"[/*.]+";"#, "/*.", "Path"),
    ] {
        assert_eq!(kinds(lexemes, input), wanted, "{lexemes}");
    }
}

#[test]
fn an_unclear_rival_of_an_opener_is_refused_with_a_pattern_that_works() {
    for (header, pattern, input, wanted) in [
        ("", r#"r"/([^/\\\n]|\\.)+/""#, "/*a/b*//a*/", "Rival"),
        ("#![bytes]", r#"r"[*/+]+""#, "/**a*/+/*", "Rival"),
        ("", r#"r"[^\sa-z]+""#, "/*-a*/a/-", "Name Rival"),
    ] {
        let lexemes = format!(r#"{header} skip between("/*", "*/"); token Rival = {pattern};"#);
        let message: String = refusal(&lexemes, "lost-opener");
        let fix: &str = message.split("win, write `").nth(1).unwrap().split("`\n").next().unwrap();
        assert_eq!(kinds(&lexemes.replace(pattern, fix), input), wanted, "{fix}");
    }
    refusal(r#"skip r"--.*"; skip between("--[[", "]]") not_before "!";"#, "lost-opener");
    refusal(r#"skip r"(\s|--.*)+"; skip between("--[[", "]]");"#, "lost-opener");
}

#[test]
fn a_skip_of_blanks_stops_before_a_line_break_that_is_a_token() {
    for lexemes in [
        r#"skip r"\s+"; token Nl = "\n";"#,
        r#"#![bytes] token Nl = r"\r?\n"; skip r"([ \r\n])+";"#,
        r#"token Nl = r"[;\n]+"; skip r"\s+";"#,
        r#"skip r"\s+"; #[contextual] token Nl = "\n";"#,
        r#"#[contextual] token Nl = r"\n[ \n]*"; skip r"\n[ \n]*"; skip r"[ \r]+";"#,
    ] {
        assert_eq!(kinds(lexemes, "a \nb\r\nc\n d"), "Name Nl Name Nl Name Nl Name", "{lexemes}");
    }
    let joins: &str =
        r#"token Nl = "\n"; skip r"\n +"; skip r"& *\n"; #[joins_lines] skip r"\.\.\..*\n";"#;
    assert_eq!(kinds(joins, "a\n b& \nc... d\ne\n"), "Name Name Name Name Nl");
}

#[test]
fn any_other_skip_that_would_swallow_a_token_is_refused() {
    for lexemes in [
        r#"token Nl = "\n"; skip r"\s\s*";"#,
        r#"token Nl = "\n"; skip r" +\n?";"#,
        r#"token Nl = "\n"; skip r"(\s|;.*)+";"#,
        r#"token Nl = "\n"; skip between(";", "\n");"#,
        r#"token Nl = "\r\n"; skip r"\s+";"#,
        r#"skip r"\s+"; token Nl = r"\n+";"#,
        r#"skip r"\s+"; token Nl = r"[;\n]";"#,
        r#"token Tab = "\t"; skip r"[ \t]+";"#,
        r#"token Comma = ","; skip r"[ ,]+";"#,
    ] {
        refusal(lexemes, "swallowed-token");
    }
}
