//! The macros that generated modules call. Like `__private`, they are not for programs.

/// The result of an action that may return early. Code from a macro adds no lint to the action's.
#[doc(hidden)]
#[macro_export]
macro_rules! fallible {
    ($value_type:ty, $action:expr) => {{
        #[allow(clippy::diverging_sub_expression)]
        let lrgen_value: $value_type = $action;
        #[allow(unreachable_code)]
        $crate::__private::Ok(lrgen_value)
    }};
}

/// Gives an action its `report!`. A macro cannot write the `$` of another, so it is handed one.
#[doc(hidden)]
#[macro_export]
macro_rules! define_report {
    ($d:tt, $name:ident, $reported:ident) => {
        #[allow(unused_macros, unused_macro_rules)]
        macro_rules! $name {
                            ($d span:expr, $d error:expr $d(,)?) => {
                                $crate::__private::Reported::report($d span, $d error, $reported)
                            };
                        }
    };
}

/// The user's Rust, with the lints allowed that are about the signatures which we give to actions.
/// The lints are listed here so that line 1 of a module can be short. Given a name for the runtime, the
/// macro also makes the module's imports.
///
/// The rest of the module stays outside: after an edit, rustc compiles again whatever was derived
/// inside a call that has changed.
#[doc(hidden)]
#[macro_export]
macro_rules! actions {
    ($runtime:ident; $($item:item)*) => {
        $crate::actions! {
            #[allow(unused_imports, clippy::wildcard_imports)]
            use {super::lrgen_scope::*, $crate::__private as $runtime};

            $($item)*
        }
    };
    ($($item:item)*) => {$(
        #[allow(
            unused_lifetimes, single_use_lifetimes, unused_qualifications,
            clippy::borrowed_box, clippy::box_collection, clippy::boxed_local,
            clippy::elidable_lifetime_names, clippy::extra_unused_lifetimes,
            clippy::extra_unused_type_parameters, clippy::fn_params_excessive_bools,
            clippy::large_types_passed_by_value, clippy::missing_const_for_fn,
            clippy::multiple_bound_locations, clippy::needless_lifetimes,
            clippy::needless_pass_by_value, clippy::option_option, clippy::ptr_arg,
            clippy::ref_option, clippy::ref_option_ref, clippy::result_large_err,
            clippy::too_many_arguments, clippy::trivially_copy_pass_by_ref,
            clippy::type_complexity, clippy::unnecessary_wraps,
            clippy::unnecessary_box_returns, clippy::vec_box
        )]
        $item
    )*};
}

/// A function that we have made of the lines of an `extern` block. Its `match` has the user's patterns
/// in a shape of our choice.
#[doc(hidden)]
#[macro_export]
macro_rules! token_function {
    ($function:item) => {
        $crate::actions! {
            #[allow(
                warnings, dead_code, unreachable_patterns, unused_mut, unused_parens,
                unused_variables, clippy::clone_on_copy, clippy::explicit_auto_deref,
                clippy::manual_range_patterns, clippy::match_bool,
                clippy::match_like_matches_macro, clippy::match_same_arms,
                clippy::match_single_binding, clippy::match_wildcard_for_single_variants,
                clippy::needless_borrow, clippy::needless_match, clippy::redundant_guards,
                clippy::too_many_lines, clippy::unneeded_wildcard_pattern,
                clippy::unnested_or_patterns
            )]
            #[inline]
            $function
        }
    };
}

/// The `pub` item that it is given. Whether a program can reach the item depends on where the module
/// is included, and rustc has no `unreachable_pub` for a `pub` from another crate's macro.
#[doc(hidden)]
#[macro_export]
macro_rules! public {
    ($(#[$attribute:meta])* pub $($rest:tt)*) => { $(#[$attribute])* pub $($rest)* };
}

/// Brings items from the modules in `lrgen_actions` to the module that has the `include!`. As with
/// [`public!`], no lint minds that some are unused or unreachable.
#[doc(hidden)]
#[macro_export]
macro_rules! export {
    ($visibility:vis use $($module:ident::$name:ident $(as $alias:ident)?),*) => {
        $($visibility use self::lrgen_actions::$module::$name $(as $alias)?;)*
    };
}
