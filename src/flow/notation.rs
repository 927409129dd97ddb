//! Writes a step as one short line, in a notation that all languages share but for their operators.

use std::fmt::{self, Write as _};

use super::block::Action;
use super::{FlowGraphs, Step};
use crate::ast::*;
use crate::diagnostic::wording::printable;
use crate::syntax::Infix;

/// How many characters a line may have.
const WIDTH: usize = 60;
/// How many operators deep a line looks. A long chain would fill it before it had written a name.
const DEPTH: usize = 30;

pub(super) fn step(flows: &FlowGraphs<'_>, step: &Step<'_>) -> String {
    let node = step.node;
    Line::written(flows, |line| match (step.action, For::of(node)) {
        (Action::Keep(kept), _) => line.after(&format!("%{kept} = "), node),
        (Action::Test, _) => line.after("test ", node),
        (Action::TestKept(kept), _) => write!(line, "test %{kept}"),
        (Action::Case, _) => {
            write!(line, "case {}", node.name().unwrap_or_default())?;
            line.list("()", node.children().take(node.children().len() - 1))
        }
        (Action::Range(range), Some(node)) => {
            line.after(&format!("%{range} = "), node.first())?;
            line.after(" to ", node.last())
        }
        (Action::More(range), _) => write!(line, "test more in %{range}"),
        (Action::Next(range), Some(node)) => {
            line.node(node.counter())?;
            write!(line, " = next in %{range}")
        }
        _ => line.node(node),
    })
}

/// `function gcd(a, b)`
pub(super) fn heading(flows: &FlowGraphs<'_>, function: Function<'_>) -> String {
    Line::written(flows, |line| line.visit_function(function))
}

struct Line<'f, 'a> {
    flows: &'f FlowGraphs<'a>,
    text: String,
    room: usize,
    depth: usize,
}

/// Writing fails when the line is full, which ends the visit.
impl fmt::Write for Line<'_, '_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for character in text.chars() {
            self.room = self.room.checked_sub(1).ok_or(fmt::Error)?;
            self.text.push(character);
        }
        Ok(())
    }
}

impl Visitor for Line<'_, '_> {
    type Output = fmt::Result;
    const OBSERVED: bool = false;

    fn visit_node(&mut self, node: Node<'_>) -> fmt::Result {
        let (name, mut children) = (node.name().unwrap_or_default(), node.children());
        let (before, between) = match node.kind() {
            Kind::Skip => ("skip", ""),
            Kind::Break => ("break", ""),
            Kind::True => ("true", ""),
            Kind::False => ("false", ""),
            Kind::Null => ("null", ""),
            Kind::Print => ("print ", ""),
            Kind::Return if children.len() == 0 => ("return", ""),
            Kind::Return => ("return ", ""),
            Kind::Assign => ("", " = "),
            Kind::MapEntry => ("", ": "),
            Kind::Member => ("", "."),
            Kind::Read => return write!(self, "read {name}"),
            Kind::Write => return write!(self, "write {name}"),
            Kind::ListLiteral => return self.list("[]", children),
            Kind::MapLiteral => return self.list("{}", children),
            Kind::Invalid => return write!(self, "<{}>", node.attribute()),
            _ if children.len() == 0 => return write!(self, "{}", node.attribute()),
            _ => ("…", ""),
        };
        self.write_str(before)?;
        children.next().map_or(Ok(()), |first| self.node(first))?;
        children.try_for_each(|child| self.after(between, child))
    }

    fn visit_custom(&mut self, node: Custom<'_>) -> fmt::Result {
        let (name, mut children) = (node.description().name(), node.children());
        let Some(template) = self.flows.templates.get(name) else {
            return match (self.infix(*node), children.next(), children.next()) {
                (Some(infix), Some(left), Some(right)) => self.infixed(left, Some(infix), right),
                _ => write!(self, "{}", *node).and_then(|()| self.list("()", node.children())),
            };
        };
        template.split(['{', '}']).enumerate().try_for_each(|(index, piece)| match piece {
            _ if index % 2 == 0 => self.write_str(piece),
            "name" => write!(self, "{}", node.attribute()),
            "rest" => self.items(&mut children),
            _ => children.next().map_or(Ok(()), |child| self.node(child)),
        })
    }

    fn visit_parameter(&mut self, node: Parameter<'_>) -> fmt::Result {
        self.write_str(node.name())
    }

    /// Parentheses go only where the language's precedence needs them.
    fn visit_binary(&mut self, node: Binary<'_>) -> fmt::Result {
        self.infixed(node.left(), self.infix(*node), node.right())
    }

