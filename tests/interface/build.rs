fn main() -> lrgen::Result<()> {
    lrgen::compile("text.lr")?;
    lrgen::compile("lexing.lr")?;
    lrgen::compile("forks.lr")?;
    lrgen::compile("steering.lr")?;
    lrgen::compile("notation.lr")?;
    lrgen::compile("worded.lr")?;
    lrgen::compile("stopping.lr")?;
    lrgen::compile("reading.lr")?;
    lrgen::compile("trees.lr")?;
    lrgen::compile("split.lr")?;
    lrgen::compile("vocabulary.lr")?;
    println!("cargo::rustc-check-cfg=cfg(told)\ncargo::rustc-cfg=told");
    lrgen::Builder::new().cfg("told", true).compile("told.lr")?;
    lrgen::Builder::new()
        .output("nested/own.rs")
        .warnings_as_errors(true)
        .report(true)
        .compile("own.lr")
}
