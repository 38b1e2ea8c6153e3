//! Includes the parsers that `build.rs` has generated.

macro_rules! generated {
    ($($module:ident = $file:expr;)*) => {$(
        #[allow(warnings, clippy::all, clippy::pedantic)]
        pub mod $module { include!(concat!(env!("OUT_DIR"), "/", $file, ".rs")); }
    )*};
}

/// Includes a grammar under each back end, and with `#![recover]` or a name added. `RUNNERS` has
/// their rows of a race, whose names start with `$name`.
macro_rules! variants {
    ($file:literal, $name:literal, $parse:ident, $recover:ident -> $value:ty) => {
        generated! {
            auto = concat!($file, "_auto");
            direct = concat!($file, "_direct");
            table = concat!($file, "_table");
            recover_auto = concat!($file, "_recover_auto");
            recover_table = concat!($file, "_recover_table");
            named_auto = concat!($file, "_turned_auto");
            named_table = concat!($file, "_turned_table");
        }

        pub const RUNNERS: &[$crate::race::Runner<'static, 'static, $value>] = &[
            (concat!($name, ", `auto`"), &|source| auto::$parse(source).ok()),
            (concat!($name, ", `direct`"), &|source| direct::$parse(source).ok()),
            (concat!($name, ", `table`"), &|source| table::$parse(source).ok()),
            (concat!($name, ", `#![recover]`, `auto`"), &|source| {
                recover_auto::$parse(source).ok()
            }),
            (concat!($name, ", `#![recover]`, `auto`, `recover_*`"), &|source| {
                $crate::race::unrepaired(recover_auto::$recover(source))
            }),
            (concat!($name, ", `#![recover]`, `table`"), &|source| {
                recover_table::$parse(source).ok()
            }),
            (concat!($name, ", `#![recover]`, `table`, `recover_*`"), &|source| {
                $crate::race::unrepaired(recover_table::$recover(source))
            }),
            (concat!($name, ", with names, `auto`"), &|source| named_auto::$parse(source).ok()),
            (concat!($name, ", with names, `table`"), &|source| named_table::$parse(source).ok()),
        ];
    };
}
