//! Binary operators, parsed by precedence from a table.

use super::{Parsed, Parser, TokenKind};
use crate::ast::{Attribute, BinaryOperator, Kind, NodeKind};

/// One row of a language's table of binary operators. A higher level binds more tightly.
#[derive(Clone, Copy, Debug)]
pub struct Infix {
    symbol: &'static str,
    operator: BinaryOperator,
    level: u8,
    is_right_associative: bool,
    custom: Option<&'static NodeKind>,
}

impl Infix {
    /// An operator that groups to the left: `a - b - c` is `(a - b) - c`.
    pub const fn left(level: u8, symbol: &'static str, operator: BinaryOperator) -> Infix {
        Infix { symbol, operator, level, is_right_associative: false, custom: None }
    }

    /// An operator that groups to the right: `a ^ b ^ c` is `a ^ (b ^ c)`.
    pub const fn right(level: u8, symbol: &'static str, operator: BinaryOperator) -> Infix {
        Infix { symbol, operator, level, is_right_associative: true, custom: None }
    }

    /// An operator that groups to the left, and makes a node of your own with two children.
    pub const fn custom(level: u8, symbol: &'static str, kind: &'static NodeKind) -> Infix {
        Infix { custom: Some(kind), ..Infix::left(level, symbol, BinaryOperator::Custom) }
    }

    /// The same operator, but grouping to the right.
    #[must_use]
    pub const fn right_associative(self) -> Infix {
        Infix { is_right_associative: true, ..self }
    }

    /// Whether it groups to the right.
    pub fn is_right_associative(self) -> bool {
        self.is_right_associative
    }

    /// The kind of node that it makes.
    pub fn node_kind(self) -> &'static NodeKind {
        self.custom.unwrap_or_else(|| Kind::from(self.operator).description())
    }

    /// How it is written.
    pub fn symbol(self) -> &'static str {
        self.symbol
    }

    /// What it means.
    pub fn operator(self) -> BinaryOperator {
        self.operator
    }

    /// How tightly it binds.
    pub fn level(self) -> u8 {
        self.level
    }
}

impl<'s> Parser<'s> {
    /// `operand { operator operand }`, grouped as the table says.
    pub fn binary(&mut self, table: &[Infix], operand: fn(&mut Parser<'s>) -> Parsed) -> Parsed {
        self.binary_from(0, &[table], &operand)
    }

    /// As [`binary`](Self::binary), with the operators of several tables, and any rule for
    /// operands.
    pub fn binary_with(
        &mut self,
        tables: &[&[Infix]],
        operand: impl Fn(&mut Parser<'s>) -> Parsed,
    ) -> Parsed {
        self.binary_from(0, tables, &operand)
    }

    /// Takes only operators of level `lowest` and above. The right operand of one takes only those
    /// that bind more tightly still, and leaves the others to this loop.
    fn binary_from(
        &mut self,
        lowest: u16,
        tables: &[&[Infix]],
        operand: &impl Fn(&mut Parser<'s>) -> Parsed,
    ) -> Parsed {
        self.nested(|parser| {
            let mut left = operand(parser)?;
            while let Some(infix) = parser.infix(tables).filter(|it| u16::from(it.level) >= lowest)
            {
                let symbol = parser.advance();
                let tighter = u16::from(infix.level) + u16::from(!infix.is_right_associative);
                let right = parser.binary_from(tighter, tables, operand)?;
                left = parser.custom(infix.node_kind(), symbol, Attribute::None, [left, right]);
            }
            Ok(left)
        })
    }

    /// The row for the next token, if it is an operator.
    #[inline]
    fn infix(&self, tables: &[&[Infix]]) -> Option<Infix> {
        if !matches!(self.kind(), TokenKind::Symbol | TokenKind::Keyword) {
            return None;
        }
        // Most rows differ in the first byte, which is far quicker to compare than the text.
        let first = self.peek().as_bytes().first();
        let mut rows = tables.iter().flat_map(|table| table.iter());
        rows.find(|it| it.symbol.as_bytes().first() == first && self.at(it.symbol)).copied()
    }
}
