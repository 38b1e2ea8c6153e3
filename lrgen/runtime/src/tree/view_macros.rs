//! The impls that every generated view has. These macros are expanded in the module `nodes`, whose types
//! may have the names of the prelude's.

/// Makes a view of the struct `$name`, which has the one field `node`. Each `$function`, `cast` or
/// `node`, is also an inherent one.
#[doc(hidden)]
#[macro_export]
macro_rules! node_view {
    ($name:ident $(, $function:ident)*) => {
        $crate::any_view! {
            $name [$($function)*]
            |node| match node.kind() {
                super::SyntaxKind::$name => $crate::__private::Some(Self { node }),
                _ => $crate::__private::None,
            },
            |view| &view.node
        }

        impl ::core::fmt::Debug for $name<'_> {
            fn fmt(&self, formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Debug::fmt(&self.node, formatter)
            }
        }
    };
}

/// Makes a view of the enum `$name`, whose variants are `nodes`, `tokens` and `Error`. The enum has all the
/// variants of each choice that it is made `from`.
#[doc(hidden)]
#[macro_export]
macro_rules! choice_view {
    (
        $name:ident,
        nodes($($node:ident),*),
        tokens($($token:ident),*),
        from($($part:ident),*)
    ) => {
        $crate::any_view! {
            $name [cast node]
            |node| match node.kind() {
                $(super::SyntaxKind::$node => $crate::__private::Some(Self::$node($node { node })),)*
                $(super::SyntaxKind::$token => $crate::__private::Some(Self::$token(node.token()?)),)*
                super::SyntaxKind::Error => $crate::__private::Some(Self::Error(node)),
                _ => $crate::__private::None,
            },
            |view| match view {
                $(Self::$node(view) => view,)*
                $(Self::$token(view) => view,)*
                Self::Error(node) => node,
            }
        }

        $(impl<'t> ::core::convert::From<$part<'t>> for $name<'t> {
            fn from(view: $part<'t>) -> Self {
                $crate::__private::views::widen(view)
            }
        })*
    };
}

/// What both kinds of view have, given the bodies of `cast` and `deref`.
#[doc(hidden)]
#[macro_export]
macro_rules! any_view {
    ($name:ident [$($function:ident)*] |$node:ident| $cast:expr, |$view:ident| $deref:expr) => {
        impl<'t> $name<'t> {
            $($crate::any_view!($function 't);)*
        }

        impl<'t> $crate::tree::View<'t> for $name<'t> {
            type Kind = super::SyntaxKind;

            fn cast($node: $crate::tree::Node<'t, super::SyntaxKind>) -> $crate::__private::Option<Self> {
                $cast
            }

            fn node(self) -> $crate::tree::Node<'t, super::SyntaxKind> {
                *self
            }
        }

        impl<'t> ::core::ops::Deref for $name<'t> {
            type Target = $crate::tree::Node<'t, super::SyntaxKind>;

            fn deref(&self) -> &$crate::tree::Node<'t, super::SyntaxKind> {
                let $view = self;
                $deref
            }
        }
    };
    (cast $tree:lifetime) => {
        /// The view of `node`, if it is of this type.
        #[inline]
        pub fn cast(node: $crate::tree::Node<$tree, super::SyntaxKind>) -> $crate::__private::Option<Self> {
            $crate::tree::View::cast(node)
        }
    };
    (node $tree:lifetime) => {
        /// The node under this view.
        #[inline]
        pub fn node(self) -> $crate::tree::Node<$tree, super::SyntaxKind> {
            *self
        }
    };
}
