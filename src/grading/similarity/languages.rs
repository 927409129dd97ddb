//! All that the lexer must know of a language: its comments, its strings and its keywords.

use crate::grading::files::extension;

pub(super) struct Language {
    pub(super) name: &'static str,
    endings: &'static str,
    pub(super) line_comments: &'static [&'static str],
    pub(super) block_comments: &'static [(&'static str, &'static str)],
    pub(super) comments_nest: bool,
    /// The characters that open a string. Where `'` is not one, it opens a single character.
    pub(super) quotes: &'static [u8],
    pub(super) keywords: &'static str,
    /// The words that begin a line which only names other code.
    pub(super) imports: &'static [&'static str],
    /// Whether it is one of passlab's own. Beside a compiler, its files are test data.
    pub(super) is_taught: bool,
}

/// Words that can be added or dropped without changing what a program does.
pub(super) const MODIFIERS: &str = "public private protected static final const abstract inline \
    virtual override \
    volatile register extern synchronized pub mut unsigned signed constexpr export";

const C: Language = Language {
    name: "C and C++",
    endings: "c h cc cpp cxx c++ hh hpp hxx",
    line_comments: &["//"],
    block_comments: &[("/*", "*/")],
    comments_nest: false,
    quotes: b"\"",
    keywords: "auto bool break case catch char class continue default delete do double else enum \
        false float for goto \
        if int long namespace new nullptr operator return short sizeof struct switch template \
        this throw true try \
        typedef typename union void while",
    imports: &["#include", "using"],
    is_taught: false,
};

const JAVA: Language = Language {
    name: "Java",
    endings: "java mj cs kt scala",
    keywords: "assert boolean break byte case catch char class continue default do double else \
        enum extends false \
        finally float for if implements instanceof int interface long new null return short super \
        switch this throw \
        throws true try var void while",
    imports: &["import", "package", "using"],
    ..C
};

const PYTHON: Language = Language {
    name: "Python",
    endings: "py",
    line_comments: &["#"],
    block_comments: &[],
    quotes: b"\"'",
    keywords: "False None True and as assert break case class continue def del elif else except \
        finally for global if \
        in is lambda match nonlocal not or pass raise return try while with yield",
    imports: &["import", "from"],
    ..C
};

const TAUGHT: Language = Language {
    name: "passlab's languages",
    endings: "simple tl calc expr",
    keywords: "and assert boolean break def do else end false fn for function if in input int nil \
        null or print println \
        read return size skip to true var while write",
    imports: &[],
    is_taught: true,
    ..C
};

/// A file that `--files` names, and whose ending is none of those below, is read as this.
pub(super) const UNKNOWN: Language =
    Language { name: "other text", endings: "", imports: &[], ..C };

const LANGUAGES: [Language; 18] = [
    C,
    JAVA,
    PYTHON,
    TAUGHT,
    Language { endings: "sfe", line_comments: &["#"], block_comments: &[], ..TAUGHT },
    Language {
        name: "Rust",
        endings: "rs lalrpop",
        comments_nest: true,
        keywords: "Self as break continue dyn else enum false fn for if impl in let loop match \
            mod move ref return self \
            struct trait true type unsafe where while",
        imports: &["use"],
        ..C
    },
    Language {
        name: "JavaScript",
        endings: "js mjs cjs jsx ts tsx",
        quotes: b"\"'`",
        keywords: "async await break case catch class continue default delete do else extends \
            false finally for function \
            if in instanceof new null of return super switch this throw true try typeof undefined \
            while yield",
        imports: &["import"],
        ..C
    },
    Language {
        name: "Go",
        endings: "go",
        quotes: b"\"`",
        keywords: "break case chan continue default defer else false for func go if interface map \
            nil range return struct \
            switch true type var",
        ..JAVA
    },
    Language {
        name: "OCaml",
        endings: "ml mli mll mly sml sig fs",
        line_comments: &[],
        block_comments: &[("(*", "*)"), ("/*", "*/")],
        comments_nest: true,
        keywords: "and as begin do done else end exception false for fun function if in let match \
            module mutable of \
            parse rec ref rule sig struct then to true try type val when while with",
        imports: &["open"],
        ..C
    },
    Language {
        name: "Haskell",
        endings: "hs x",
        line_comments: &["--"],
        block_comments: &[("{-", "-}")],
        comments_nest: true,
        keywords: "case class data deriving do else if in instance let module newtype of then \
            type where",
        imports: &["import"],
        ..C
    },
    Language { name: "JavaCC", endings: "jj jjt", ..JAVA },
    Language { name: "Lex and Yacc", endings: "l lex y yy ypp yacc", ..C },
    Language { name: "Lex and Yacc", endings: "flex jflex cup", ..JAVA },
    Language {
        name: "ANTLR",
        endings: "g4 g",
        quotes: b"\"'",
        keywords: "fragment grammar lexer options parser returns skip tokens",
        ..JAVA
    },
    Language {
        name: "Ruby and shell",
        endings: "rb sh",
        keywords: "case class def do done elif else elsif end esac fi for if in nil return then \
            unless when while",
        imports: &["require"],
        ..PYTHON
    },
    Language {
        name: "Lua",
        endings: "lua",
        line_comments: &["--"],
        block_comments: &[("--[[", "]]")],
        keywords: "and break do else elseif end false for function if in local nil not or repeat \
            return then true until while",
        imports: &[],
        ..PYTHON
    },
    Language {
        name: "Lisp",
        endings: "rkt scm lisp clj",
        line_comments: &[";"],
        block_comments: &[("#|", "|#")],
        comments_nest: true,
        keywords: "and begin case cond define defun else if lambda let match or",
        imports: &[],
        ..C
    },
    Language {
        name: "Prolog",
        endings: "pl",
        line_comments: &["%"],
        keywords: "is",
        imports: &[],
        ..C
    },
];

impl Language {
    pub(super) fn of(path: &str) -> Option<&'static Language> {
        let ending = extension(path).to_lowercase();
        LANGUAGES.iter().find(|language| language.endings.split(' ').any(|it| it == ending))
    }
}
