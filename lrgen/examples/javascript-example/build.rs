fn main() -> lrgen::Result<()> {
    lrgen::compile("javascript.lr")
}
