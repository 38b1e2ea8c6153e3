fn main() -> lrgen::Result<()> {
    lrgen::compile("json.lr")
}
