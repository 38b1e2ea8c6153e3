//! Streams, prefixes, `report!`, and lines and columns.

use lrgen_interface::reading::{parse_count, prefix_count, CountStream};
use lrgen_runtime::{Lines, ParseError, Position, Report};

#[test]
fn a_stream_takes_bytes() -> Result<(), ParseError<&'static str>> {
    for mut stream in [CountStream::new(), CountStream::default()] {
        stream.feed(b"1 2")?;
        assert_eq!(stream.finish()?, 2);
    }
    Ok(())
}

#[test]
fn a_prefix_has_its_end() {
    assert_eq!(prefix_count("1 2 ;"), Ok((2, 3)));
}

#[test]
fn positions_go_both_ways() {
    let position: Option<Position> = parse_count("\n1234").unwrap_err().position();
    assert_eq!(position, Some(Position { line: 2, column: 1 }));
    let lines: Lines<'_> = Lines::new("𝑥 y");
    let Position { line, column } = lines.position(5);
    assert_eq!((line, column, lines.utf16_position(5).to_string()), (1, 3, "1:4".to_owned()));
    assert_eq!(lines.offset(lines.position(5)), lines.utf16_offset(lines.utf16_position(5)));
    let report: Report<'_> = lines.report("here", "file", 5..6);
    assert!(report.to_string().contains("file:1:3"));
}
