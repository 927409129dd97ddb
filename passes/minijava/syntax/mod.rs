//! The grammar of classes. `statements` and `expressions` have the rest.

mod expressions;
mod lexer;
mod statements;
mod unsupported;

use passlab::prelude::*;
use passlab::syntax::{Parsed, Parser, TokenKind};

pub(super) use expressions::OPERATORS;
pub(super) use lexer::tokenize;

use super::nodes::*;
use statements::{block, method_body, semicolon, skip_statement};
use unsupported::{lacks, unexpected};

/// `program = main { class }`
pub(super) fn program(p: &mut Parser<'_>) -> Parsed {
    while p.at("import") || p.at("package") {
        unexpected(p, "a class");
        p.skip_until(|p| p.at(";") || p.at("class"));
        p.eat(";");
    }
    let main = main_class(p);
    let mut classes = vec![p.or_resume(main, skip_to_class)];
    classes.extend(p.repeat(|_| false, class, skip_to_class));
    Ok(p.compilation_unit(classes))
}

/// `main = [ "public" ] "class" NAME "{" "public" "static" "void" "main" "(" "String" "[" "]" NAME ")" block "}"`
fn main_class(p: &mut Parser<'_>) -> Parsed {
    const SHAPE: &str = "the first class holds only `public static void main(String[] args) { … }`";
    let start = p.span();
    p.eat("public");
    if !p.eat("class") {
        return Err(p.report(p.expected("`class`").with_help(SHAPE)));
    }
    let ((name, focus), opening) = (p.name()?, p.expect("{")?);
    for word in ["public", "static", "void", "main", "(", "String", "[", "]"] {
        if !p.eat(word) {
            return Err(p.report(p.expected(&format!("`{word}`")).with_help(SHAPE)));
        }
    }
    let (parameter, place) = p.name()?;
    let parameter = p.custom(MainParameter::KIND, place, Attribute::Name(parameter), []);
    p.expect(")")?;
    let body = block(p)?;
    if !p.at("}") && !p.at("class") && !p.at_end() {
        return Err(p.report(p.expected("`}`").with_help(SHAPE)));
    }
    p.close("}", opening)?;
    Ok(p.custom(MainClass::KIND, focus, Attribute::Name(name), [parameter, body]).covering(start))
}

/// `class = "class" NAME [ "extends" NAME ] "{" { field | method } "}"`
fn class(p: &mut Parser<'_>) -> Parsed {
    if p.at("public") && p.peek_ahead(1) == "class" {
        p.record(lacks("public class but the first", p.span(), "remove `public`"));
        p.advance();
    }
    unsupported::skip_modifiers(p);
    if !p.at("class") {
        return Err(unexpected(p, "`class`"));
    }
    let (start, (name, focus)) = (p.advance(), p.name()?);
    unsupported::refuse_class_name(p, name, focus);
    let mut members = Vec::new();
    if p.eat("extends") {
        let (parent, place) = p.name()?;
        members.push(p.custom(Extends::KIND, place, Attribute::Name(parent), []));
    }
    if !p.at("{") {
        return Err(unexpected(p, "`{`"));
    }
    let (opening, this) = (p.advance(), Ty::named(name));
    members.extend(p.repeat(|p| p.at("}") || p.at("class"), |p| member(p, this), skip_member));
    p.close("}", opening)?;
    Ok(p.custom(ClassDeclaration::KIND, focus, Attribute::Name(name), members).covering(start))
}

/// `field = type NAME ";"`
///
/// `method = "public" type NAME "(" [ parameter { "," parameter } ] ")" body`
fn member(p: &mut Parser<'_>, this: Ty) -> Parsed {
    let (first, has_modifier) = (p.span(), unsupported::skip_modifiers(p));
    let is_public = p.eat("public");
    unsupported::skip_modifiers(p);
    if p.kind() == TokenKind::Name && p.peek_ahead(1) == "(" && Ty::named(p.peek()) == this {
        let help = "write a method such as `init` that sets the fields, and call it after `new`";
        return Err(p.report(lacks("constructors", p.span(), help)));
    }
    let (start, ty, (name, focus)) = (p.span(), declared_type(p)?, p.name()?);
    let attribute = Attribute::declaring(name, ty);
    if !p.at("(") {
        if is_public {
            p.record(lacks(
                "public fields",
                first,
                "remove `public`, and write a method that returns the field",
            ));
        }
        if p.at("=") {
            return Err(p.report(lacks(
                "initial values for fields",
                p.span(),
                "assign it in a method",
            )));
        }
        semicolon(p)?;
        return Ok(p.custom(FieldDeclaration::KIND, focus, attribute, []).covering(start));
    }
    if !is_public && !has_modifier {
        p.record(lacks("methods that are not public", start, "write `public` before it"));
    }
    // The object that a method is called on is its first argument.
    let mut parts = vec![p.holding(Kind::Parameter, focus, Attribute::declaring("this", this), [])];
    let opening = p.advance();
    parts.extend(p.separated(opening, ")", parameter)?);
    parts.push(method_body(p)?);
    Ok(p.holding(Kind::Function, focus, attribute, parts).covering(start))
}

/// `parameter = type NAME`
fn parameter(p: &mut Parser<'_>) -> Parsed {
    let (start, ty, (name, focus)) = (p.span(), declared_type(p)?, p.name()?);
    Ok(p.holding(Kind::Parameter, focus, Attribute::declaring(name, ty), []).covering(start))
}

/// `type = ( "int" | "boolean" ) [ "[" "]" ] | NAME`
fn declared_type(p: &mut Parser<'_>) -> Parsed<Ty> {
    let mut ty = match (p.peek(), p.kind()) {
        ("int", _) => Ty::INT,
        ("boolean", _) => Ty::BOOL,
        (name, TokenKind::Name) => Ty::named(name),
        _ => return Err(unexpected(p, "a type")),
    };
    p.advance();
    while p.at("[") {
        unsupported::check_array_of(p, ty)?;
        p.advance();
        p.expect("]")?;
        ty = Ty::array(ty);
    }
    match p.at("<") {
        true => {
            Err(p.report(lacks("generic types", p.span(), "write a class for each type of item")))
        }
        false => Ok(ty),
    }
}

fn skip_to_class(p: &mut Parser<'_>) {
    p.skip_until(|p| p.at("class"));
}

/// The body of a method with a faulty heading is skipped whole: it may be a `void` method's.
fn skip_member(p: &mut Parser<'_>) {
    p.skip_until(|p| matches!(p.peek(), "{" | "}" | ";" | "public" | "class"));
    if !p.at("{") {
        return skip_statement(p);
    }
    let mut depth = 0;
    while !p.at_end() {
        depth += i32::from(p.at("{")) - i32::from(p.at("}"));
        p.advance();
        if depth == 0 {
            return;
        }
    }
}
