fn main() -> lrgen::Result<()> {
    lrgen::compile("lua.lr")
}
