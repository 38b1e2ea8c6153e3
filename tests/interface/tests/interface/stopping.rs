//! `#![stop_at_invalid_tokens]`.

use lrgen_interface::stopping::recover_line;

#[test]
fn the_error_token_takes_in_only_tokens() {
    assert_eq!(recover_line("aa;").value, Some(()));
    assert_eq!(recover_line("a%;").value, None);
}
