//! The crate `toml`, which is built once for each of its maps.

fn main() {
    let source: &str = crate::harness::input();
    crate::serving::serve(|| toml::de::DeTable::parse(source).expect("the input is refused"));
}
