//! The macros that turn the table in `nodes.rs` into types. No pass needs to read them.

macro_rules! declare_nodes {
    (
        $(
            $(#[$doc:meta])*
            $kind:ident $name:literal $visit:ident ($holds:ident) {
                $($child:ident: $place:ident($index:literal)),*
            }
        )*
        @binary $($(#[$binary_doc:meta])* $binary:ident $visit_binary:ident)*
        @unary $($(#[$unary_doc:meta])* $unary:ident $visit_unary:ident)*
    ) => {
        /// What sort of node a [`Node`] is.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum Kind {
            $($(#[$doc])* $kind,)*
            $($(#[$binary_doc])* $binary,)*
            $($(#[$unary_doc])* $unary,)*
            /// A kind that [`nodes!`](crate::nodes) has declared. [`Node::description`] says which.
            Custom,
        }

        impl Kind {
            /// Every built-in kind.
            pub const ALL: &[Kind] = &[$(Kind::$kind,)* $(Kind::$binary,)* $(Kind::$unary,)*];

            #[inline]
            pub(crate) fn description(self) -> &'static NodeKind {
                const BINARY: &[Role] = &[role!(left One), role!(right One)];
                const UNARY: &[Role] = &[role!(operand One)];
                static ALL: [NodeKind; Kind::ALL.len() + 1] = [
                    $(describe!($kind $name, $visit $holds &[$(role!($child $place)),*]),)*
                    $(describe!($binary stringify!($binary), $visit_binary Nothing BINARY),)*
                    $(describe!($unary stringify!($unary), $visit_unary Nothing UNARY),)*
                    describe!(Custom "Custom", visit_custom Nothing &[]),
                ];
                &ALL[self as usize]
            }
        }

        $(
            $(#[$doc])*
            #[derive(Clone, Copy, Debug)]
            pub struct $kind<'t> {
                node: Node<'t>,
            }

            impl<'t> $kind<'t> {
                /// This view of a node, if the node is of this kind.
                #[inline]
                pub fn of(node: Node<'t>) -> Option<Self> {
                    (node.kind() == Kind::$kind).then_some(Self { node })
                }

                crate::attribute_accessor!($holds);
                $(child_accessor!($child $place $index);)*
            }

            crate::usable_as_node!($kind);
        )*

        /// A node of any kind that [`nodes!`](crate::nodes) has declared.
        #[derive(Clone, Copy, Debug)]
        pub struct Custom<'t> {
            node: Node<'t>,
        }

        crate::usable_as_node!(Custom);

        declare_operators! {
            /// An operator between two operands.
            Binary BinaryOperator { left 0 right 1 } $($(#[$binary_doc])* $binary)*
            ;
            /// Stands in an [`Infix`](crate::syntax::Infix) for an operator that has a custom node.
            Custom
        }
        declare_operators! {
            /// An operator before one operand.
            Unary UnaryOperator { operand 0 } $($(#[$unary_doc])* $unary)*
        }

        /// Something to do to a tree, with a method for each kind of node.
        ///
        /// [`Node::accept`] calls the method for the node's kind. A method that is not written
        /// falls back: an operator's to [`visit_binary`](Self::visit_binary) or
        /// [`visit_unary`](Self::visit_unary), and everything to [`visit_node`](Self::visit_node).
        /// Nothing descends by itself: a method visits the children it wants, or all with
        /// [`walk`](super::walk).
        ///
        /// ```
        /// use passlab::prelude::*;
        ///
        /// /// How many `if`s and `while`s lie one inside another.
        /// struct Nesting;
        ///
        /// impl Visitor for Nesting {
        ///     type Output = usize;
        ///
        ///     fn visit_node(&mut self, node: Node<'_>) -> usize {
        ///         node.children().map(|child| child.accept(self)).max().unwrap_or(0)
        ///     }
        ///
        ///     fn visit_block(&mut self, node: Block<'_>) -> usize {
        ///         1 + self.visit_node(*node)
        ///     }
        /// }
        ///
        /// let source = Source::new("two.simple", "while (true) { if (true) { skip; } }");
        /// let tree = Simple.parse(&source).unwrap();
        /// assert_eq!(tree.root().accept(&mut Nesting), 2);
        /// ```
        pub trait Visitor: Sized {
            /// What each visit gives back.
            type Output;

            /// Whether an [observer](crate::observer) is told of this visitor's visits.
            const OBSERVED: bool = true;

            /// Visits a node that has no method of its own. A visitor that looks at only some
            /// nodes descends here. One that must cover them all says here that it has no rule.
            fn visit_node(&mut self, node: Node<'_>) -> Self::Output;

            /// Visits a binary operator that has no method of its own.
            fn visit_binary(&mut self, node: Binary<'_>) -> Self::Output {
                self.visit_node(node.node)
            }

            /// Visits a unary operator that has no method of its own.
            fn visit_unary(&mut self, node: Unary<'_>) -> Self::Output {
                self.visit_node(node.node)
            }

            /// Visits a node of a kind that [`nodes!`](crate::nodes) has declared.
            fn visit_custom(&mut self, node: Custom<'_>) -> Self::Output {
                self.visit_node(node.node)
            }

            /// Visits a node that an [extension](super::Extensions) leaves alone. A pass that can
            /// be extended then uses the rule that it would have used without that extension.
            fn inherit(&mut self, node: Node<'_>) -> Self::Output {
                self.visit_node(node)
            }

            $(visit_method!($(#[$doc])* $visit($kind) => visit_node);)*
            $(visit_method!($(#[$binary_doc])* $visit_binary(Binary) => visit_binary);)*
            $(visit_method!($(#[$unary_doc])* $visit_unary(Unary) => visit_unary);)*
        }

        pub(super) type Method<V> = fn(&mut V, Node<'_>) -> <V as Visitor>::Output;

        /// A visitor's method for a kind. A table, not a `match`, so that each method is compiled
        /// alone, and an operator's method knows its operator at compile time.
        #[inline(always)]
        pub(super) fn method_for<V: Visitor>(kind: Kind) -> Method<V> {
            let methods: &[Method<V>; Kind::ALL.len() + 1] = const { &[
                $(|visitor, node| visitor.$visit($kind { node }),)*
                $(|visitor, node| {
                    visitor.$visit_binary(Binary { node, operator: BinaryOperator::$binary })
                },)*
                $(|visitor, node| {
                    visitor.$visit_unary(Unary { node, operator: UnaryOperator::$unary })
                },)*
                |visitor, node| visitor.visit_custom(Custom { node }),
            ] };
            methods[kind as usize]
        }
    };
}

macro_rules! declare_operators {
    (
        $(#[$doc:meta])* $view:ident $operator:ident { $($child:ident $index:literal)* }
        $($(#[$kind_doc:meta])* $kind:ident)*
        $(; $(#[$last_doc:meta])* $last:ident)?
    ) => {
        #[doc = concat!("Which operator a [`", stringify!($view), "`] is.")]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum $operator {
            $($(#[$kind_doc])* $kind,)*
            $($(#[$last_doc])* $last,)?
        }

        impl From<$operator> for Kind {
            #[inline]
            fn from(operator: $operator) -> Kind {
                match operator {
                    $($operator::$kind => Kind::$kind,)*
                    $($operator::$last => Kind::$last,)?
                }
            }
        }

        $(#[$doc])*
        #[derive(Clone, Copy, Debug)]
        pub struct $view<'t> {
            node: Node<'t>,
            operator: $operator,
        }

        impl<'t> $view<'t> {
            /// This view of a node, if the node is such an operator.
            #[inline]
            pub fn of(node: Node<'t>) -> Option<Self> {
                match node.kind() {
                    $(Kind::$kind => Some(Self { node, operator: $operator::$kind }),)*
                    _ => None,
                }
            }

            /// Which operator it is.
            #[inline]
            pub fn operator(self) -> $operator {
                self.operator
            }

            $(child_accessor!($child One $index);)*
        }

        crate::usable_as_node!($view);
    };
}

macro_rules! visit_method {
    ($(#[$doc:meta])* $visit:ident($view:ident) => $fallback:ident) => {
        $(#[$doc])*
        #[inline(always)]
        fn $visit(&mut self, node: $view<'_>) -> Self::Output {
            self.$fallback(node.into())
        }
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! usable_as_node {
    ($view:ident) => {
        impl<'t> ::std::ops::Deref for $view<'t> {
            type Target = $crate::ast::Node<'t>;

            #[inline]
            fn deref(&self) -> &$crate::ast::Node<'t> {
                &self.node
            }
        }

        impl<'t> From<$view<'t>> for $crate::ast::Node<'t> {
            #[inline]
            fn from(view: $view<'t>) -> $crate::ast::Node<'t> {
                view.node
            }
        }

        impl From<$view<'_>> for $crate::source::Span {
            #[inline]
            fn from(view: $view<'_>) -> $crate::source::Span {
                view.node.span()
            }
        }
    };
}

macro_rules! describe {
    ($kind:ident $name:expr, $visit:ident $holds:ident $roles:expr) => {
        NodeKind {
            kind: Kind::$kind,
            name: $name,
            method: stringify!($visit),
            holds: Holds::$holds,
            roles: $roles,
        }
    };
}

#[rustfmt::skip]
macro_rules! role {
    ($child:ident One) => { Role::new(stringify!($child), super::Arity::One) };
    ($child:ident Last) => { role!($child One) };
    ($child:ident Optional) => { Role::new(stringify!($child), super::Arity::Optional) };
    ($child:ident Rest) => { Role::new(stringify!($child), super::Arity::Many) };
    ($child:ident AllButLast) => { role!($child Rest) };
}

#[doc(hidden)]
#[macro_export]
macro_rules! accessor {
    ($doc:expr, $name:ident($node:ident) -> $type:ty = $body:expr) => {
        #[doc = $doc]
        #[inline]
        pub fn $name(self) -> $type {
            let $node = self.node;
            $body
        }
    };
}

macro_rules! child_accessor {
    ($child:ident $place:ident $index:literal) => {
        child_accessor!($child $place $index concat!("Its `", stringify!($child), "`."));
    };
    ($child:ident One $index:literal $doc:expr) => {
        crate::accessor!($doc, $child(node) -> Node<'t> = node.required_child($index));
    };
    ($child:ident Optional $index:literal $doc:expr) => {
        crate::accessor!($doc, $child(node) -> Option<Node<'t>> = node.child($index));
    };
    ($child:ident Last $index:literal $doc:expr) => {
        crate::accessor!($doc, $child(node) -> Node<'t> = node.required_child(node.child_count() - 1));
    };
    ($child:ident Rest $index:literal $doc:expr) => {
        crate::accessor!($doc, $child(node) -> Children<'t> = node.children_between($index, 0));
    };
    ($child:ident AllButLast $index:literal $doc:expr) => {
        crate::accessor!($doc, $child(node) -> Children<'t> = node.children_between($index, 1));
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! attribute_accessor {
    (Nothing) => {};
    (Name) => { $crate::accessor!("The name.", name(node) -> &'t str = node.text()); };
    (OptionalName) => { $crate::accessor!("The name.", name(node) -> Option<&'t str> = node.name()); };
    (Declaration) => {
        $crate::attribute_accessor!(Name);
        $crate::accessor!(
            "The type that is declared. If it is custom, `full_type` says which.",
            declared_type(node) -> $crate::ast::Type = node.full_type().basic()
        );
    };
    (Int) => { $crate::accessor!("The value.", value(node) -> i32 = node.int()); };
    (Digits) => { $crate::accessor!("The value, in decimal.", digits(node) -> &'t str = node.text()); };
    (Number) => { $crate::accessor!("The value.", value(node) -> f64 = node.number()); };
    (Text) => {
        $crate::accessor!("The value, with no quotes or escapes.", value(node) -> &'t str = node.text());
    };
    (Reason) => { $crate::accessor!("Why it fails.", reason(node) -> &'t str = node.text()); };
}
