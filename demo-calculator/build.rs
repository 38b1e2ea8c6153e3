fn main() -> lrgen::Result<()> {
    lrgen::compile("calc.lr")
}
