mod collections; mod diagnostics; mod limits; mod syntax;
mod grammar;