    fn visit_unary(&mut self, node: Unary<'_>) -> fmt::Result {
        self.write_str(match node.operator() {
            UnaryOperator::Negate => "-",
            UnaryOperator::Plus => "+",
            UnaryOperator::Not => "!",
        })?;
        self.operand(node.operand(), u8::MAX)
    }

    fn visit_number_const(&mut self, node: NumberConst<'_>) -> fmt::Result {
        let text = node.attribute().to_string();
        self.write_str(text.strip_suffix(".0").unwrap_or(&text))
    }

    fn visit_var_binding(&mut self, node: VarBinding<'_>) -> fmt::Result {
        match node.full_type() {
            Ty::ANY => write!(self, "var {}", node.name())?,
            declared => write!(self, "{declared} {}", node.name())?,
        }
        node.value().map_or(Ok(()), |value| self.after(" = ", value))
    }

    fn visit_index(&mut self, node: Index<'_>) -> fmt::Result {
        self.operand(node.collection(), u8::MAX)?;
        node.indices().try_for_each(|index| self.list("[]", [index]))
    }

    fn visit_function(&mut self, node: Function<'_>) -> fmt::Result {
        self.write_str("function")?;
        let full_name = self.flows.symbols.binding(node).map(|it| self.flows.symbols.full_name(it));
        full_name.as_deref().or(node.name()).map_or(Ok(()), |name| write!(self, " {name}"))?;
        self.list("()", node.parameters())
    }

    fn visit_call(&mut self, node: Call<'_>) -> fmt::Result {
        self.operand(node.callee(), u8::MAX)?;
        self.list("()", node.arguments())
    }

    fn visit_builtin_call(&mut self, node: BuiltinCall<'_>) -> fmt::Result {
        self.write_str(node.name())?;
        self.list("()", node.arguments())
    }

    fn visit_method_call(&mut self, node: MethodCall<'_>) -> fmt::Result {
        self.operand(node.receiver(), u8::MAX)?;
        write!(self, ".{}", node.name())?;
        self.list("()", node.arguments())
    }
}

impl<'f, 'a> Line<'f, 'a> {
    fn written(flows: &'f FlowGraphs<'a>, write: impl FnOnce(&mut Self) -> fmt::Result) -> String {
        let mut line = Line { flows, text: String::new(), room: WIDTH, depth: 0 };
        if write(&mut line).is_err() {
            line.text.pop();
            line.text.push('…');
        }
        printable(&line.text)
    }

    /// An expression that branches has run in earlier blocks, so its temporary stands for it.
    fn node(&mut self, node: Node<'_>) -> fmt::Result {
        if let Some(temporary) = self.flows.temporaries.get(&node.id()) {
            return write!(self, "%{temporary}");
        } else if self.depth == DEPTH {
            return self.write_str("…");
        }
        self.depth += 1;
        node.accept(self)?;
        self.depth -= 1;
        Ok(())
    }

    fn after(&mut self, text: &str, node: Node<'_>) -> fmt::Result {
        self.write_str(text)?;
        self.node(node)
    }

    /// Writes a node in parentheses, unless it binds at least so tightly.
    fn operand(&mut self, node: Node<'_>, level: u8) -> fmt::Result {
        let is_loose = match self.infix(node) {
            _ if self.flows.temporaries.contains_key(&node.id()) => false,
            Some(infix) => infix.level() < level,
            None => matches!(node.kind(), Kind::Assign | Kind::Return | Kind::In | Kind::Function),
        };
        if is_loose { self.list("()", [node]) } else { self.node(node) }
    }

    fn list<'t>(&mut self, ends: &str, items: impl IntoIterator<Item = Node<'t>>) -> fmt::Result {
        self.write_str(&ends[..1])?;
        self.items(items)?;
        self.write_str(&ends[1..])
    }

    fn items<'t>(&mut self, items: impl IntoIterator<Item = Node<'t>>) -> fmt::Result {
        let mut items = items.into_iter().enumerate();
        items.try_for_each(|(index, item)| self.after(if index == 0 { "" } else { ", " }, item))
    }

    fn infixed(&mut self, left: Node<'_>, infix: Option<Infix>, right: Node<'_>) -> fmt::Result {
        let (level, is_right_associative) =
            infix.map_or((0, false), |it| (it.level(), it.is_right_associative()));
        self.operand(left, level.saturating_add(is_right_associative.into()))?;
        write!(self, " {} ", infix.map_or("in", Infix::symbol))?;
        self.operand(right, level.saturating_add((!is_right_associative).into()))
    }

    fn infix(&self, node: Node<'_>) -> Option<Infix> {
        self.flows
            .language
            .all_infixes()
            .find(|it| std::ptr::eq(it.node_kind(), node.description()))
    }
}
