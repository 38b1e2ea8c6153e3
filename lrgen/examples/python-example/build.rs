fn main() -> lrgen::Result<()> {
    lrgen::compile("python.lr")
}
