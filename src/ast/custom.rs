//! Kinds of node that are declared outside this crate.

/// Declares kinds of node of your own, and a trait with a visitor method for each.
///
/// A row gives the name of the typed view, the name in a dump, the visitor method, what the node
/// [holds](crate::ast::Holds) if anything, and its children. A child may be `Optional` or `Many`.
///
/// ```
/// use passlab::prelude::*;
///
/// passlab::nodes! {
///     trait LoopVisitor;
///
///     /// `repeat body until (condition);`
///     Repeat "RepeatStatement" visit_repeat { body, condition }
///     /// `loop name { statements }`
///     Loop "LoopStatement" visit_loop (Name) { statements: Many }
/// }
///
/// /// Collects the names of loops.
/// struct Labels(Vec<String>);
///
/// impl Visitor for Labels {
///     type Output = ();
///
///     fn visit_node(&mut self, node: Node<'_>) {
///         walk(self, node);
///     }
///
///     fn visit_custom(&mut self, node: Custom<'_>) {
///         self.visit_own(*node);
///     }
/// }
///
/// impl LoopVisitor for Labels {
///     fn visit_loop(&mut self, node: Loop<'_>) {
///         self.0.push(node.name().to_owned());
///         node.statements().for_each(|statement| statement.accept(self));
///     }
/// }
///
/// let mut builder = TreeBuilder::new();
/// let root = builder.custom(Loop::KIND, Span::new(0..4), Attribute::Name("outer"), []);
/// let tree = builder.finish(root).unwrap();
/// assert_eq!(tree.root().to_string(), "LoopStatement outer");
///
/// let mut labels = Labels(Vec::new());
/// tree.root().accept(&mut labels);
/// assert_eq!(labels.0, ["outer"]);
/// ```
///
/// Each view has `KIND`, which a parser builds it with, `of(node)`, and a method for each child.
/// The trait's `visit_own(node)` calls the method for a node of this table. It passes any other
/// node to [`Visitor::inherit`](crate::ast::Visitor::inherit).
#[macro_export]
macro_rules! nodes {
    (
        $(#[$trait_doc:meta])*
        $vis:vis trait $visitor:ident;
        $(
            $(#[$doc:meta])*
            $view:ident $name:literal $visit:ident $(($holds:ident))? {
                $($child:ident $(: $arity:ident)?),* $(,)?
            }
        )*
    ) => {
        $(
            $(#[$doc])*
            #[derive(Clone, Copy, Debug)]
            $vis struct $view<'t> {
                node: $crate::ast::Node<'t>,
            }

            #[allow(dead_code)]
            impl<'t> $view<'t> {
                /// The description of this kind, which a parser builds such a node with.
                pub const KIND: &'static $crate::ast::NodeKind = {
                    static KIND: $crate::ast::NodeKind = $crate::ast::NodeKind::custom(
                        $name,
                        stringify!($visit),
                        $crate::nodes!(@holds $($holds)?),
                        &[$($crate::ast::Role::new(
                            stringify!($child),
                            $crate::nodes!(@arity $($arity)?),
                        )),*],
                    );
                    &KIND
                };

                /// This view of a node, if the node is of this kind.
                pub fn of(node: $crate::ast::Node<'t>) -> ::std::option::Option<Self> {
                    ::std::ptr::eq(node.description(), Self::KIND).then_some(Self { node })
                }

                $($crate::attribute_accessor!($holds);)?
                $($crate::nodes!(@child $child $($arity)?);)*
            }

            $crate::usable_as_node!($view);
        )*

        $(#[$trait_doc])*
        #[allow(dead_code)]
        $vis trait $visitor: $crate::ast::Visitor {
            $(
                $(#[$doc])*
                fn $visit(&mut self, node: $view<'_>) -> Self::Output {
                    self.visit_node(*node)
                }
            )*

            /// Calls the method for a node of this table. Any other node is inherited.
            fn visit_own(&mut self, node: $crate::ast::Node<'_>) -> Self::Output {
                $(if let ::std::option::Option::Some(node) = $view::of(node) {
                    return <Self as $visitor>::$visit(self, node);
                })*
                <Self as $crate::ast::Visitor>::inherit(self, node)
            }
        }
    };

    (@holds) => { $crate::ast::Holds::Nothing };
    (@holds $holds:ident) => { $crate::ast::Holds::$holds };
    (@arity) => { $crate::ast::Arity::One };
    (@arity $arity:ident) => { $crate::ast::Arity::$arity };

    (@child $child:ident $(One)?) => {
        $crate::accessor!(stringify!($child), $child(node) -> $crate::ast::Node<'t> =
            node.role(stringify!($child)).next().expect("the builder has counted the children"));
    };
    (@child $child:ident Optional) => {
        $crate::accessor!(stringify!($child), $child(node) ->
            ::std::option::Option<$crate::ast::Node<'t>> = node.role(stringify!($child)).next());
    };
    (@child $child:ident Many) => {
        $crate::accessor!(stringify!($child), $child(node) -> $crate::ast::Children<'t> =
            node.role(stringify!($child)));
    };
}
