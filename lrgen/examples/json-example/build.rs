fn main() -> lrgen::Result<()> {
    lrgen::compile("json.lr")?;
    lrgen::compile("lines.lr")
}
